// SPDX-License-Identifier: GPL-2.0-only
/* From the state of an input, through its parameters, to 6010h. */

#include "profiles/cia417/signal.h"
#include "services/event_pdo.h"

#define CIA417_STATE_ON		1

/* The call controller's requests (table 41), as bits */
#define CIA417_ASK_HALL_CALLS	1
#define CIA417_ASK_SPECIALS	2

/* A request is answered in steps, so that it neither hogs the softirq nor floods the queue. */
#define CIA417_ANSWER_STEP	CIA417_GROUP_SIZE
#define CIA417_ANSWER_PAUSE_NS	NSEC_PER_MSEC

/**
 * struct cia417_input - a virtual input
 * @signal: its entries and timing
 * @panel: its owner
 * @settled: its state after debouncing, before the polarity
 * @due: the state that waits for the limit
 * @owed: there is such a state
 * @debouncing: the deadline is that of the debounce time
 */
struct cia417_input {
	struct cia417_signal signal;
	struct cia417_inputs *panel;
	u8 settled;
	u8 due;
	bool owed;
	bool debouncing;
};

struct cia417_inputs {
	struct canopen_service service;
	struct canopen_entry *mapping;
	struct cia417_ear ears[CIA417_LIFTS];
	struct canopen_deadline answering;
	u8 asked;
	u8 asked_lifts;
	unsigned int answered;
	unsigned int count;
	struct cia417_input inputs[];
};

static struct cia417_input *cia417_input_of(struct canopen_hook *hook)
{
	return container_of(hook, struct cia417_input, signal.hook);
}

/* The state as the bus sees it */
static u8 cia417_input_state(const struct cia417_input *input)
{
	return input->settled ^
	       (input->settled <= CIA417_STATE_ON && cia417_signal_inverted(&input->signal));
}

static void cia417_input_send(struct cia417_input *input, u8 state)
{
	u64 number = input->signal.entry->value.number & ~CIA417_INPUT_STATE;

	canopen_emit(input->panel->service.node, input->panel->mapping,
		     number | FIELD_PREP(CIA417_INPUT_STATE, state), CANOPEN_SOURCE_LOCAL, 0);
}

static bool cia417_input_wants(const struct cia417_input *input, u8 before, u8 state)
{
	if (!(cia417_parameter(&input->signal, 1) & CIA417_ENABLE))
		return false;
	/* A defect, and its end, are no edges. */
	if (before > CIA417_STATE_ON || state > CIA417_STATE_ON)
		return true;
	return cia417_parameter(&input->signal, 3) & (state ? CIA417_RISING : CIA417_FALLING);
}

static void cia417_input_settle(struct cia417_input *input, u8 settled)
{
	struct canopen_node *node = input->panel->service.node;
	u8 before = cia417_input_state(input), state;

	input->settled = settled;
	state = cia417_input_state(input);
	if (state != before && !cia417_input_wants(input, before, state)) {
		canopen_count(node, CANOPEN_STAT_FILTERED);
	} else if (state != before && cia417_signal_counts(&input->signal, node)) {
		input->due = state;
		input->owed = true;
	}
	if (input->owed && cia417_signal_passes(&input->signal, node)) {
		input->owed = false;
		cia417_input_send(input, input->due);
	}
}

static void cia417_input_expire(struct canopen_deadline *deadline)
{
	struct cia417_input *input = container_of(deadline, struct cia417_input, signal.deadline);
	u64 number = input->signal.entry->value.number;

	input->debouncing = false;
	cia417_input_settle(input, FIELD_GET(CIA417_INPUT_STATE, number));
}

static u32 cia417_input_check(struct canopen_hook *hook, const struct canopen_write *write)
{
	if (FIELD_GET(CIA417_AT_FLOOR, write->value.number) == U8_MAX)
		return CANOPEN_ABORT_INVALID;
	return canopen_event_pdo_check(cia417_input_of(hook)->panel->service.node, write);
}

/* The bus may assign an input, but not press it. */
static u64 cia417_input_adjust(struct canopen_hook *hook, const struct canopen_write *write)
{
	if (write->source == CANOPEN_SOURCE_LOCAL)
		return write->value.number;
	return (write->value.number & ~CIA417_INPUT_STATE) |
	       (write->entry->value.number & CIA417_INPUT_STATE);
}

static void cia417_input_written(struct canopen_hook *hook, const struct canopen_write *write)
{
	struct cia417_input *input = cia417_input_of(hook);
	struct canopen_node *node = input->panel->service.node;
	u8 ms = cia417_used(FIELD_GET(CIA417_DEBOUNCE, cia417_parameter(&input->signal, 3)));

	cia417_signal_remember(write, U64_MAX);
	if (!((write->value.number ^ write->old.number) & CIA417_INPUT_STATE))
		return;
	if (input->debouncing)
		canopen_count(node, CANOPEN_STAT_FILTERED);
	input->debouncing = ms;
	canopen_deadline_after(node, &input->signal.deadline, ms * NSEC_PER_MSEC);
	if (!ms)
		cia417_input_settle(input, FIELD_GET(CIA417_INPUT_STATE, write->value.number));
}

static bool cia417_input_is_asked(const struct cia417_input *input)
{
	u64 number = input->signal.entry->value.number;
	u8 asked = input->panel->asked;

	if (!(cia417_parameter(&input->signal, 1) & CIA417_ENABLE) ||
	    !(FIELD_GET(CIA417_LIFT_MASK, number) & input->panel->asked_lifts))
		return false;
	switch (FIELD_GET(CIA417_FUNCTION, number)) {
	case CIA417_FN_HALL_CALL ... CIA417_FN_HALL_CALL_LAST:
		return asked & CIA417_ASK_HALL_CALLS &&
		       cia417_input_state(input) == CIA417_STATE_ON;
	case CIA417_FN_SPECIAL:
	case CIA417_FN_FIRE_DETECTOR:
		return asked & CIA417_ASK_SPECIALS;
	default:
		return false;
	}
}

static void cia417_inputs_forget_request(struct cia417_inputs *panel)
{
	canopen_deadline_cancel(panel->service.node, &panel->answering);
	panel->asked = 0;
	panel->asked_lifts = 0;
}

static void cia417_inputs_answer(struct canopen_deadline *deadline)
{
	struct cia417_inputs *panel = container_of(deadline, struct cia417_inputs, answering);
	unsigned int end = min(panel->count, panel->answered + CIA417_ANSWER_STEP);
	struct canopen_node *node = panel->service.node;

	/* The rest of the queue is for what is pressed meanwhile. */
	while (panel->answered < end &&
	       canopen_event_pdo_room(node) > CANOPEN_EVENT_PDO_QUEUE - CIA417_ANSWER_STEP) {
		struct cia417_input *input = &panel->inputs[panel->answered++];

		if (cia417_input_is_asked(input))
			cia417_input_send(input, cia417_input_state(input));
	}
	if (panel->answered < panel->count)
		canopen_deadline_after(node, deadline, CIA417_ANSWER_PAUSE_NS);
	else
		cia417_inputs_forget_request(panel);
}

static void cia417_inputs_hear(struct canopen_watch *watch, const struct canopen_write *write)
{
	struct cia417_ear *ear = container_of(watch, struct cia417_ear, watch);
	struct cia417_inputs *panel = container_of(ear->panel, struct cia417_inputs, service);
	u64 request = write->value.number;
	u8 what = FIELD_GET(CIA417_SUB_FUNCTION, request);

	if (FIELD_GET(CIA417_FUNCTION, request) != CIA417_FN_COMMAND ||
	    (what != CIA417_ASK_HALL_CALLS && what != CIA417_ASK_SPECIALS))
		return;
	panel->asked |= what;
	panel->asked_lifts |= FIELD_GET(CIA417_LIFT_MASK, request) ?: U8_MAX;
	panel->answered = 0;
	cia417_inputs_answer(&panel->answering);
}

/* A key that is held stays so, whatever was stored. */
static void cia417_inputs_on_reload(struct canopen_service *service)
{
	struct cia417_inputs *panel = container_of(service, struct cia417_inputs, service);
	struct cia417_input *input;

	for (input = panel->inputs; input < panel->inputs + panel->count; input++) {
		struct canopen_entry *entry = input->signal.entry;
		u64 state = entry->row.initial & CIA417_INPUT_STATE;
		union canopen_value value = { (entry->value.number & ~CIA417_INPUT_STATE) | state };

		canopen_learn(service->node, entry, value, CANOPEN_SOURCE_RESET, 0);
		cia417_signal_rest(&input->signal, service->node);
		input->settled = FIELD_GET(CIA417_INPUT_STATE, state);
		input->owed = false;
		input->debouncing = false;
	}
}

static void cia417_inputs_on_state(struct canopen_service *service, enum canopen_state old)
{
	cia417_inputs_forget_request(container_of(service, struct cia417_inputs, service));
}

static const struct canopen_service_ops cia417_inputs_ops = {
	.reload = cia417_inputs_on_reload,
	.state = cia417_inputs_on_state,
};

void cia417_inputs_attach(struct canopen_binder *binder, const struct canopen_unit *unit)
{
	unsigned int i, count = unit->options[CIA417_COUNT];
	struct cia417_inputs *panel;

	panel = canopen_bind_service(binder, struct_size(panel, inputs, count), &cia417_inputs_ops);
	if (!panel)
		return;
	panel->count = count;
	panel->mapping = canopen_od_find(&binder->node->od, CIA417_VIRTUAL_INPUT, 0);
	canopen_deadline_init(&panel->answering, cia417_inputs_answer);
	cia417_ears_attach(panel->ears, &panel->service, cia417_inputs_hear);
	for (i = 0; i < count; i++) {
		struct cia417_input *input = &panel->inputs[i];

		input->panel = panel;
		input->signal.hook.check = cia417_input_check;
		input->signal.hook.adjust = cia417_input_adjust;
		input->signal.hook.written = cia417_input_written;
		canopen_deadline_init(&input->signal.deadline, cia417_input_expire);
		cia417_signal_bind(&input->signal, binder, unit, CIA417_INPUTS, i);
	}
}
