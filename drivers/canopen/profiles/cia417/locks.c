// SPDX-License-Identifier: GPL-2.0-only
/* CiA 417-4, 4.3.5: parameter locks. The passwords are in no entry, so nothing can read them. */

#include "profiles/cia417/cia417.h"

#define CIA417_LOCKS		0x6005
#define CIA417_LOCKED		0xffff
#define CIA417_UNLOCKED		0

struct cia417_locks {
	struct canopen_service service;
	struct canopen_hook hook;
	struct canopen_entry *entries[CIA417_SETS];
	u16 passwords[CIA417_SETS];	/* 0 until the host sets one */
};

static void cia417_lock(struct cia417_locks *locks, unsigned int set, bool locked)
{
	struct canopen_node *node = locks->service.node;

	node->locked = (node->locked & ~BIT(set)) | locked << set;
	canopen_keep(node, locks->entries[set], locked ? CIA417_LOCKED : CIA417_UNLOCKED, true);
}

static u32 cia417_locks_check(struct canopen_hook *hook, const struct canopen_write *write)
{
	struct cia417_locks *locks = container_of(hook, struct cia417_locks, hook);
	u16 value = write->value.number;

	if (write->source == CANOPEN_SOURCE_LOCAL || value == CIA417_LOCKED ||
	    value == locks->passwords[write->entry->row.sub - 1])
		return 0;
	return CANOPEN_ABORT_INVALID;
}

/* From the host, any other value than the two states is a new password, and locks. */
static void cia417_locks_written(struct canopen_hook *hook, const struct canopen_write *write)
{
	struct cia417_locks *locks = container_of(hook, struct cia417_locks, hook);
	bool host = write->source == CANOPEN_SOURCE_LOCAL;
	unsigned int set = write->entry->row.sub - 1;
	u16 value = write->value.number;

	if (host && value != CIA417_LOCKED && value != CIA417_UNLOCKED)
		locks->passwords[set] = value;
	cia417_lock(locks, set, host ? value != CIA417_UNLOCKED : value == CIA417_LOCKED);
}

/* Else anyone could open a lock with an NMT reset. */
static void cia417_locks_on_reload(struct canopen_service *service)
{
	struct cia417_locks *locks = container_of(service, struct cia417_locks, service);
	unsigned int set;

	for (set = 0; set < CIA417_SETS; set++)
		cia417_lock(locks, set, locks->passwords[set]);
}

static const struct canopen_service_ops cia417_locks_ops = {
	.reload = cia417_locks_on_reload,
};

/* Each 1000h indices of the vendor's area are one of the vendor's sets. */
static u8 cia417_set_of(u16 index)
{
	if (index <= CANOPEN_COMMUNICATION_LAST || index >= CANOPEN_PROFILE_FIRST)
		return CIA417_SET_ALL;
	return CIA417_SET_VENDOR + (index - CANOPEN_COMMUNICATION_LAST - 1) / 0x1000;
}

void cia417_locks_attach(struct canopen_binder *binder)
{
	struct canopen_od *od = &binder->node->od;
	struct cia417_locks *locks;
	unsigned int i;

	locks = canopen_bind_service(binder, sizeof(*locks), &cia417_locks_ops);
	if (!locks)
		return;
	locks->hook.check = cia417_locks_check;
	locks->hook.written = cia417_locks_written;
	for (i = 0; i < CIA417_SETS; i++) {
		struct canopen_entry *entry = canopen_od_find(od, CIA417_LOCKS, i + 1);

		entry->hook = &locks->hook;
		entry->row.action = true;
		entry->row.secret = true;
		entry->row.transient = true;
		locks->entries[i] = entry;
	}
	for (i = 0; i < od->count; i++) {
		struct canopen_row *row = &od->entries[i]->row;

		if (!row->lock && !row->transient)
			row->lock = cia417_set_of(row->index);
	}
}
