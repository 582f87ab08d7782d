// SPDX-License-Identifier: GPL-2.0-only
/* Transmit PDOs (1800h to 1BFFh). */

#include "services/cob_id.h"
#include "services/objects.h"
#include "services/pdo.h"

#define CANOPEN_INHIBIT_UNIT_NS	(100 * NSEC_PER_USEC)

/**
 * struct canopen_tpdo - a transmit PDO
 * @pdo: its parameters
 * @sender: its frame
 * @deadline: of a deferred event, else of the event timer
 * @earliest: end of the inhibit time, or 0
 * @deferred: an event waits for @earliest
 */
struct canopen_tpdo {
	struct canopen_pdo pdo;
	struct canopen_sender sender;
	struct canopen_deadline deadline;
	ktime_t earliest;
	bool deferred;
};

static void canopen_tpdo_fill(struct canopen_sender *sender)
{
	struct canopen_pdo *pdo = &container_of(sender, struct canopen_tpdo, sender)->pdo;
	struct canopen_pdo_slot *slot;
	u64 bits = 0;

	for (slot = pdo->slots; slot < pdo->slots + pdo->used; slot++)
		bits |= (canopen_entry_number(slot->entry) & canopen_mask(slot->bits)) <<
			slot->offset;
	sender->frame.can_id = canopen_cob_can_id(pdo->cob_id->value.number);
	sender->frame.len = pdo->size;
	canopen_put_le(sender->frame.data, CAN_MAX_DLEN, bits);
}

static void canopen_tpdo_start_timer(struct canopen_tpdo *tpdo)
{
	canopen_deadline_after(tpdo->pdo.service.node, &tpdo->deadline,
			       canopen_entry_number(tpdo->pdo.timer) * NSEC_PER_MSEC);
}

static void canopen_tpdo_sent(struct canopen_sender *sender)
{
	struct canopen_tpdo *tpdo = container_of(sender, struct canopen_tpdo, sender);
	u64 inhibit = canopen_entry_number(tpdo->pdo.inhibit) * CANOPEN_INHIBIT_UNIT_NS;
	struct canopen_node *node = tpdo->pdo.service.node;

	canopen_count(node, CANOPEN_STAT_TX_PDOS);
	tpdo->earliest = inhibit ? canopen_now(node) + inhibit : 0;
	tpdo->deferred = false;
	canopen_tpdo_start_timer(tpdo);
}

static void canopen_tpdo_event(struct canopen_tpdo *tpdo)
{
	struct canopen_node *node = tpdo->pdo.service.node;

	if (!canopen_pdo_runs(&tpdo->pdo))
		return;
	if (tpdo->earliest && canopen_now(node) < tpdo->earliest) {
		tpdo->deferred = true;
		canopen_deadline_at(node, &tpdo->deadline, tpdo->earliest);
	} else {
		canopen_send(node, &tpdo->sender);
	}
}

static void canopen_tpdo_expire(struct canopen_deadline *deadline)
{
	canopen_tpdo_event(container_of(deadline, struct canopen_tpdo, deadline));
}

static void canopen_tpdo_trigger(struct canopen_watch *watch)
{
	struct canopen_pdo *pdo = container_of(watch, struct canopen_pdo_slot, watch)->pdo;

	canopen_tpdo_event(container_of(pdo, struct canopen_tpdo, pdo));
}

/* A PDO that starts to run tells its values at once (CiA 447-4, 4.4.1). */
static void canopen_tpdo_restart(struct canopen_tpdo *tpdo)
{
	canopen_send_cancel(&tpdo->sender);
	canopen_deadline_cancel(tpdo->pdo.service.node, &tpdo->deadline);
	tpdo->deferred = false;
	canopen_tpdo_event(tpdo);
}

static void canopen_tpdo_written(struct canopen_hook *hook, const struct canopen_write *write)
{
	struct canopen_tpdo *tpdo = container_of(hook, struct canopen_tpdo, pdo.hook);

	if (write->entry == tpdo->pdo.timer) {
		if (canopen_pdo_runs(&tpdo->pdo) && !tpdo->deferred)
			canopen_tpdo_start_timer(tpdo);
	} else if (write->value.number != write->old.number) {
		canopen_pdo_resolve(&tpdo->pdo);
		canopen_tpdo_restart(tpdo);
	}
}

static void canopen_tpdo_on_reset(struct canopen_service *service)
{
	struct canopen_tpdo *tpdo = container_of(service, struct canopen_tpdo, pdo.service);

	tpdo->earliest = 0;
	canopen_pdo_resolve(&tpdo->pdo);
}

static void canopen_tpdo_on_state(struct canopen_service *service, enum canopen_state old)
{
	canopen_tpdo_restart(container_of(service, struct canopen_tpdo, pdo.service));
}

/* What the driver held when the link went is lost, so every state is told again. */
static void canopen_tpdo_on_link(struct canopen_service *service, enum canopen_link old)
{
	if (!canopen_link_carries(old) && canopen_link_carries(service->node->link))
		canopen_tpdo_restart(container_of(service, struct canopen_tpdo, pdo.service));
}

static const struct canopen_service_ops canopen_tpdo_ops = {
	.reset = canopen_tpdo_on_reset,
	.state = canopen_tpdo_on_state,
	.link = canopen_tpdo_on_link,
	.release = canopen_pdo_release,
};

static void canopen_tpdo_attach_one(struct canopen_binder *binder, u16 index)
{
	struct canopen_tpdo *tpdo = canopen_bind_service(binder, sizeof(*tpdo), &canopen_tpdo_ops);
	unsigned int i;

	if (!tpdo)
		return;
	canopen_pdo_bind(binder, &tpdo->pdo, index);
	tpdo->pdo.hook.written = canopen_tpdo_written;
	for (i = 0; i < tpdo->pdo.capacity; i++)
		tpdo->pdo.slots[i].watch.trigger = canopen_tpdo_trigger;
	canopen_sender_init(&tpdo->sender, CANOPEN_CLASS_PDO);
	tpdo->sender.fill = canopen_tpdo_fill;
	tpdo->sender.sent = canopen_tpdo_sent;
	canopen_deadline_init(&tpdo->deadline, canopen_tpdo_expire);
}

void canopen_tpdo_attach(struct canopen_binder *binder)
{
	u16 index;

	for (index = CANOPEN_TPDOS; index < CANOPEN_TPDOS + CANOPEN_PDOS; index++) {
		if (canopen_od_object(&binder->node->od, index))
			canopen_tpdo_attach_one(binder, index);
	}
}
