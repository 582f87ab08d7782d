// SPDX-License-Identifier: GPL-2.0-only
#include "io/remote.h"
#include "profiles/mirror.h"

/* How often a set of counted entries is read before its changes count as too quick */
#define CANOPEN_REMOTE_TRIES	10

static int canopen_remote_transfer(struct canopen_instance *inst, const struct canopen_entry *entry,
				   struct canopen_sdo_job *job, u32 *abort)
{
	int err = canopen_host_call(inst, canopen_mirror_route(entry, job)) ?:
		  canopen_host_transfer(inst, job);

	*abort = job->abort;
	/* The caller's buffer is not at fault: the producer's value does not fit the profile. */
	return err == -EMSGSIZE ? -EPROTO : err;
}

/* What PDOs carry is left to them, since they may have brought a newer value. */
static int canopen_remote_learn(struct canopen_node *node, const struct canopen_write *read,
				u8 peer)
{
	if (!read->entry->fed)
		canopen_learn(node, read->entry, read->value, CANOPEN_SOURCE_SDO, peer);
	return 0;
}

/* Replaces read->value. */
static int canopen_remote_fetch(struct canopen_instance *inst, struct canopen_write *read,
				u32 *abort)
{
	struct canopen_sdo_job job = {};
	union canopen_value value;
	int err;

	err = canopen_remote_transfer(inst, read->entry, &job, abort) ?:
	      canopen_mirror_value(read->entry, job.blob, &value);
	canopen_blob_put(job.blob);
	if (err)
		return err;
	canopen_value_put(read->entry, read->value);
	read->value = value;
	return canopen_host_call(inst, canopen_remote_learn(&inst->node, read, job.peer));
}

/* Fetches those of @reads that go with @counter, between two equal readings of it. */
static int canopen_remote_fetch_counted(struct canopen_instance *inst,
					struct canopen_entry *counter,
					struct canopen_write *reads, unsigned int count, u32 *abort)
{
	struct canopen_write before = { .entry = counter }, after = before;
	int tries, err = canopen_remote_fetch(inst, &after, abort);
	unsigned int i;

	for (tries = 0; !err && tries < CANOPEN_REMOTE_TRIES; tries++) {
		before = after;
		for (i = 0; i < count && !err; i++) {
			if (!reads[i].entry->row.remote ||
			    canopen_mirror_counter(reads[i].entry) != counter)
				continue;
			reads[i].mask = 0;
			err = canopen_remote_fetch(inst, &reads[i], abort);
		}
		if (!err)
			err = canopen_remote_fetch(inst, &after, abort);
		if (!err && before.value.number == after.value.number)
			return 0;
	}
	return err ?: -EAGAIN;
}

/**
 * canopen_remote_read() - read entries, wherever their values are
 * @inst: the node
 * @reads: the entries. Each gets a value, which the caller puts whatever the result.
 * @count: how many
 * @may_send: else what would have to be fetched gives -ENODATA
 * @abort: gets the code of an abort
 * @failed: gets the position of the entry that could not be read
 *
 * What the node has itself is of one moment.
 *
 * Return: 0, or an errno.
 */
int canopen_remote_read(struct canopen_instance *inst, struct canopen_write *reads,
			unsigned int count, bool may_send, u32 *abort, unsigned int *failed)
{
	struct canopen_entry *counter;
	unsigned int i;
	int err;

	/* The mask marks those that are yet to be fetched. */
	spin_lock_bh(&inst->node.lock);
	for (i = 0; i < count; i++) {
		reads[i].value = canopen_value_get(reads[i].entry, reads[i].entry->value);
		reads[i].mask = reads[i].entry->row.remote &&
				!canopen_mirror_is_current(reads[i].entry);
	}
	spin_unlock_bh(&inst->node.lock);

	for (i = 0; i < count; i++) {
		if (!reads[i].mask)
			continue;
		counter = count > 1 ? canopen_mirror_counter(reads[i].entry) : NULL;
		if (!may_send)
			err = -ENODATA;
		else if (counter)
			err = canopen_remote_fetch_counted(inst, counter, reads + i, count - i,
							   abort);
		else
			err = canopen_remote_fetch(inst, &reads[i], abort);
		if (err) {
			*failed = i;
			return err;
		}
	}
	return 0;
}

/* The same checks as the producer's, so that a bad part stops the whole before any is sent. */
static u32 canopen_remote_check(struct canopen_write *write)
{
	const struct canopen_entry *entry = write->entry;
	u32 abort;

	canopen_write_widen(write, canopen_entry_initial(entry, 0).number);
	abort = canopen_entry_check_access(entry, CANOPEN_SOURCE_LOCAL) ?:
		canopen_entry_check_value(entry, write->value);
	if (abort || !entry->row.command)
		return abort;
	return canopen_command_check(&entry->row, write->value.number, false);
}

static int canopen_remote_send(struct canopen_instance *inst, const struct canopen_write *write,
			       u32 *abort)
{
	struct canopen_sdo_job job = { .download = true };
	const struct canopen_entry *entry = write->entry;
	u8 bytes[sizeof(u64)];
	int err;

	canopen_put_le(bytes, entry->size, write->value.number);
	job.blob = entry->size ? canopen_blob_from(bytes, entry->size, GFP_KERNEL) :
				 canopen_blob_get(write->value.blob);
	if (entry->size && !job.blob)
		return -ENOMEM;
	err = canopen_remote_transfer(inst, entry, &job, abort);
	canopen_blob_put(job.blob);
	if (err || !entry->row.basis)
		return err;
	return canopen_host_call(inst, canopen_remote_learn(&inst->node, write, job.peer));
}

/* Part of a value that is no command: the rest must come from the producer. */
static int canopen_remote_complete(struct canopen_instance *inst, struct canopen_write *write,
				   u32 *abort)
{
	struct canopen_write present = { .entry = write->entry };
	int err;

	if (!write->mask || write->entry->row.command)
		return 0;
	err = canopen_remote_fetch(inst, &present, abort);
	canopen_write_widen(write, present.value.number);
	return err;
}

/* As canopen_host_write(). Entries of consumed devices go one by one, in order. */
int canopen_remote_write(struct canopen_instance *inst, struct canopen_write *writes,
			 unsigned int count, u32 *abort, unsigned int *failed)
{
	bool remote = writes->entry->row.remote;
	unsigned int i;
	int err = 0;

	for (i = 0; i < count && !err; i++) {
		if (writes[i].entry->row.remote != remote) {
			err = -EXDEV;
		} else if (remote) {
			*abort = canopen_remote_check(&writes[i]);
			err = canopen_abort_errno(*abort);
		}
	}
	if (!err && !remote)
		return canopen_host_write(inst, writes, count, abort, failed);
	if (!err) {
		for (i = 0; i < count && !err; i++)
			err = canopen_remote_complete(inst, &writes[i], abort) ?:
			      canopen_remote_send(inst, &writes[i], abort);
	}
	if (err)
		*failed = i - 1;
	return err;
}
