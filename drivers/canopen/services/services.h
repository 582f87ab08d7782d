/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The services take their behaviour from the dictionary: each looks for its
 * standard objects in the sealed dictionary and binds to those that are there.
 */
#ifndef CANOPEN_SERVICES_SERVICES_H
#define CANOPEN_SERVICES_SERVICES_H

#include "core/abort.h"
#include "core/error.h"
#include "core/node.h"
#include "core/value.h"

/* The first failure sticks, so that a service can bind all its entries unchecked. */
struct canopen_binder {
	struct canopen_node *node;
	struct canopen_error *error;
	int err;
};

int canopen_services_attach(struct canopen_node *node, struct canopen_error *error);

void *canopen_bind_service(struct canopen_binder *binder, size_t size,
			   const struct canopen_service_ops *ops);
struct canopen_entry *canopen_bind(struct canopen_binder *binder, u16 index, u8 sub, u8 type,
				   struct canopen_hook *hook);
struct canopen_entry *canopen_bind_required(struct canopen_binder *binder, u16 index, u8 sub,
					    u8 type, struct canopen_hook *hook);

void canopen_nmt_attach(struct canopen_binder *binder);
void canopen_heartbeat_attach(struct canopen_binder *binder);
void canopen_sdo_server_attach(struct canopen_binder *binder);
void canopen_tpdo_attach(struct canopen_binder *binder);
void canopen_rpdo_attach(struct canopen_binder *binder);

#endif
