// SPDX-License-Identifier: GPL-2.0-only
/*
 * A scout asks one peer, by SDO, which of the consumed devices it provides, and
 * then for their present values.
 *
 * A consumer has a device's objects too. Only a producer has its TPDO; if there
 * is none, only a producer calls a status read-only when its value is written back.
 */

#include <linux/slab.h>

#include "profiles/mirror.h"
#include "services/peers.h"

#define CANOPEN_SCOUT_TRIES	3

/* A producer is lost after this many of its heartbeat's periods, and a margin. */
#define CANOPEN_SCOUT_PERIODS	3
#define CANOPEN_SCOUT_MARGIN_MS	100

enum canopen_scout_step {
	CANOPEN_SCOUT_TPDO,
	CANOPEN_SCOUT_STATUS,
	CANOPEN_SCOUT_WRITE_BACK,
	CANOPEN_SCOUT_HEARTBEAT,
	CANOPEN_SCOUT_VALUE,
};

/**
 * struct canopen_scout - the questions to one peer
 * @all: the node's mirrors
 * @job: the question under way
 * @mirror: what it is for; NULL while there is none
 * @step: which it is
 * @row: of the device, that it is about
 * @overtaken: a PDO has brought that value meanwhile
 * @tries: of this question
 * @peer: its node-ID
 */
struct canopen_scout {
	struct canopen_mirrors *all;
	struct canopen_sdo_job job;
	struct canopen_mirror *mirror;
	enum canopen_scout_step step;
	const struct canopen_row *row;
	bool overtaken;
	u8 tries;
	u8 peer;
};

static void canopen_scout_submit(struct canopen_scout *scout)
{
	bool typed = scout->step == CANOPEN_SCOUT_VALUE;

	/* A reply may not say its size, and is then cut to this. */
	scout->job.size = typed ? canopen_type_bits(scout->row->type) / 8 : sizeof(u64);
	scout->overtaken = false;
	/* The mirrors start it again when the node can ask. */
	if (canopen_sdo_submit(scout->all->service.node, &scout->job))
		scout->mirror = NULL;
}

static void canopen_scout_ask(struct canopen_scout *scout, enum canopen_scout_step step, u16 index,
			      u8 sub)
{
	struct canopen_sdo_job *job = &scout->job;

	job->download = step == CANOPEN_SCOUT_WRITE_BACK;
	if (!job->download) {
		canopen_blob_put(job->blob);
		job->blob = NULL;
	}
	job->index = index;
	job->sub = sub;
	scout->step = step;
	scout->tries = 0;
	canopen_scout_submit(scout);
}

static void canopen_scout_ask_status(struct canopen_scout *scout)
{
	const struct canopen_row *row = scout->mirror->device->rows;

	while (row->access != CANOPEN_ACCESS_RO || !canopen_type_bits(row->type))
		row++;
	canopen_scout_ask(scout, CANOPEN_SCOUT_STATUS, row->index, row->sub);
}

/* Takes up the next mirror that has a question for the peer. */
static void canopen_scout_next(struct canopen_scout *scout)
{
	struct canopen_mirrors *all = scout->all;
	struct canopen_mirror *mirror;

	for (mirror = all->mirrors; mirror < all->mirrors + all->count; mirror++) {
		scout->mirror = mirror;
		if (mirror->producer == scout->peer && mirror->to_fetch) {
			canopen_scout_ask(scout, CANOPEN_SCOUT_HEARTBEAT, 0x1017, 0);
			return;
		}
		if (!test_bit(scout->peer, mirror->to_probe) ||
		    !canopen_mirror_pick(all, mirror->device, scout->peer))
			continue;
		if (mirror->device->tpdo_count)
			canopen_scout_ask(scout, CANOPEN_SCOUT_TPDO, mirror->device->tpdos->index,
					  1);
		else
			canopen_scout_ask_status(scout);
		return;
	}
	scout->mirror = NULL;
}

static void canopen_scout_conclude(struct canopen_scout *scout, bool provides)
{
	const struct canopen_device *device = scout->mirror->device;
	struct canopen_mirror *mirror = canopen_mirror_pick(scout->all, device, scout->peer);
	unsigned int i;

	for (i = 0; i < scout->all->count; i++) {
		if (scout->all->mirrors[i].device == device)
			__clear_bit(scout->peer, scout->all->mirrors[i].to_probe);
	}
	if (provides && mirror)
		canopen_mirror_bind(mirror, scout->peer);
	canopen_scout_next(scout);
}

/* Asks for the first value from @row on that a PDO carries. */
static void canopen_scout_fetch(struct canopen_scout *scout, const struct canopen_row *row)
{
	struct canopen_mirror *mirror = scout->mirror;

	for (; row < mirror->device->rows + mirror->device->row_count; row++) {
		if (row->tpdo) {
			scout->row = row;
			canopen_scout_ask(scout, CANOPEN_SCOUT_VALUE, row->index, row->sub);
			return;
		}
	}
	mirror->to_fetch = false;
	mirror->current_values = true;
	canopen_scout_next(scout);
}

static void canopen_scout_watch(struct canopen_scout *scout)
{
	u32 period, timeout;
	u8 bytes[2] = {};

	canopen_blob_read(scout->job.blob, 0, bytes, sizeof(bytes));
	period = canopen_get_le(bytes, sizeof(bytes));
	timeout = period ? CANOPEN_SCOUT_PERIODS * period + CANOPEN_SCOUT_MARGIN_MS : 0;
	canopen_peer_watch(scout->all->service.node, scout->peer,
			   scout->mirror->timeout_ms ?: timeout);
}

static void canopen_scout_learn(struct canopen_scout *scout)
{
	struct canopen_entry *entry = canopen_mirror_entry(scout->mirror, scout->row);
	union canopen_value value;

	if (!scout->job.err && !scout->overtaken &&
	    !canopen_mirror_value(entry, scout->job.blob, &value))
		canopen_learn(scout->all->service.node, entry, value, CANOPEN_SOURCE_SDO,
			      scout->peer);
}

static void canopen_scout_proceed(struct canopen_scout *scout)
{
	const struct canopen_sdo_job *job = &scout->job;

	switch (scout->step) {
	case CANOPEN_SCOUT_TPDO:
		if (job->err)
			canopen_scout_ask_status(scout);
		else
			canopen_scout_conclude(scout, true);
		break;
	case CANOPEN_SCOUT_STATUS:
		if (job->err)
			canopen_scout_conclude(scout, false);
		else
			canopen_scout_ask(scout, CANOPEN_SCOUT_WRITE_BACK, job->index, job->sub);
		break;
	case CANOPEN_SCOUT_WRITE_BACK:
		canopen_scout_conclude(scout, job->abort == CANOPEN_ABORT_READ_ONLY ||
				       job->abort == CANOPEN_ABORT_UNSUPPORTED);
		break;
	case CANOPEN_SCOUT_HEARTBEAT:
		canopen_scout_watch(scout);
		canopen_scout_fetch(scout, scout->mirror->device->rows);
		break;
	case CANOPEN_SCOUT_VALUE:
		canopen_scout_learn(scout);
		canopen_scout_fetch(scout, scout->row + 1);
		break;
	}
}

static void canopen_scout_answered(struct canopen_sdo_job *job)
{
	struct canopen_scout *scout = container_of(job, struct canopen_scout, job);
	u8 state = canopen_peer_state(scout->all->service.node, scout->peer);
	bool there = state == CANOPEN_STATE_INITIALISING || canopen_state_serves(state);

	if (job->err == -ETIMEDOUT && there && ++scout->tries < CANOPEN_SCOUT_TRIES)
		canopen_scout_submit(scout);
	else if (job->err == -ETIMEDOUT || job->err == -ENETDOWN)
		scout->mirror = NULL;
	else if (scout->step >= CANOPEN_SCOUT_HEARTBEAT && scout->mirror->producer != scout->peer)
		canopen_scout_next(scout);
	else
		canopen_scout_proceed(scout);
}

/* The peer may not have heard the question under way, or its answer may be outdated. */
void canopen_scout_restart(struct canopen_mirrors *all, u8 peer)
{
	struct canopen_scout *scout = &all->scouts[peer - 1];

	if (scout->mirror)
		canopen_sdo_cancel(all->service.node, &scout->job);
	canopen_scout_next(scout);
}

/* A reply can wait behind a PDO that is newer. */
void canopen_scout_note_pdo(struct canopen_mirror *mirror, const struct canopen_entry *entry)
{
	struct canopen_scout *scout;

	if (!mirror->producer)
		return;
	scout = &mirror->all->scouts[mirror->producer - 1];
	if (scout->mirror == mirror && scout->step == CANOPEN_SCOUT_VALUE &&
	    canopen_mirror_entry(mirror, scout->row) == entry)
		scout->overtaken = true;
}

void canopen_scouts_release(struct canopen_mirrors *all)
{
	unsigned int i;

	for (i = 0; all->scouts && i < all->service.node->max_id; i++)
		canopen_blob_put(all->scouts[i].job.blob);
	kfree(all->scouts);
}

void canopen_scouts_attach(struct canopen_binder *binder, struct canopen_mirrors *all)
{
	unsigned int i;

	all->scouts = kcalloc(binder->node->max_id, sizeof(*all->scouts), GFP_KERNEL);
	if (!all->scouts) {
		binder->err = -ENOMEM;
		return;
	}
	for (i = 0; i < binder->node->max_id; i++) {
		struct canopen_scout *scout = &all->scouts[i];

		scout->all = all;
		scout->peer = i + 1;
		scout->job.peer = scout->peer;
		scout->job.timeout_ms = CANOPEN_SDO_TIMEOUT_NS / NSEC_PER_MSEC;
		scout->job.done = canopen_scout_answered;
	}
}
