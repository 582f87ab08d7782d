// SPDX-License-Identifier: GPL-2.0-only
#include "core/fifo.h"
#include "services/event_pdo.h"

struct canopen_event_pdos {
	struct canopen_service service;
	struct canopen_hook hook;
	bool outage;	/* a lost link took the node out of Operational */
	struct canopen_fifo fifo;
	struct can_frame frames[CANOPEN_EVENT_PDO_QUEUE];
};

void canopen_event_pdo_queue(struct canopen_pdo *pdo, const struct can_frame *frame)
{
	struct canopen_node *node = pdo->service.node;
	struct canopen_event_pdos *events = node->stack->event_pdos;

	if (!canopen_pdo_runs(pdo) && !events->outage) {
		canopen_report_drop(node, frame->can_id);
		return;
	}
	events->fifo.inhibit = pdo->inhibit;
	canopen_fifo_put(&events->fifo, frame, events->outage || canopen_pdo_is_synchronous(pdo));
	canopen_count(node, CANOPEN_STAT_TX_PDOS);
}

/* Lets go of the frames that wait for SYNC. */
void canopen_event_pdo_release(struct canopen_node *node)
{
	canopen_fifo_release(&node->stack->event_pdos->fifo);
}

unsigned int canopen_event_pdo_room(const struct canopen_node *node)
{
	return canopen_fifo_room(&node->stack->event_pdos->fifo);
}

/* For the hook of an entry that causes an event: the host can try again, and loses none. */
u32 canopen_event_pdo_check(const struct canopen_node *node, const struct canopen_write *write)
{
	if (write->source == CANOPEN_SOURCE_LOCAL &&
	    canopen_event_pdo_room(node) <= write->position)
		return CANOPEN_ABORT_NO_MEMORY;
	return 0;
}

static u32 canopen_event_pdos_check(struct canopen_hook *hook, const struct canopen_write *write)
{
	struct canopen_event_pdos *events = container_of(hook, struct canopen_event_pdos, hook);

	return canopen_event_pdo_check(events->service.node, write);
}

static void canopen_event_pdos_on_state(struct canopen_service *service, enum canopen_state old)
{
	struct canopen_event_pdos *events = container_of(service, typeof(*events), service);
	struct canopen_node *node = service->node;

	events->outage = old == CANOPEN_STATE_OPERATIONAL && canopen_state_booted(node->state) &&
			 !canopen_link_carries(node->link);
	if (events->outage)
		canopen_fifo_hold(&events->fifo);
	else if (node->state == CANOPEN_STATE_OPERATIONAL)
		canopen_fifo_release(&events->fifo);
	else
		canopen_fifo_drop_all(&events->fifo);
}

static const struct canopen_service_ops canopen_event_pdos_ops = {
	.state = canopen_event_pdos_on_state,
};

/* Only a node that has such entries pays for the queue. */
void canopen_event_pdo_attach(struct canopen_binder *binder)
{
	struct canopen_node *node = binder->node;
	struct canopen_event_pdos *events = NULL;
	unsigned int i;

	for (i = 0; !binder->err && i < node->od.count; i++) {
		struct canopen_entry *entry = node->od.entries[i];

		if (!entry->row.event || !entry->row.tpdo)
			continue;
		events = events ?: canopen_bind_service(binder, sizeof(*events),
							&canopen_event_pdos_ops);
		if (events)
			entry->hook = &events->hook;
	}
	if (!events)
		return;
	node->stack->event_pdos = events;
	events->hook.check = canopen_event_pdos_check;
	canopen_fifo_init(&events->fifo, node, CANOPEN_CLASS_PDO, events->frames,
			  CANOPEN_EVENT_PDO_QUEUE);
}
