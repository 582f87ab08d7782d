// SPDX-License-Identifier: GPL-2.0-only
/*
 * A scout asks one peer, by SDO, which of the consumed devices it provides, and
 * then for their present values.
 *
 * A consumer has a device's objects too. So a producer is known by its code in 1000h
 * or 6000h, or by an entry that only it can show, such as its TPDO. Failing those, in a
 * mesh, only a producer calls a status read-only when its value is written back.
 */

#include <linux/mm.h>
#include <linux/slab.h>

#include "profiles/mirror.h"
#include "profiles/unit.h"
#include "services/peers.h"

#define CANOPEN_SCOUT_TRIES	3

/* A producer is lost after this many of its heartbeat's periods, and a margin. */
#define CANOPEN_SCOUT_PERIODS	3
#define CANOPEN_SCOUT_MARGIN_MS	100

enum canopen_scout_step {
	CANOPEN_SCOUT_CODE,
	CANOPEN_SCOUT_PROBE,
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
 * @position: of the mirror's entry that it is about
 * @overtaken: a PDO has brought that value meanwhile
 * @tries: of this question
 * @peer: its node-ID
 */
struct canopen_scout {
	struct canopen_mirrors *all;
	struct canopen_sdo_job job;
	struct canopen_mirror *mirror;
	enum canopen_scout_step step;
	unsigned int position;
	bool overtaken;
	u8 tries;
	u8 peer;
};

static void canopen_scout_submit(struct canopen_scout *scout)
{
	bool typed = scout->step == CANOPEN_SCOUT_VALUE;

	/* A reply may not say its size, and is then cut to this. */
	scout->job.size = typed ? scout->mirror->entries[scout->position]->size : sizeof(u64);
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

static void canopen_scout_ask_entry(struct canopen_scout *scout, enum canopen_scout_step step)
{
	const struct canopen_row *row = &scout->mirror->entries[scout->position]->row;

	canopen_scout_ask(scout, step, row->index - scout->mirror->shift, row->sub);
}

static void canopen_scout_ask_status(struct canopen_scout *scout)
{
	struct canopen_entry **entries = scout->mirror->entries;

	scout->position = 0;
	while (!entries[scout->position]->row.kept || !entries[scout->position]->size)
		scout->position++;
	canopen_scout_ask_entry(scout, CANOPEN_SCOUT_STATUS);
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
		    !canopen_mirror_pick(mirror, scout->peer))
			continue;
		if (mirror->marks.code_mask)
			canopen_scout_ask(scout, CANOPEN_SCOUT_CODE, 0x1000, 0);
		else if (mirror->marks.probe)
			canopen_scout_ask(scout, CANOPEN_SCOUT_PROBE, mirror->marks.probe, 1);
		else
			canopen_scout_ask_status(scout);
		return;
	}
	scout->mirror = NULL;
}

static void canopen_scout_conclude(struct canopen_scout *scout, bool provides)
{
	struct canopen_mirror *mirror = canopen_mirror_pick(scout->mirror, scout->peer);
	unsigned int i;

	for (i = 0; i < scout->all->count; i++) {
		if (canopen_unit_same(&scout->all->mirrors[i].unit, &scout->mirror->unit))
			__clear_bit(scout->peer, scout->all->mirrors[i].to_probe);
	}
	if (provides && mirror)
		canopen_mirror_bind(mirror, scout->peer);
	canopen_scout_next(scout);
}

static u32 canopen_scout_answer(const struct canopen_scout *scout)
{
	u8 bytes[sizeof(u32)] = {};

	if (!scout->job.err)
		canopen_blob_read(scout->job.blob, 0, bytes, sizeof(bytes));
	return canopen_get_le(bytes, sizeof(bytes));
}

/* If 1000h has no code, 6000h lists them. */
static void canopen_scout_compare(struct canopen_scout *scout)
{
	const struct canopen_marks *marks = &scout->mirror->marks;
	const struct canopen_sdo_job *job = &scout->job;
	bool listing = job->index == CANOPEN_PROFILE_FIRST;
	u32 answer = canopen_scout_answer(scout);
	u16 code = listing ? answer : answer >> 16;

	if (job->err || (!listing && (u16)answer != (u16)scout->all->profile->device_type))
		canopen_scout_conclude(scout, false);
	else if ((code & marks->code_mask) == marks->code)
		canopen_scout_conclude(scout, true);
	else if (listing ? job->sub < U8_MAX : !code)
		canopen_scout_ask(scout, CANOPEN_SCOUT_CODE, CANOPEN_PROFILE_FIRST, job->sub + 1);
	else
		canopen_scout_conclude(scout, false);
}

/* Asks for the first value from @position on that a PDO carries, or a scale needs. */
static void canopen_scout_fetch(struct canopen_scout *scout, unsigned int position)
{
	struct canopen_mirror *mirror = scout->mirror;

	for (scout->position = position; scout->position < mirror->count; scout->position++) {
		const struct canopen_entry *entry = mirror->entries[scout->position];

		if (entry->row.basis || canopen_mirror_carries(mirror, entry)) {
			canopen_scout_ask_entry(scout, CANOPEN_SCOUT_VALUE);
			return;
		}
	}
	mirror->to_fetch = false;
	mirror->current_values = true;
	canopen_scout_next(scout);
}

static void canopen_scout_watch(struct canopen_scout *scout)
{
	u32 period = (u16)canopen_scout_answer(scout);
	u32 timeout = period ? CANOPEN_SCOUT_PERIODS * period + CANOPEN_SCOUT_MARGIN_MS : 0;

	canopen_peer_watch(scout->all->service.node, scout->peer,
			   scout->mirror->timeout_ms ?: timeout);
}

static void canopen_scout_learn(struct canopen_scout *scout)
{
	struct canopen_entry *entry = scout->mirror->entries[scout->position];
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
	case CANOPEN_SCOUT_CODE:
		canopen_scout_compare(scout);
		break;
	case CANOPEN_SCOUT_PROBE:
		if (job->err && scout->all->profile->meshed)
			canopen_scout_ask_status(scout);
		else
			canopen_scout_conclude(scout, !job->err);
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
		canopen_scout_fetch(scout, 0);
		break;
	case CANOPEN_SCOUT_VALUE:
		canopen_scout_learn(scout);
		canopen_scout_fetch(scout, scout->position + 1);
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
	    mirror->entries[scout->position] == entry)
		scout->overtaken = true;
}

void canopen_scouts_release(struct canopen_mirrors *all)
{
	unsigned int i;

	for (i = 0; all->scouts && i < all->service.node->max_id; i++)
		canopen_blob_put(all->scouts[i].job.blob);
	kvfree(all->scouts);
}

void canopen_scouts_attach(struct canopen_binder *binder, struct canopen_mirrors *all)
{
	unsigned int i;

	all->scouts = kvcalloc(binder->node->max_id, sizeof(*all->scouts), GFP_KERNEL);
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
