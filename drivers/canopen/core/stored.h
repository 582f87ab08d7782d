/* SPDX-License-Identifier: GPL-2.0-only */
/* A set of stored parameters: the values that resets give instead of the defaults. */
#ifndef CANOPEN_CORE_STORED_H
#define CANOPEN_CORE_STORED_H

#include "core/node.h"

/**
 * struct canopen_saved - an entry's stored value
 * @value: if @follows, only the bits that differ from the default
 * @present: there is one
 * @follows: it moves with the node-ID, as the default does
 */
struct canopen_saved {
	union canopen_value value;
	bool present;
	bool follows;
};

struct canopen_stored {
	u32 bit_rate;			/* these two by LSS; 0 if not stored */
	u8 node_id;
	struct canopen_saved values[];	/* by position in the dictionary */
};

struct canopen_stored *canopen_stored_alloc(const struct canopen_od *od);
void canopen_stored_free(const struct canopen_od *od, struct canopen_stored *stored);
void canopen_saved_forget(const struct canopen_entry *entry, struct canopen_saved *saved);
union canopen_value canopen_stored_value(const struct canopen_node *node, unsigned int position);

/* Parameters: what the bus can both read and write, but for process data and domains */
static inline bool canopen_entry_is_stored(const struct canopen_entry *entry)
{
	return entry->row.saved ||
	       (entry->row.access == CANOPEN_ACCESS_RW && !entry->row.transient &&
		entry->row.type != CANOPEN_TYPE_DOMAIN);
}

#endif
