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

/* The services that others call. One that a node does not have is NULL. */
struct canopen_stack {
	struct canopen_service service;
	struct canopen_emcy *emcy;
	struct canopen_errors *errors;
	struct canopen_event_pdos *event_pdos;
	struct canopen_master *master;
	struct canopen_mirrors *mirrors;
	struct canopen_mpdo *mpdo;
	struct canopen_peers *peers;
	struct canopen_sdo_client *sdo_client;
	struct canopen_store *store;
	struct canopen_sync *sync;
	struct canopen_time *time;
};

/* The first failure sticks, so that a service can bind all its entries unchecked. */
struct canopen_binder {
	struct canopen_node *node;
	struct canopen_error *error;
	int err;
};

int canopen_services_attach(struct canopen_node *node, struct canopen_error *error);
int canopen_services_power_on(struct canopen_node *node, struct canopen_error *error,
			      struct canopen_notes *notes);

void *canopen_bind_service(struct canopen_binder *binder, size_t size,
			   const struct canopen_service_ops *ops);
struct canopen_entry *canopen_bind(struct canopen_binder *binder, u16 index, u8 sub, u8 type,
				   struct canopen_hook *hook);
struct canopen_entry *canopen_bind_required(struct canopen_binder *binder, u16 index, u8 sub,
					    u8 type, struct canopen_hook *hook);
struct canopen_entry *canopen_bind_kept(struct canopen_binder *binder, u16 index, u8 sub, u8 type,
					struct canopen_hook *hook);

void canopen_nmt_attach(struct canopen_binder *binder);
void canopen_heartbeat_attach(struct canopen_binder *binder);
void canopen_sdo_server_attach(struct canopen_binder *binder);
void canopen_tpdo_attach(struct canopen_binder *binder);
void canopen_rpdo_attach(struct canopen_binder *binder);
void canopen_emcy_attach(struct canopen_binder *binder);
void canopen_emcy_consumer_attach(struct canopen_binder *binder);
void canopen_errors_attach(struct canopen_binder *binder);
void canopen_event_pdo_attach(struct canopen_binder *binder);
void canopen_guarding_attach(struct canopen_binder *binder);
void canopen_lss_attach(struct canopen_binder *binder);
void canopen_master_attach(struct canopen_binder *binder);
void canopen_mpdo_attach(struct canopen_binder *binder);
void canopen_peers_attach(struct canopen_binder *binder);
void canopen_sdo_client_attach(struct canopen_binder *binder);
void canopen_store_attach(struct canopen_binder *binder);
void canopen_sync_attach(struct canopen_binder *binder);
void canopen_time_attach(struct canopen_binder *binder);

#endif
