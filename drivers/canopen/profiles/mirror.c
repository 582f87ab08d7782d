// SPDX-License-Identifier: GPL-2.0-only
#include <linux/slab.h>

#include "profiles/mirror.h"
#include "profiles/unit.h"
#include "services/cob_id.h"
#include "services/pdo.h"
#include "services/peers.h"

/* From this size on, a command goes as a block. */
#define CANOPEN_MIRROR_BLOCK_SIZE	64

static struct canopen_mirror *canopen_mirror_of(const struct canopen_entry *entry)
{
	return container_of(entry->hook, struct canopen_mirror, hook);
}

/* Whether PDOs bring an entry, or would if there were a producer */
bool canopen_mirror_carries(const struct canopen_mirror *mirror, const struct canopen_entry *entry)
{
	return canopen_mirror_follows(mirror) ? entry->row.rpdo : entry->fed;
}

/* The COB-ID with which @producer sends one of the device's PDOs */
u32 canopen_mirror_cob_id(const struct canopen_mirror *mirror, unsigned int pdo, u8 producer)
{
	const struct canopen_row row = { .index = mirror->unit.device->tpdos[pdo].index, .sub = 1 };

	return mirror->all->profile->pdo_rules->cob_id(&row, producer) & ~CANOPEN_COB_NO_RTR;
}

static void canopen_mirror_set_producer(struct canopen_mirror *mirror, u8 producer)
{
	struct canopen_node *node = mirror->all->service.node;
	struct canopen_event event = {
		.kind = CANOPEN_EVENT_PRODUCER,
		.index = mirror->marks.index + mirror->shift,
		.subindex = mirror->marks.member,
		.peer = producer ?: mirror->producer,
		.value = !!producer,
	};
	/* A node that sends PDOs but no heartbeat must still be able to return. */
	u8 sender = producer ?: mirror->fixed;
	unsigned int i;

	for (i = 0; i < mirror->rpdo_count; i++) {
		canopen_rpdo_name_sender(mirror->rpdos[i], sender);
		if (canopen_mirror_follows(mirror))
			canopen_rpdo_tune(mirror->rpdos[i], !sender ? CANOPEN_COB_INVALID :
					  canopen_mirror_cob_id(mirror, i, sender));
	}
	if (mirror->producer != producer)
		canopen_node_report(node, &event);
	mirror->producer = producer;
	mirror->current_values = false;
	mirror->to_fetch = producer;
}

void canopen_mirror_bind(struct canopen_mirror *mirror, u8 peer)
{
	struct canopen_node *node = mirror->all->service.node;

	mirror->last = peer;
	canopen_mirror_set_producer(mirror, peer);
	if (node->passive)
		canopen_peer_watch(node, peer, mirror->timeout_ms ?: CANOPEN_MIRROR_PASSIVE_MS);
}

/* Its values become "not available". */
void canopen_mirror_unbind(struct canopen_mirror *mirror)
{
	struct canopen_node *node = mirror->all->service.node;
	u8 producer = mirror->producer;
	unsigned int i;

	canopen_mirror_set_producer(mirror, 0);
	for (i = 0; i < mirror->count; i++) {
		struct canopen_entry *entry = mirror->entries[i];

		entry->heard = false;
		canopen_learn(node, entry, canopen_entry_initial(entry, node->id),
			      CANOPEN_SOURCE_RESET, producer);
	}
}

/* The mirror that a newly found producer of the same device as @like should get, or NULL */
struct canopen_mirror *canopen_mirror_pick(const struct canopen_mirror *like, u8 peer)
{
	struct canopen_mirror *mirror, *best = NULL;
	struct canopen_mirrors *all = like->all;

	for (mirror = all->mirrors; mirror < all->mirrors + all->count; mirror++) {
		if (!canopen_unit_same(&mirror->unit, &like->unit))
			continue;
		if (mirror->producer == peer || mirror->fixed == peer)
			return NULL;
		if (mirror->producer || mirror->fixed)
			continue;
		if (!best || mirror->last == peer ||
		    (best->last && best->last != peer && !mirror->last))
			best = mirror;
	}
	return best;
}

/* Whether PDOs keep an entry as its producer has it */
bool canopen_mirror_is_current(const struct canopen_entry *entry)
{
	const struct canopen_mirror *mirror = canopen_mirror_of(entry);
	const struct canopen_node *node = mirror->all->service.node;

	if (!canopen_mirror_carries(mirror, entry))
		return false;
	/* With nobody to ask, all ones says "not available", and any other default is a lie. */
	if (!mirror->producer || node->passive)
		return entry->heard ||
		       entry->value.number == canopen_mask(canopen_type_bits(entry->row.type));
	return mirror->current_values && node->state == CANOPEN_STATE_OPERATIONAL &&
	       canopen_peer_state(node, mirror->producer) == CANOPEN_STATE_OPERATIONAL;
}

/* Addresses a job to the entry at its producer. */
int canopen_mirror_route(const struct canopen_entry *entry, struct canopen_sdo_job *job)
{
	const struct canopen_mirror *mirror = canopen_mirror_of(entry);

	if (mirror->all->service.node->passive)
		return -ENODATA;
	if (!mirror->producer)
		return -EHOSTUNREACH;
	job->peer = mirror->producer;
	job->index = entry->row.index - mirror->shift;
	job->sub = entry->row.sub;
	job->size = canopen_entry_max_size(entry);
	job->block = canopen_blob_size(job->blob) >= CANOPEN_MIRROR_BLOCK_SIZE;
	job->timeout_ms = CANOPEN_SDO_TIMEOUT_NS / NSEC_PER_MSEC;
	return 0;
}

/* The counter that moves with an entry, or NULL */
struct canopen_entry *canopen_mirror_counter(const struct canopen_entry *entry)
{
	const struct canopen_mirror *mirror = canopen_mirror_of(entry);

	if (!entry->row.counted)
		return NULL;
	return canopen_od_find(&mirror->all->service.node->od,
			       mirror->unit.device->sequence + mirror->shift, 0);
}

/* Makes an entry's value of what was uploaded. A blob gets a reference of its own. */
int canopen_mirror_value(const struct canopen_entry *entry, struct canopen_blob *blob,
			 union canopen_value *value)
{
	u32 size;
	const u8 *bytes = canopen_blob_at(blob, 0, &size);

	if (!canopen_entry_is_number(entry))
		value->blob = canopen_blob_get(blob);
	else if (size == entry->size)
		value->number = canopen_get_le(bytes, size);
	else
		return -EPROTO;
	return 0;
}

/* Only the producer can say what its values are. This also tells a scout that we are none. */
static u32 canopen_mirror_check(struct canopen_hook *hook, const struct canopen_write *write)
{
	struct canopen_mirror *mirror = container_of(hook, struct canopen_mirror, hook);

	if (write->source == CANOPEN_SOURCE_SDO &&
	    (!write->peer || write->peer != mirror->producer))
		return CANOPEN_ABORT_LOCAL_CONTROL;
	return 0;
}

static void canopen_mirror_written(struct canopen_hook *hook, const struct canopen_write *write)
{
	struct canopen_mirror *mirror = container_of(hook, struct canopen_mirror, hook);

	write->entry->heard = true;
	if (mirror->all->scouts)
		canopen_scout_note_pdo(mirror, write->entry);
}

/* What no PDO brings would be stale. */
static u32 canopen_mirror_readable(struct canopen_hook *hook, const struct canopen_entry *entry)
{
	return canopen_mirror_carries(container_of(hook, struct canopen_mirror, hook), entry) ?
	       0 : CANOPEN_ABORT_NO_DATA;
}

/* Looks at a peer anew: it may have come, changed its devices, or had PDOs go unheard. */
static void canopen_mirrors_revisit(struct canopen_mirrors *all, u8 peer)
{
	bool may_ask = all->profile->meshed ||
		       canopen_peer_state(all->service.node, peer) != CANOPEN_PEER_UNKNOWN;
	struct canopen_mirror *mirror;

	for (mirror = all->mirrors; mirror < all->mirrors + all->count; mirror++) {
		if (mirror->producer == peer || mirror->fixed == peer)
			canopen_mirror_bind(mirror, peer);
		else if (may_ask && !mirror->producer && !mirror->fixed)
			__set_bit(peer, mirror->to_probe);
	}
	if (all->scouts)
		canopen_scout_restart(all, peer);
}

static void canopen_mirrors_on_peer(struct canopen_service *service, u8 id, u8 state)
{
	struct canopen_mirrors *all = container_of(service, struct canopen_mirrors, service);
	struct canopen_node *node = service->node;
	struct canopen_mirror *mirror;

	if (id > node->max_id || (id == node->id && !node->passive) ||
	    !canopen_state_booted(node->state))
		return;
	/* After a boot-up its values are gone as well, and it may be another device. */
	for (mirror = all->mirrors; mirror < all->mirrors + all->count; mirror++) {
		if (mirror->producer == id && !canopen_state_booted(state))
			canopen_mirror_unbind(mirror);
	}
	if (state == CANOPEN_PEER_LOST)
		canopen_peer_watch(node, id, 0);
	else
		canopen_mirrors_revisit(all, id);
}

/* In a mesh every node-ID is asked, so that no heartbeat need be waited for. */
static void canopen_mirrors_survey(struct canopen_mirrors *all, bool all_ids)
{
	struct canopen_node *node = all->service.node;
	struct canopen_mirror *mirror;
	u8 id;

	if (!canopen_state_serves(node->state) || !canopen_link_carries(node->link))
		return;
	for (id = 1; all_ids && id <= node->max_id; id++) {
		if ((id != node->id || node->passive) &&
		    canopen_peer_state(node, id) != CANOPEN_PEER_LOST)
			canopen_mirrors_revisit(all, id);
	}
	for (mirror = all->mirrors; !all_ids && mirror < all->mirrors + all->count; mirror++) {
		if (mirror->producer)
			canopen_mirrors_revisit(all, mirror->producer);
	}
}

static void canopen_mirrors_on_state(struct canopen_service *service, enum canopen_state old)
{
	canopen_mirrors_survey(container_of(service, struct canopen_mirrors, service),
			       !canopen_state_serves(old));
}

static void canopen_mirrors_on_link(struct canopen_service *service, enum canopen_link old)
{
	struct canopen_mirrors *all = container_of(service, struct canopen_mirrors, service);
	unsigned int i;

	if (!canopen_link_carries(old) && all->deaf)
		canopen_mirrors_survey(all, true);
	all->deaf = !canopen_link_carries(service->node->link) &&
		    canopen_state_booted(service->node->state);
	for (i = 0; all->deaf && i < all->count; i++)
		canopen_mirror_unbind(&all->mirrors[i]);
}

static void canopen_mirrors_on_reset(struct canopen_service *service)
{
	struct canopen_mirrors *all = container_of(service, struct canopen_mirrors, service);
	unsigned int i;

	all->deaf = false;
	for (i = 0; i < all->count; i++)
		canopen_mirror_unbind(&all->mirrors[i]);
}

static void canopen_mirrors_release(struct canopen_service *service)
{
	struct canopen_mirrors *all = container_of(service, struct canopen_mirrors, service);
	unsigned int i;

	for (i = 0; i < all->count; i++) {
		kvfree(all->mirrors[i].entries);
		kfree(all->mirrors[i].rpdos);
	}
	canopen_scouts_release(all);
	kvfree(all->ears);
}

const struct canopen_service_ops canopen_mirrors_ops = {
	.reset = canopen_mirrors_on_reset,
	.state = canopen_mirrors_on_state,
	.link = canopen_mirrors_on_link,
	.peer = canopen_mirrors_on_peer,
	.release = canopen_mirrors_release,
};

/* @all may be NULL. */
void canopen_mirrors_attach(struct canopen_binder *binder, struct canopen_mirrors *all)
{
	struct canopen_node *node = binder->node;
	struct canopen_mirror *mirror;
	unsigned int i;

	if (!all)
		return;
	node->stack->mirrors = all;
	/* It builds on the other services, so it must hear of everything after them. */
	list_move_tail(&all->service.list, &node->services);
	for (mirror = all->mirrors; mirror < all->mirrors + all->count; mirror++) {
		mirror->hook.check = canopen_mirror_check;
		mirror->hook.written = canopen_mirror_written;
		mirror->hook.readable = canopen_mirror_readable;
		for (i = 0; i < mirror->count; i++)
			mirror->entries[i]->hook = &mirror->hook;
	}
	if (node->passive)
		canopen_ears_attach(binder, all);
	else
		canopen_scouts_attach(binder, all);
}
