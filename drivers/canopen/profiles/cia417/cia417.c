// SPDX-License-Identifier: GPL-2.0-only
/* CiA 417-4, 4.3: what every node has, and which PDOs each device listens to. */

#include "profiles/cia417/cia417.h"
#include "profiles/unit.h"
#include "services/pdo.h"

#define CIA417_VERSION	0x2020	/* of both the PDOs and the parameters */

static const struct canopen_device *const cia417_devices[] = {
	&cia417_call_controller,
	&cia417_input_panel,
	&cia417_output_panel,
	&cia417_door_controller,
	&cia417_car_door,
	&cia417_light_barrier,
	&cia417_car_position,
	&cia417_drive_controller,
	&cia417_car_drive,
	&cia417_load_measuring,
	NULL
};

static const struct {
	const struct canopen_device *listener;
	const struct canopen_device *sender;
} cia417_partners[] = {
	{ &cia417_call_controller, &cia417_input_panel },
	{ &cia417_input_panel, &cia417_call_controller },
	{ &cia417_output_panel, &cia417_call_controller },
	{ &cia417_door_controller, &cia417_car_door },
	{ &cia417_door_controller, &cia417_light_barrier },
	{ &cia417_car_door, &cia417_door_controller },
	{ &cia417_car_door, &cia417_light_barrier },
	{ &cia417_drive_controller, &cia417_car_drive },
	{ &cia417_drive_controller, &cia417_car_position },
	{ &cia417_drive_controller, &cia417_load_measuring },
	{ &cia417_car_drive, &cia417_drive_controller },
	{ &cia417_car_drive, &cia417_car_position },
};

static u16 cia417_type_of(const struct canopen_unit *unit)
{
	return unit->device->code << 8;
}

static int cia417_populate(struct canopen_plan *plan)
{
	struct canopen_row rows[] = {
		CANOPEN_VAR(0x6001, UNSIGNED8, RW, "Lift number", .lock = CIA417_SET_BASIC),
		CANOPEN_VAR(0x6002, UNSIGNED8, RW, "Floor number", .lock = CIA417_SET_BASIC,
			    .initial = U8_MAX),
		CANOPEN_VAR(0x6003, UNSIGNED8, RW, "Car door number", .lock = CIA417_SET_BASIC),
		CANOPEN_VAR(0x6008, UNSIGNED16, RO, "Specification version", .kept = true,
			    .initial = CIA417_VERSION),
		CANOPEN_ARRAY(0x6005, CIA417_SETS, "Lock/unlock parameters"),
		CANOPEN_SUB(0x6005, 1, UNSIGNED16, RW, "Firmware update"),
		CANOPEN_SUB(0x6005, 2, UNSIGNED16, RW, "Basic parameters"),
		CANOPEN_SUB(0x6005, 3, UNSIGNED16, RW, "Service parameters"),
		CANOPEN_SUB(0x6005, 4, UNSIGNED16, RW, "Safety parameters"),
		CANOPEN_SUB(0x6005, 5, UNSIGNED16, RW, "Manufacturer-specific parameter set",
			    .number = 1, .last = CIA417_SETS),
	};
	const struct canopen_unit *unit;
	struct canopen_layout layout;

	for (unit = plan->units; unit < plan->units + plan->count; unit++) {
		rows[0].initial |= BIT(cia417_lift(unit));
		if (unit->given & BIT(CIA417_FLOOR))
			rows[1].initial = unit->options[CIA417_FLOOR];
		if (unit->device == &cia417_door_controller)
			rows[2].initial = GENMASK(CIA417_MEMBERS - 1, 0);
		else if (unit->device == &cia417_car_door || unit->device == &cia417_light_barrier)
			rows[2].initial |= BIT(unit->options[CIA417_MEMBER] - 1);
	}
	rows[0].initial = rows[0].initial ?: 1;

	canopen_layout_init(&layout, plan, NULL, &canopen_provider_sink);
	canopen_layout_add(&layout, rows, ARRAY_SIZE(rows));
	cia417_terminal_describe(&layout);
	return layout.err ?: canopen_plan_list_types(plan, cia417_type_of);
}

/* Listens to a device of the same lift: the one of the same door, else all of them. */
static int cia417_listen(struct canopen_plan *plan, const struct canopen_unit *listener,
			 const struct canopen_device *device)
{
	u16 own = listener->options[CIA417_MEMBER], last = 0;
	struct canopen_layout layout;
	struct canopen_unit sender;
	int err;

	canopen_unit_default(&sender, device);
	sender.options[CIA417_LIFT] = listener->options[CIA417_LIFT];
	if (sender.options[CIA417_MEMBER]) {
		sender.options[CIA417_MEMBER] = own ?: 1;
		last = own ?: CIA417_MEMBERS;
	}
	do {
		canopen_layout_init(&layout, plan, &sender, &canopen_listener_sink);
		err = canopen_layout_describe(&layout);
	} while (!err && sender.options[CIA417_MEMBER]++ < last);
	return err;
}

/* After the consumed devices, which bring the same PDOs and more */
static int cia417_complete(struct canopen_plan *plan)
{
	const struct canopen_unit *unit;
	unsigned int i;
	int err = 0;

	for (unit = plan->units; unit < plan->units + plan->count; unit++) {
		for (i = 0; i < ARRAY_SIZE(cia417_partners) && !err; i++) {
			if (cia417_partners[i].listener == unit->device)
				err = cia417_listen(plan, unit, cia417_partners[i].sender);
		}
	}
	return err;
}

static void cia417_attach(struct canopen_binder *binder, const struct canopen_plan *plan)
{
	cia417_terminal_attach(binder);
	cia417_locks_attach(binder);
}

static const struct canopen_pdo_rules cia417_pdo_rules = {
	.type = CANOPEN_PDO_EVENT_PROFILE,
	.access = CANOPEN_ACCESS_RW,
	.mapping_access = CANOPEN_ACCESS_RW,
};

const struct canopen_profile canopen_cia417 = {
	.name = "cia417",
	.device_type = 417,
	.max_node_id = CANOPEN_NODE_ID_MAX,
	.devices = cia417_devices,
	.pdo_rules = &cia417_pdo_rules,
	.span = CIA417_LIFT_SPAN,
	.free_id = 0x180,
	.populate = cia417_populate,
	.complete = cia417_complete,
	.attach = cia417_attach,
};
