// SPDX-License-Identifier: GPL-2.0-only
#include "services/nmt.h"
#include "services/power_on.h"
#include "services/services.h"

/* Returns NULL once anything has failed. */
void *canopen_bind_service(struct canopen_binder *binder, size_t size,
			   const struct canopen_service_ops *ops)
{
	void *service;

	if (binder->err)
		return NULL;
	service = canopen_service_add(binder->node, size, ops);
	if (!service)
		binder->err = -ENOMEM;
	return service;
}

static void canopen_bind_refuse(struct canopen_binder *binder, u16 index, u8 sub, const char *why)
{
	if (!binder->err)
		binder->err = canopen_refuse(binder->error, -EINVAL, "%04X.%02X %s", index, sub,
					     why);
}

/* Returns a parameter, or NULL if it is absent. Its value then always fits @type. */
struct canopen_entry *canopen_bind(struct canopen_binder *binder, u16 index, u8 sub, u8 type,
				   struct canopen_hook *hook)
{
	struct canopen_entry *entry = canopen_od_find(&binder->node->od, index, sub);
	u64 max = canopen_mask(canopen_type_bits(type));

	if (!entry)
		return NULL;
	if (canopen_type_kind(entry->row.type) != CANOPEN_KIND_UNSIGNED) {
		canopen_bind_refuse(binder, index, sub, "must have an UNSIGNED type");
		return NULL;
	}
	if (entry->row.initial > max) {
		canopen_bind_refuse(binder, index, sub,
				    "is too large for the type that CiA 301 gives it");
		return NULL;
	}
	if (canopen_type_bits(entry->row.type) > canopen_type_bits(type)) {
		entry->row.high = entry->row.limited ? min(entry->row.high, max) : max;
		entry->row.limited = true;
	}
	entry->hook = hook;
	/* A PDO that rewrote parameters could pull a service from under its own feet. */
	entry->row.rpdo = false;
	return entry;
}

struct canopen_entry *canopen_bind_required(struct canopen_binder *binder, u16 index, u8 sub,
					    u8 type, struct canopen_hook *hook)
{
	struct canopen_entry *entry = canopen_bind(binder, index, sub, type, hook);

	if (!entry)
		canopen_bind_refuse(binder, index, sub, "is missing, and CiA 301 requires it");
	return entry;
}

/* An entry that its service writes, whatever a dictionary says of it */
struct canopen_entry *canopen_bind_kept(struct canopen_binder *binder, u16 index, u8 sub, u8 type,
					struct canopen_hook *hook)
{
	struct canopen_entry *entry = canopen_bind(binder, index, sub, type, hook);

	if (entry) {
		entry->row.access = CANOPEN_ACCESS_RO;
		entry->row.kept = true;
		entry->row.initial = 0;
		entry->row.by_node_id = NULL;
	}
	return entry;
}

static void canopen_services_attach_senders(struct canopen_binder *binder)
{
	canopen_guarding_attach(binder);
	canopen_master_attach(binder);
	canopen_sdo_server_attach(binder);
	canopen_sdo_client_attach(binder);
	canopen_lss_attach(binder);
	canopen_tpdo_attach(binder);
}

/* Seals the dictionary, and gives its standard objects their behaviour. */
int canopen_services_attach(struct canopen_node *node, struct canopen_error *error)
{
	struct canopen_binder binder = { .node = node, .error = error };

	binder.err = canopen_od_seal(&node->od);
	node->stack = canopen_bind_service(&binder, sizeof(*node->stack), NULL);
	/* First, so that its boot-up message is the first frame. */
	canopen_heartbeat_attach(&binder);
	canopen_emcy_attach(&binder);
	canopen_emcy_consumer_attach(&binder);
	canopen_errors_attach(&binder);
	canopen_peers_attach(&binder);
	canopen_store_attach(&binder);
	canopen_sync_attach(&binder);
	canopen_time_attach(&binder);
	canopen_mpdo_attach(&binder);
	canopen_event_pdo_attach(&binder);
	canopen_rpdo_attach(&binder);
	if (!node->passive)
		canopen_services_attach_senders(&binder);
	/* Last, so that the others have heard of a new link before it boots the node. */
	canopen_nmt_attach(&binder);
	return binder.err;
}

/* Refuses bad defaults, and resets the node. It boots once its link carries frames. */
int canopen_services_power_on(struct canopen_node *node, struct canopen_error *error,
			      struct canopen_notes *notes)
{
	int err;

	canopen_node_lock(node);
	node->pending_id = node->id;
	/* A node that waits for LSS is checked as the first that it could become. */
	if (node->id == CANOPEN_NODE_ID_NONE)
		node->id = 1;
	err = canopen_power_on_check(node, error, notes);
	if (!err)
		canopen_nmt_command(node, CANOPEN_NMT_RESET_NODE);
	canopen_node_unlock(node);
	return err;
}
