// SPDX-License-Identifier: GPL-2.0-only
#include "services/nmt.h"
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
	if (canopen_type_bits(entry->row.type) > canopen_type_bits(type)) {
		entry->row.high = entry->row.limited ? min(entry->row.high, max) : max;
		entry->row.limited = true;
	}
	entry->hook = hook;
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

/* Seals the dictionary and powers the node on. It boots once its link carries frames. */
int canopen_services_attach(struct canopen_node *node, struct canopen_error *error)
{
	struct canopen_binder binder = { .node = node, .error = error };

	binder.err = canopen_od_seal(&node->od);
	canopen_heartbeat_attach(&binder);
	canopen_sdo_server_attach(&binder);
	canopen_tpdo_attach(&binder);
	canopen_rpdo_attach(&binder);
	/* Last, so that the others have heard of a new link before it boots the node. */
	canopen_nmt_attach(&binder);
	if (binder.err)
		return binder.err;

	canopen_node_lock(node);
	canopen_nmt_command(node, CANOPEN_NMT_RESET_NODE);
	canopen_node_unlock(node);
	return 0;
}
