// SPDX-License-Identifier: GPL-2.0-only
/* An entry whose values queue up: it shows the oldest that the host has not read. */

#include "profiles/profile.h"

#define CANOPEN_MAILBOX_SLOTS	256

struct canopen_mailbox {
	struct canopen_service service;
	struct canopen_hook hook;
	struct canopen_entry *entry;
	struct canopen_blob *letters[CANOPEN_MAILBOX_SLOTS];
	unsigned int first;
	unsigned int count;
	u32 bytes;
};

static void canopen_mailbox_show_oldest(struct canopen_mailbox *box)
{
	canopen_keep_blob(box->service.node, box->entry,
			  box->count ? canopen_blob_get(box->letters[box->first]) : NULL);
}

/* One step may bring several, and a check sees none of those before it. */
static u32 canopen_mailbox_check(struct canopen_hook *hook, const struct canopen_write *write)
{
	struct canopen_mailbox *box = container_of(hook, struct canopen_mailbox, hook);

	if (box->count + write->position >= CANOPEN_MAILBOX_SLOTS ||
	    box->bytes + canopen_blob_size(write->value.blob) > CANOPEN_VALUE_MAX)
		return CANOPEN_ABORT_STATE;
	return 0;
}

static void canopen_mailbox_written(struct canopen_hook *hook, const struct canopen_write *write)
{
	struct canopen_mailbox *box = container_of(hook, struct canopen_mailbox, hook);
	struct canopen_blob *letter = write->value.blob;

	if (!canopen_blob_size(letter))
		return;
	box->letters[(box->first + box->count++) % CANOPEN_MAILBOX_SLOTS] =
		canopen_blob_get(letter);
	box->bytes += letter->size;
	if (box->count == 1)
		canopen_mailbox_show_oldest(box);
}

static void canopen_mailbox_drop_oldest(struct canopen_mailbox *box)
{
	box->bytes -= box->letters[box->first]->size;
	canopen_blob_put(box->letters[box->first]);
	box->first = (box->first + 1) % CANOPEN_MAILBOX_SLOTS;
	box->count--;
}

/* Another reader may have taken it meanwhile. */
static void canopen_mailbox_taken(struct canopen_hook *hook, const struct canopen_blob *blob)
{
	struct canopen_mailbox *box = container_of(hook, struct canopen_mailbox, hook);

	if (box->count && box->letters[box->first] == blob) {
		canopen_mailbox_drop_oldest(box);
		canopen_mailbox_show_oldest(box);
	}
}

static void canopen_mailbox_release(struct canopen_service *service)
{
	struct canopen_mailbox *box = container_of(service, struct canopen_mailbox, service);

	while (box->count)
		canopen_mailbox_drop_oldest(box);
}

static const struct canopen_service_ops canopen_mailbox_ops = {
	.release = canopen_mailbox_release,
};

void canopen_mailbox_attach(struct canopen_binder *binder, struct canopen_entry *entry)
{
	struct canopen_mailbox *box =
		canopen_bind_service(binder, sizeof(*box), &canopen_mailbox_ops);

	if (!box)
		return;
	box->hook.check = canopen_mailbox_check;
	box->hook.written = canopen_mailbox_written;
	box->hook.taken = canopen_mailbox_taken;
	box->entry = entry;
	entry->hook = &box->hook;
	entry->row.action = true;
}
