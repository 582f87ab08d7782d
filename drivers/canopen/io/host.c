// SPDX-License-Identifier: GPL-2.0-only
#include <linux/wait.h>

#include "core/abort.h"
#include "io/host.h"

/* On the waiting task's stack, and in the node's lists only while that task waits */
struct canopen_host_wait {
	struct canopen_instance *inst;
	struct canopen_waiter waiter;
	struct canopen_sdo_job job;
	bool done;
	u32 abort;
};

static void canopen_host_wake(struct canopen_host_wait *wait)
{
	WRITE_ONCE(wait->done, true);
	wake_up_interruptible_all(&wait->inst->wait);
}

/* Returns with the node locked, since only then is it sure how the wait has ended. */
static int canopen_host_sleep(struct canopen_host_wait *wait)
	__acquires(&wait->inst->node.lock)
{
	struct canopen_node *node = &wait->inst->node;

	wait_event_interruptible(wait->inst->wait, READ_ONCE(wait->done) || READ_ONCE(node->dead));
	canopen_node_lock(node);
	if (wait->done)
		return 0;
	/* Not restarted: what was asked for may have been done in part. */
	return node->dead ? -ENODEV : -EINTR;
}

int canopen_abort_errno(u32 abort)
{
	switch (abort) {
	case 0:
		return 0;
	case CANOPEN_ABORT_READ_ONLY:
		return -EACCES;
	case CANOPEN_ABORT_TOO_LONG:
	case CANOPEN_ABORT_TOO_SHORT:
	case CANOPEN_ABORT_TOO_HIGH:
	case CANOPEN_ABORT_TOO_LOW:
		return -ERANGE;
	case CANOPEN_ABORT_NO_MEMORY:
		return -ENOBUFS;
	case CANOPEN_ABORT_HARDWARE:
		return -EIO;
	default:
		return -EINVAL;
	}
}

static void canopen_host_acted(struct canopen_waiter *waiter, u32 abort)
{
	struct canopen_host_wait *wait = container_of(waiter, struct canopen_host_wait, waiter);

	wait->abort = abort;
	canopen_host_wake(wait);
}

/* As canopen_write(), but it waits for an action, and gives an errno beside @abort. */
int canopen_host_write(struct canopen_instance *inst, struct canopen_write *writes,
		       unsigned int count, u32 *abort, unsigned int *failed)
{
	struct canopen_host_wait wait = { .inst = inst, .waiter.done = canopen_host_acted };
	struct canopen_node *node = &inst->node;
	bool acting;
	unsigned int i;
	int err = 0;

	for (i = 0; i < count; i++)
		writes[i].waiter = &wait.waiter;

	canopen_node_lock(node);
	if (node->dead)
		err = -ENODEV;
	else
		wait.abort = canopen_write(node, writes, count, CANOPEN_SOURCE_LOCAL, 0, failed);
	acting = wait.waiter.holder;
	canopen_node_unlock(node);

	if (acting) {
		err = canopen_host_sleep(&wait);
		canopen_waiter_leave(&wait.waiter);
		canopen_node_unlock(node);
	}
	*abort = wait.abort;
	return err ?: canopen_abort_errno(wait.abort);
}

static void canopen_host_transferred(struct canopen_sdo_job *job)
{
	canopen_host_wake(container_of(job, struct canopen_host_wait, job));
}

int canopen_host_transfer(struct canopen_instance *inst, struct canopen_sdo_job *job)
{
	struct canopen_host_wait wait = { .inst = inst, .job = *job };
	int err;

	wait.job.done = canopen_host_transferred;
	err = canopen_host_call(inst, canopen_sdo_submit(&inst->node, &wait.job));
	if (err)
		return err;

	err = canopen_host_sleep(&wait);
	if (err)
		canopen_sdo_cancel(&inst->node, &wait.job);
	canopen_node_unlock(&inst->node);
	*job = wait.job;
	return err ?: job->err;
}

/* The host has read all of a value, so a mailbox can go on to its next. */
void canopen_host_take(struct canopen_instance *inst, const struct canopen_write *read)
{
	struct canopen_entry *entry = read->entry;

	if (!entry->row.mailbox)
		return;
	canopen_node_lock(&inst->node);
	if (!inst->node.dead)
		entry->hook->taken(entry->hook, read->value.blob);
	canopen_node_unlock(&inst->node);
}
