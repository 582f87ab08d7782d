// SPDX-License-Identifier: GPL-2.0-only
/* From 6011h, through an output's parameters, to its entry. */

#include <linux/mm.h>
#include <linux/slab.h>

#include "profiles/cia417/address.h"

#define CIA417_IMPULSE_NS	(100 * NSEC_PER_MSEC)

/**
 * struct cia417_output - a virtual output
 * @signal: its entries and timing
 * @address: its place in the directory
 * @panel: its owner
 * @message: the last that it took; it may wait for the limit
 * @source: of that message
 * @peer: its sender
 * @pulsing: the deadline is the end of an impulse
 */
struct cia417_output {
	struct cia417_signal signal;
	struct cia417_address address;
	struct cia417_outputs *panel;
	u64 message;
	u8 source;
	u8 peer;
	bool pulsing;
};

struct cia417_outputs {
	struct canopen_service service;
	struct cia417_ear ears[CIA417_LIFTS];
	struct cia417_directory directory;
	unsigned int count;
	struct cia417_output outputs[];
};

static void cia417_output_show(struct cia417_output *output, u64 message)
{
	struct canopen_entry *entry = output->signal.entry;
	u8 function = FIELD_GET(CIA417_FUNCTION, message);
	u64 taken = CIA417_DATA | (cia417_function_shows(function) ? CIA417_SUB_FUNCTION : 0);
	u64 number = (entry->value.number & ~taken) | (message & taken);
	/* A gong or a voice sounds each time. */
	bool sounds = message & CIA417_OUTPUT_STATUS &&
		      (function == CIA417_FN_ARRIVAL || function == CIA417_FN_SPEECH);

	if (function != CIA417_FN_POSITION && cia417_signal_inverted(&output->signal))
		number ^= CIA417_OUTPUT_STATUS;
	if (number != entry->value.number || sounds)
		canopen_emit(output->panel->service.node, entry, number, output->source,
			     output->peer);
}

static void cia417_output_act(struct cia417_output *output)
{
	u8 impulse = cia417_used(FIELD_GET(CIA417_IMPULSE, cia417_parameter(&output->signal, 2)));
	struct canopen_node *node = output->panel->service.node;

	if (!cia417_signal_passes(&output->signal, node))
		return;
	output->pulsing = impulse && output->message & CIA417_OUTPUT_STATUS &&
			  FIELD_GET(CIA417_FUNCTION, output->message) != CIA417_FN_POSITION;
	canopen_deadline_after(node, &output->signal.deadline,
			       output->pulsing ? (u64)impulse * CIA417_IMPULSE_NS : 0);
	cia417_output_show(output, output->message);
}

static void cia417_output_expire(struct canopen_deadline *deadline)
{
	struct cia417_output *output = container_of(deadline, typeof(*output), signal.deadline);

	if (output->pulsing) {
		output->pulsing = false;
		cia417_output_show(output, output->message & ~CIA417_OUTPUT_STATUS);
	} else {
		cia417_output_act(output);
	}
}

static void cia417_output_take(struct cia417_address *address, const struct canopen_write *message)
{
	struct cia417_output *output = container_of(address, struct cia417_output, address);
	struct canopen_node *node = output->panel->service.node;

	if (output->pulsing || !(cia417_parameter(&output->signal, 1) & CIA417_ENABLE)) {
		canopen_count(node, CANOPEN_STAT_FILTERED);
		return;
	}
	if (!cia417_signal_counts(&output->signal, node))
		return;
	output->message = message->value.number;
	if (cia417_message_clears(output->message))
		output->message &= ~CIA417_OUTPUT_STATUS;
	output->source = message->source;
	output->peer = message->peer;
	cia417_output_act(output);
}

static void cia417_outputs_hear(struct canopen_watch *watch, const struct canopen_write *write)
{
	struct cia417_ear *ear = container_of(watch, struct cia417_ear, watch);
	struct cia417_outputs *panel = container_of(ear->panel, struct cia417_outputs, service);

	cia417_directory_deliver(&panel->directory, write, cia417_output_take);
}

/* What it had yet to do was for its old assignment, or its old state. */
static void cia417_output_assign(struct cia417_output *output, u64 assignment)
{
	cia417_directory_file(&output->panel->directory, &output->address, assignment);
	cia417_signal_rest(&output->signal, output->panel->service.node);
	output->pulsing = false;
}

static void cia417_output_written(struct canopen_hook *hook, const struct canopen_write *write)
{
	cia417_signal_remember(write, ~CIA417_DATA);
	cia417_output_assign(container_of(hook, struct cia417_output, signal.hook),
			     write->value.number);
}

static void cia417_outputs_on_reload(struct canopen_service *service)
{
	struct cia417_outputs *panel = container_of(service, struct cia417_outputs, service);
	struct cia417_output *output;

	for (output = panel->outputs; output < panel->outputs + panel->count; output++) {
		u8 data = FIELD_GET(CIA417_DEFAULT_DATA, cia417_parameter(&output->signal, 1));
		struct canopen_entry *entry = output->signal.entry;
		union canopen_value value = {
			(entry->value.number & ~CIA417_DATA) |
			FIELD_PREP(CIA417_DATA, cia417_used(data)),
		};

		canopen_learn(service->node, entry, value, CANOPEN_SOURCE_RESET, 0);
		cia417_output_assign(output, value.number);
	}
}

static void cia417_outputs_release(struct canopen_service *service)
{
	kvfree(container_of(service, struct cia417_outputs, service)->directory.buckets);
}

static const struct canopen_service_ops cia417_outputs_ops = {
	.reload = cia417_outputs_on_reload,
	.release = cia417_outputs_release,
};

void cia417_outputs_attach(struct canopen_binder *binder, const struct canopen_unit *unit)
{
	unsigned int i, count = unit->options[CIA417_COUNT];
	struct cia417_outputs *panel;

	panel = canopen_bind_service(binder, struct_size(panel, outputs, count),
				     &cia417_outputs_ops);
	if (!panel)
		return;
	binder->err = cia417_directory_init(&panel->directory, count);
	panel->count = count;
	cia417_ears_attach(panel->ears, &panel->service, cia417_outputs_hear);
	for (i = 0; i < count; i++) {
		struct cia417_output *output = &panel->outputs[i];

		output->panel = panel;
		output->signal.hook.written = cia417_output_written;
		canopen_deadline_init(&output->signal.deadline, cia417_output_expire);
		cia417_signal_bind(&output->signal, binder, unit, CIA417_OUTPUTS, i);
	}
}
