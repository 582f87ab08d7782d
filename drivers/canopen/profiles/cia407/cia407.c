// SPDX-License-Identifier: GPL-2.0-only
/* CiA 407, clauses 7 and 8: what every node has */

#include "profiles/cia407/cia407.h"
#include "services/emcy.h"
#include "services/pdo.h"

#define CIA407_PROFILE	407

/* An item of the display's text, and its line feed */
#define CIA407_DISPLAY_SIZE	(253 * (CIA407_TEXT_SIZE + 1))

struct cia407_errors {
	struct canopen_service service;
	struct canopen_entry *behaviour;
};

static int cia407_populate(struct canopen_plan *plan)
{
	const struct canopen_row rows[] = {
		CANOPEN_ARRAY(0x1029, 2, "Error behavior"),
		CANOPEN_SUB(0x1029, 1, UNSIGNED8, RW, "Communication error"),
		CANOPEN_SUB(0x1029, 2, UNSIGNED8, RW, "Internal device error",
			    CANOPEN_LIMITS(0, 2)),
		CANOPEN_VAR(0x67ff, UNSIGNED32, RO, "Device type", .kept = true,
			    .initial = CIA407_PROFILE |
				       (plan->count ? (u32)cia407_type_of(plan->units) << 16 : 0)),
	};
	static const struct canopen_row display =
		CANOPEN_VAR(CIA407_DISPLAY_TEXT, OCTET_STRING, RO, "Display text", .kept = true,
			    .plain_text = true, CANOPEN_LIMITS(0, CIA407_DISPLAY_SIZE));
	struct canopen_od *od = &plan->node->od;
	int err = canopen_od_add(od, rows, ARRAY_SIZE(rows));

	if (!err && canopen_od_object(od, CIA407_DISPLAY_MAPPING))
		err = canopen_od_add(od, &display, 1);
	return err ?: canopen_plan_list_types(plan, cia407_type_of) ?: cia407_add_rpdos(plan);
}

/* The text does not say which errors are serious. These are the device's own. */
static void cia407_errors_on_fault(struct canopen_service *service, u16 code)
{
	struct cia407_errors *errors = container_of(service, struct cia407_errors, service);

	if (code >= CANOPEN_EMCY_HARDWARE && code < CANOPEN_EMCY_MODULES)
		canopen_errors_behave(service->node, errors->behaviour->value.number);
}

static const struct canopen_service_ops cia407_errors_ops = {
	.fault = cia407_errors_on_fault,
};

static void cia407_attach(struct canopen_binder *binder, const struct canopen_plan *plan)
{
	struct cia407_errors *errors;
	const struct canopen_unit *unit;
	bool diagnostics = false;

	errors = canopen_bind_service(binder, sizeof(*errors), &cia407_errors_ops);
	if (errors)
		errors->behaviour = canopen_od_find(&binder->node->od, 0x1029, 2);
	for (unit = plan->units; unit < plan->units + plan->count; unit++)
		diagnostics |= unit->device->code == CIA407_DIAGNOSTICS;
	cia407_events_attach(binder);
	cia407_display_attach(binder);
	cia407_lists_attach(binder, diagnostics);
}

static const struct canopen_pdo_rules cia407_pdo_rules = {
	.type = CANOPEN_PDO_EVENT_PROFILE,
	.access = CANOPEN_ACCESS_RW,
	.mapping_access = CANOPEN_ACCESS_RW,
};

const struct canopen_profile canopen_cia407 = {
	.name = "cia407",
	.device_type = CIA407_PROFILE,
	.max_node_id = CANOPEN_NODE_ID_MAX,
	.devices = cia407_devices,
	.pdo_rules = &cia407_pdo_rules,
	.span = 0x800,
	.populate = cia407_populate,
	.attach = cia407_attach,
};
