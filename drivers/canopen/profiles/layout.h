/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A device describes itself once, as its provider has it. A sink makes of that what
 * the node needs: the device, a mirror of it, or only what its PDOs bring.
 */
#ifndef CANOPEN_PROFILES_LAYOUT_H
#define CANOPEN_PROFILES_LAYOUT_H

#include "profiles/profile.h"

#define CANOPEN_PREFIX_SIZE	24

struct canopen_sink {
	bool remote;	/* another node provides the device */
	void (*row)(struct canopen_layout *layout, const struct canopen_row *row);
	void (*pdo)(struct canopen_layout *layout, const struct canopen_pdo_defaults *pdo);
};

/**
 * struct canopen_marks - what tells a device from others
 * @index: of its first object
 * @member: which door, unit or the like it is; else 0
 * @probe: an object whose sub-index 1 only its producer can show, or 0
 * @code: what its producer has in the upper half of 1000h, or in 6000h
 * @code_mask: the bits of @code that count; 0 to go by @probe
 */
struct canopen_marks {
	u16 index;
	u8 member;
	u16 probe;
	u16 code;
	u16 code_mask;
};

/**
 * struct canopen_layout - a description under way
 * @plan: of the node
 * @unit: what is described; NULL for the node's own objects
 * @sink: takes it
 * @err: the first failure, which ends all adding
 * @prefix: for the names of the rows that follow; may be empty
 * @suffix: ends the device's name, if its options distinguish it
 * @marks: its first row and first TPDO, unless the device sets them
 * @shift: from the device's indices to the node's
 * @outer: optional; goes before @prefix
 * @head: opens the array or record whose members follow
 * @head_name: holds that object's name
 * @head_prefix: was in force for it
 */
struct canopen_layout {
	const struct canopen_plan *plan;
	const struct canopen_unit *unit;
	const struct canopen_sink *sink;
	int err;
	char prefix[CANOPEN_PREFIX_SIZE];
	char suffix[CANOPEN_PREFIX_SIZE];
	struct canopen_marks marks;
	int shift;
	const char *outer;
	struct canopen_row head;
	char head_name[64];
	char head_prefix[CANOPEN_PREFIX_SIZE];
};

extern const struct canopen_sink canopen_provider_sink;
extern const struct canopen_sink canopen_listener_sink;

void canopen_layout_init(struct canopen_layout *layout, const struct canopen_plan *plan,
			 const struct canopen_unit *unit, const struct canopen_sink *sink);
int canopen_layout_describe(struct canopen_layout *layout);

/* For a device */
void canopen_layout_add(struct canopen_layout *layout, const struct canopen_row *rows,
			unsigned int count);
void canopen_layout_add_pdo(struct canopen_layout *layout, const struct canopen_pdo_defaults *pdo);

/* For a sink */
struct canopen_entry *canopen_layout_put(struct canopen_layout *layout,
					 const struct canopen_row *row);
struct canopen_entry *canopen_layout_put_rpdo(struct canopen_layout *layout,
					      const struct canopen_pdo_defaults *tpdo, u16 index,
					      const struct canopen_pdo_rules *rules);

static inline struct canopen_od *canopen_layout_od(const struct canopen_layout *layout)
{
	return &layout->plan->node->od;
}

#endif
