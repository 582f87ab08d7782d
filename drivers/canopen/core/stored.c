// SPDX-License-Identifier: GPL-2.0-only
#include <linux/mm.h>
#include <linux/slab.h>

#include "core/stored.h"
#include "core/value.h"

struct canopen_stored *canopen_stored_alloc(const struct canopen_od *od)
{
	struct canopen_stored *stored;

	return kvzalloc(struct_size(stored, values, od->count), GFP_KERNEL);
}

void canopen_saved_forget(const struct canopen_entry *entry, struct canopen_saved *saved)
{
	canopen_value_put(entry, saved->value);
	memset(saved, 0, sizeof(*saved));
}

void canopen_stored_free(const struct canopen_od *od, struct canopen_stored *stored)
{
	unsigned int i;

	for (i = 0; stored && i < od->count; i++)
		canopen_saved_forget(od->entries[i], &stored->values[i]);
	kvfree(stored);
}

/* The power-on value of an entry */
union canopen_value canopen_stored_value(const struct canopen_node *node, unsigned int position)
{
	const struct canopen_saved *saved = node->stored ? &node->stored->values[position] : NULL;
	union canopen_value value = canopen_entry_initial(node->od.entries[position], node->id);

	if (!saved || !saved->present)
		return value;
	if (!saved->follows)
		return saved->value;
	value.number ^= saved->value.number;
	return value;
}
