// SPDX-License-Identifier: GPL-2.0-only
/* What a position unit makes of the host's readings: preset, work areas and cams. */

#include "profiles/cia417/cia417.h"

#define CIA417_OUT_OF_RANGE	BIT(0)
#define CIA417_OVERFLOW		BIT(1)
#define CIA417_UNDERFLOW	BIT(2)

struct cia417_position {
	struct canopen_service service;
	struct canopen_hook hook;
	struct canopen_hook preset_hook;
	struct canopen_hook limit_hook;
	struct canopen_entry *value;
	struct canopen_entry *offset;
	/* Arrays' members, by sub-index */
	struct canopen_entry **areas, **lows, **highs;
	unsigned int area_count;
};

struct cia417_cams {
	struct canopen_service service;
	struct canopen_hook hook;
	struct canopen_hook setting_hook;
	struct canopen_entry **states, **enables, **polarities;
	unsigned int count;
	u8 read[U8_MAX];	/* by sub-index: as the host has them */
};

static void cia417_area_update(struct cia417_position *position, u8 sub)
{
	s32 value = position->value->value.number;
	u8 state = 0;

	if (position->value->value.number == CIA417_POSITION_NONE)
		state = CIA417_OUT_OF_RANGE;
	else if (value > (s32)position->highs[sub]->value.number)
		state = CIA417_OUT_OF_RANGE | CIA417_OVERFLOW;
	else if (value < (s32)position->lows[sub]->value.number)
		state = CIA417_OUT_OF_RANGE | CIA417_UNDERFLOW;
	canopen_keep(position->service.node, position->areas[sub], state, false);
}

static void cia417_areas_update(struct canopen_service *service)
{
	struct cia417_position *position = container_of(service, struct cia417_position, service);
	unsigned int sub;

	for (sub = 1; sub <= position->area_count; sub++)
		cia417_area_update(position, sub);
}

static u64 cia417_position_adjust(struct canopen_hook *hook, const struct canopen_write *write)
{
	struct cia417_position *position = container_of(hook, struct cia417_position, hook);

	if (write->value.number == CIA417_POSITION_NONE)
		return CIA417_POSITION_NONE;
	return (u32)(write->value.number + position->offset->value.number);
}

static void cia417_position_written(struct canopen_hook *hook, const struct canopen_write *write)
{
	cia417_areas_update(&container_of(hook, struct cia417_position, hook)->service);
}

static void cia417_limit_written(struct canopen_hook *hook, const struct canopen_write *write)
{
	cia417_area_update(container_of(hook, struct cia417_position, limit_hook),
			   write->entry->row.sub);
}

static u32 cia417_preset_check(struct canopen_hook *hook, const struct canopen_write *write)
{
	struct cia417_position *position = container_of(hook, struct cia417_position, preset_hook);

	if (write->value.number == CIA417_POSITION_NONE)
		return CANOPEN_ABORT_INVALID;
	return position->value->value.number == CIA417_POSITION_NONE ? CANOPEN_ABORT_STATE : 0;
}

/* Where the car is now shall read as the preset. */
static void cia417_preset_written(struct canopen_hook *hook, const struct canopen_write *write)
{
	struct cia417_position *position = container_of(hook, struct cia417_position, preset_hook);
	u32 moved = write->value.number - position->value->value.number;
	struct canopen_node *node = position->service.node;

	canopen_keep(node, position->offset, (u32)(position->offset->value.number + moved), false);
	canopen_keep(node, position->value, write->value.number, false);
	cia417_areas_update(&position->service);
}

static u8 cia417_cams_state(const struct cia417_cams *cams, u8 sub, u8 read)
{
	return (read ^ cams->polarities[sub]->value.number) & cams->enables[sub]->value.number;
}

/* A write to one cam leaves the others as they are. */
static u64 cia417_cams_adjust(struct canopen_hook *hook, const struct canopen_write *write)
{
	struct cia417_cams *cams = container_of(hook, struct cia417_cams, hook);
	u8 mask = write->mask ?: U8_MAX;

	return (cia417_cams_state(cams, write->entry->row.sub, write->value.number) & mask) |
	       (write->value.number & ~mask);
}

static void cia417_cams_written(struct canopen_hook *hook, const struct canopen_write *write)
{
	struct cia417_cams *cams = container_of(hook, struct cia417_cams, hook);
	u8 *read = &cams->read[write->entry->row.sub], mask = write->mask ?: U8_MAX;

	*read = (write->given & mask) | (*read & ~mask);
}

static void cia417_cams_update(struct cia417_cams *cams, u8 sub)
{
	canopen_keep(cams->service.node, cams->states[sub],
		     cia417_cams_state(cams, sub, cams->read[sub]), false);
}

static void cia417_cams_set(struct canopen_hook *hook, const struct canopen_write *write)
{
	cia417_cams_update(container_of(hook, struct cia417_cams, setting_hook),
			   write->entry->row.sub);
}

static void cia417_cams_on_reload(struct canopen_service *service)
{
	struct cia417_cams *cams = container_of(service, struct cia417_cams, service);
	unsigned int sub;

	memset(cams->read, 0, sizeof(cams->read));
	for (sub = 1; sub <= cams->count; sub++)
		cia417_cams_update(cams, sub);
}

static const struct canopen_service_ops cia417_position_ops = { .reload = cia417_areas_update };
static const struct canopen_service_ops cia417_cams_ops = { .reload = cia417_cams_on_reload };

/* Returns an array's entries by sub-index, the first @count of them hooked. */
static struct canopen_entry **cia417_bind_array(struct canopen_binder *binder,
						const struct canopen_unit *unit, u16 index,
						unsigned int count, struct canopen_hook *hook)
{
	struct canopen_entry *first = cia417_entry(binder, unit, index, 1);
	struct canopen_entry **subs = canopen_od_object(&binder->node->od, first->row.index)->subs;

	for (; count; count--)
		subs[count]->hook = hook;
	return subs;
}

static void cia417_cams_attach(struct canopen_binder *binder, const struct canopen_unit *unit)
{
	struct cia417_cams *cams = canopen_bind_service(binder, sizeof(*cams), &cia417_cams_ops);
	u16 index = 0x63a0 + 3 * (unit->options[CIA417_MEMBER] - 1);

	if (!cams)
		return;
	cams->count = unit->options[CIA417_SECOND_COUNT];
	cams->hook.adjust = cia417_cams_adjust;
	cams->hook.written = cia417_cams_written;
	cams->setting_hook.written = cia417_cams_set;
	cams->states = cia417_bind_array(binder, unit, index, cams->count, &cams->hook);
	cams->enables = cia417_bind_array(binder, unit, index + 1, cams->count,
					  &cams->setting_hook);
	cams->polarities = cia417_bind_array(binder, unit, index + 2, cams->count,
					     &cams->setting_hook);
}

void cia417_position_attach(struct canopen_binder *binder, const struct canopen_unit *unit)
{
	unsigned int member = unit->options[CIA417_MEMBER], count = unit->options[CIA417_COUNT];
	struct cia417_position *position;

	position = canopen_bind_service(binder, sizeof(*position), &cia417_position_ops);
	if (!position)
		return;
	position->hook.adjust = cia417_position_adjust;
	position->hook.written = cia417_position_written;
	position->preset_hook.check = cia417_preset_check;
	position->preset_hook.written = cia417_preset_written;
	position->limit_hook.written = cia417_limit_written;

	cia417_entry(binder, unit, 0x6382, member)->hook = &position->preset_hook;
	position->value = cia417_entry(binder, unit, 0x6383, member);
	position->value->hook = &position->hook;
	position->offset = cia417_entry(binder, unit, 0x63c9, member);
	position->area_count = count;
	position->areas = cia417_bind_array(binder, unit, 0x63b0 + member - 1, count, NULL);
	position->lows = cia417_bind_array(binder, unit, 0x63b4 + member - 1, count,
					   &position->limit_hook);
	position->highs = cia417_bind_array(binder, unit, 0x63b8 + member - 1, count,
					    &position->limit_hook);
	cia417_cams_attach(binder, unit);
}
