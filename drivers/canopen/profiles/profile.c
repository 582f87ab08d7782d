// SPDX-License-Identifier: GPL-2.0-only
#include <linux/slab.h>

#include "core/text.h"
#include "profiles/layout.h"
#include "profiles/unit.h"

const struct canopen_profile canopen_cia301 = {
	.name = "cia301",
	.max_node_id = CANOPEN_NODE_ID_MAX,
};

static const struct canopen_profile *const canopen_profiles[] = {
	&canopen_cia301,
	&canopen_cia447,
	&canopen_cia417,
	&canopen_cia407,
	&canopen_cia852,
};

const struct canopen_profile *canopen_profile_find(const char *name, size_t len,
						   struct canopen_error *error)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(canopen_profiles); i++) {
		if (canopen_text_is(name, len, canopen_profiles[i]->name))
			return canopen_profiles[i];
	}
	canopen_refuse(error, -EINVAL, "profile: '%*pE' is unknown; choose from",
		       canopen_quoted(len), name);
	for (i = 0; i < ARRAY_SIZE(canopen_profiles); i++)
		canopen_error_append(error, " %s", canopen_profiles[i]->name);
	return NULL;
}

static int canopen_plan_parse(struct canopen_plan *plan, struct canopen_unit *unit,
			      const char *item)
{
	struct canopen_error *error = plan->error;
	const struct canopen_unit *other;
	size_t len = strcspn(item, ",:");
	int err = canopen_unit_init(unit, plan->profile, "provides", item, len, error);

	for (item += len; !err && *item == ':'; item += len) {
		len = strcspn(++item, ",:");
		err = canopen_unit_set(unit, "provides", "", item, len, error);
	}
	for (other = plan->units; !err && other < unit; other++) {
		if (canopen_unit_same(other, unit))
			err = canopen_refuse(error, -EINVAL, "provides: %s is listed twice",
					     unit->device->name);
	}
	return err;
}

static int canopen_plan_provide(struct canopen_plan *plan, const struct canopen_unit *unit)
{
	const struct canopen_device *device = unit->device;
	struct canopen_node *node = plan->node;
	struct canopen_layout layout;

	if (device->node_id && device->node_id != node->id)
		return canopen_refuse(plan->error, -EINVAL, "provides: %s must be node %u, not %u",
				      device->name, device->node_id, node->id);
	if (device->node_id)
		node->fixed_id = true;
	canopen_layout_init(&layout, plan, unit, &canopen_provider_sink);
	return canopen_layout_describe(&layout);
}

/* Adds the devices that the node provides, and the profile's own objects. Free plan->units. */
int canopen_plan_populate(struct canopen_plan *plan, const char *provides)
{
	struct canopen_unit *unit;
	int err;

	plan->device_type = plan->profile->device_type;
	plan->count = canopen_list_count(provides);
	plan->units = kcalloc(plan->count, sizeof(*plan->units), GFP_KERNEL);
	if (!plan->units)
		return -ENOMEM;
	for (unit = plan->units; unit < plan->units + plan->count; unit++) {
		err = canopen_plan_parse(plan, unit, provides) ?: canopen_plan_provide(plan, unit);
		if (err)
			return err;
		provides = canopen_list_next(provides);
	}
	return plan->profile->populate ? plan->profile->populate(plan) : 0;
}

/* 6000h lists each type of device, and 1000h names the type if there is only one. */
int canopen_plan_list_types(struct canopen_plan *plan, u16 (*type_of)(const struct canopen_unit *))
{
	struct canopen_row row = CANOPEN_SUB(CANOPEN_PROFILE_FIRST, 0, UNSIGNED16, RO,
					     "Virtual device type", .kept = true);
	const struct canopen_row head =
		CANOPEN_ARRAY(CANOPEN_PROFILE_FIRST, 0, "Supported virtual device types");
	const struct canopen_unit *unit, *other;
	struct canopen_od *od = &plan->node->od;
	int err = canopen_od_add(od, &head, 1);

	for (unit = plan->units; unit < plan->units + plan->count; unit++) {
		for (other = plan->units; type_of(other) != type_of(unit); other++)
			;
		if (err || other != unit)
			continue;
		row.number = ++row.sub;
		row.initial = type_of(unit);
		canopen_od_find(od, head.index, 0)->row.initial = row.sub;
		err = canopen_od_add(od, &row, 1);
	}
	if (row.sub == 1)
		plan->device_type |= row.initial << 16;
	return err;
}

static void canopen_unit_attach(struct canopen_binder *binder, const struct canopen_unit *unit)
{
	const struct canopen_device *device = unit->device;
	struct canopen_od *od = &binder->node->od;
	const struct canopen_row *row;

	for (row = device->rows; row < device->rows + device->row_count; row++) {
		if (row->mailbox)
			canopen_mailbox_attach(binder, canopen_od_find(od, row->index, row->sub));
	}
	if (device->sequence)
		canopen_sequence_attach(binder, device);
	if (device->attach)
		device->attach(binder, unit);
}

/* Gives the devices that the node provides their behaviour. */
void canopen_plan_attach(struct canopen_binder *binder, const struct canopen_plan *plan)
{
	const struct canopen_unit *unit;

	for (unit = plan->units; unit < plan->units + plan->count; unit++)
		canopen_unit_attach(binder, unit);
	if (plan->profile->attach && !binder->err)
		plan->profile->attach(binder, plan);
}
