/* SPDX-License-Identifier: GPL-2.0-only */
/* SYNC, for the PDOs that go by it. */
#ifndef CANOPEN_SERVICES_SYNC_H
#define CANOPEN_SERVICES_SYNC_H

#include "core/node.h"

/* @counter is 0 if SYNC has none. */
struct canopen_sync_user {
	struct list_head list;
	void (*tick)(struct canopen_sync_user *user, u8 counter);
};

void canopen_sync_join(struct canopen_node *node, struct canopen_sync_user *user, bool first);
ktime_t canopen_sync_window_end(const struct canopen_node *node);

static inline void canopen_sync_leave(struct canopen_sync_user *user)
{
	list_del_init(&user->list);
}

#endif
