/* SPDX-License-Identifier: GPL-2.0-only */
/* Profiles (profile.c), and a node built from its settings (build.c). */
#ifndef CANOPEN_PROFILES_PROFILE_H
#define CANOPEN_PROFILES_PROFILE_H

#include "core/field.h"
#include "profiles/settings.h"
#include "services/objects.h"
#include "services/services.h"

/**
 * struct canopen_device - a virtual device
 * @name: in the provides setting
 * @rows: its entries
 * @row_count: how many
 * @tpdos: the PDOs that it sends
 * @tpdo_count: how many
 * @node_id: the only one at which it may be provided, or 0
 * @sequence: index of the counter that moves with its counted entries, or 0
 * @attach: optional; gives a node that provides it what its table cannot say
 */
struct canopen_device {
	const char *name;
	const struct canopen_row *rows;
	unsigned int row_count;
	const struct canopen_pdo_defaults *tpdos;
	unsigned int tpdo_count;
	u8 node_id;
	u16 sequence;
	void (*attach)(struct canopen_binder *binder);
};

/**
 * struct canopen_profile - an application profile
 * @name: in the profile setting
 * @device_type: 1000h
 * @max_node_id: the highest that it allows
 * @devices: its virtual devices, up to a NULL
 * @tpdo_rules: for their PDOs
 * @span: how many indices from 6000h on its devices use
 * @populate: optional; adds what each of its nodes has, whatever it provides
 */
struct canopen_profile {
	const char *name;
	u32 device_type;
	u8 max_node_id;
	const struct canopen_device *const *devices;
	const struct canopen_pdo_rules *tpdo_rules;
	u16 span;
	int (*populate)(struct canopen_od *od);
};

extern const struct canopen_profile canopen_cia301;
extern const struct canopen_profile canopen_cia447;

const struct canopen_profile *canopen_profile_find(const char *name, size_t len,
						   struct canopen_error *error);
int canopen_profile_populate(struct canopen_node *node, const struct canopen_settings *settings,
			     struct canopen_error *error);
const struct canopen_device *canopen_device_find(const struct canopen_profile *profile,
						 const char *setting, const char *name, size_t len,
						 struct canopen_error *error);
const char *canopen_list_next(const char *item);
void canopen_profile_attach(struct canopen_binder *binder, const struct canopen_settings *settings);

void canopen_sequence_attach(struct canopen_binder *binder, const struct canopen_device *device);
void canopen_mailbox_attach(struct canopen_binder *binder, struct canopen_entry *entry);

int canopen_node_build(struct canopen_node *node, const struct canopen_settings *settings,
		       struct canopen_error *error, struct canopen_notes *notes);

#endif
