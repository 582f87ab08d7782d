// SPDX-License-Identifier: GPL-2.0-only
#include "profiles/cia417/signal.h"

/**
 * cia417_add_signals() - describe the groups of a panel
 * @layout: its unit says how many signals there are
 * @signal: an array and its member, which starts as the generic signal of its number
 * @parameters: more such pairs
 * @count: of their rows
 */
void cia417_add_signals(struct canopen_layout *layout, const struct canopen_row *signal,
			const struct canopen_row *parameters, unsigned int count)
{
	const u16 *options = layout->unit->options;
	unsigned int group, size, left = options[CIA417_COUNT];
	struct canopen_row row = signal[1];
	u8 floor = cia417_used(options[CIA417_FLOOR]);

	for (group = 1; left; group++, left -= size) {
		size = min_t(unsigned int, left, CIA417_GROUP_SIZE);
		cia417_add_nth(layout, signal, 1, group, 1, 0);
		for (row.sub = 1; row.sub <= size; row.sub++) {
			row.number = row.sub;
			row.initial = FIELD_PREP(CIA417_FUNCTION, CIA417_FN_GENERIC) |
				      FIELD_PREP(CIA417_SUB_FUNCTION, row.sub) |
				      FIELD_PREP(CIA417_LIFT_MASK, BIT(cia417_lift(layout->unit))) |
				      FIELD_PREP(CIA417_AT_FLOOR, floor);
			cia417_add_nth(layout, &row, 1, group, 1, 0);
		}
		cia417_add_nth(layout, parameters, count, group, 1, size);
	}
}

/* @first is the index of the panel's first group. */
void cia417_signal_bind(struct cia417_signal *signal, struct canopen_binder *binder,
			const struct canopen_unit *unit, u16 first, unsigned int position)
{
	u16 index = first + position / CIA417_GROUP_SIZE;
	u8 sub = position % CIA417_GROUP_SIZE + 1;
	unsigned int i;

	signal->entry = cia417_entry(binder, unit, index, sub);
	signal->entry->hook = &signal->hook;
	for (i = 0; i < CIA417_PARAMETERS; i++)
		signal->parameters[i] = cia417_entry(binder, unit, index + (i + 1) * CIA417_GROUPS,
						     sub);
}

void cia417_signal_rest(struct cia417_signal *signal, struct canopen_node *node)
{
	canopen_deadline_cancel(node, &signal->deadline);
	signal->counted = 0;
	signal->passed = 0;
}

/* The host tells how the panel is wired, and no reset changes that. */
void cia417_signal_remember(const struct canopen_write *write, u64 lasting)
{
	struct canopen_row *row = &write->entry->row;

	if (write->mask)
		lasting &= write->mask;
	if (write->source == CANOPEN_SOURCE_LOCAL)
		row->initial = (row->initial & ~lasting) | (write->value.number & lasting);
}

/* Counts an event within the second that the first of them began. */
static u8 cia417_tally(u8 *count, ktime_t *from, ktime_t now)
{
	if (!*count || now - *from >= NSEC_PER_SEC) {
		*count = 0;
		*from = now;
	}
	if (*count < U8_MAX)
		++*count;
	return *count;
}

/* Whether this event makes up the number that it takes */
bool cia417_signal_counts(struct cia417_signal *signal, struct canopen_node *node)
{
	u8 needed = cia417_used(FIELD_GET(CIA417_EVENTS_NEEDED, cia417_parameter(signal, 2)));

	if (needed &&
	    cia417_tally(&signal->counted, &signal->counted_from, canopen_now(node)) < needed) {
		canopen_count(node, CANOPEN_STAT_FILTERED);
		return false;
	}
	signal->counted = 0;
	return true;
}

/* Whether this event is within the limit. If not, the deadline is set to when one will be. */
bool cia417_signal_passes(struct cia417_signal *signal, struct canopen_node *node)
{
	u8 limit = cia417_used(FIELD_GET(CIA417_LIMITATION, cia417_parameter(signal, 2)));

	if (!limit ||
	    cia417_tally(&signal->passed, &signal->passed_from, canopen_now(node)) <= limit)
		return true;
	canopen_count(node, CANOPEN_STAT_FILTERED);
	canopen_deadline_at(node, &signal->deadline, signal->passed_from + NSEC_PER_SEC);
	return false;
}

/* @ears has room for each lift. */
void cia417_ears_attach(struct cia417_ear *ears, struct canopen_service *panel,
			void (*hear)(struct canopen_watch *watch,
				     const struct canopen_write *write))
{
	unsigned int lift;

	for (lift = 0; lift < CIA417_LIFTS; lift++) {
		struct canopen_entry *entry =
			canopen_od_find(&panel->node->od,
					CIA417_VIRTUAL_OUTPUT + lift * CIA417_LIFT_SPAN, 0);

		ears[lift].panel = panel;
		ears[lift].watch.trigger = hear;
		if (entry && entry->row.event)
			hlist_add_head(&ears[lift].watch.list, &entry->watches);
	}
}
