/* SPDX-License-Identifier: GPL-2.0-only */
/* The lists in provides and consumes: devices, each with its options. */
#ifndef CANOPEN_PROFILES_UNIT_H
#define CANOPEN_PROFILES_UNIT_H

#include "profiles/profile.h"

const char *canopen_list_next(const char *item);
unsigned int canopen_list_count(const char *list);

void canopen_unit_default(struct canopen_unit *unit, const struct canopen_device *device);
int canopen_unit_init(struct canopen_unit *unit, const struct canopen_profile *profile,
		      const char *setting, const char *name, size_t len,
		      struct canopen_error *error);
int canopen_unit_set(struct canopen_unit *unit, const char *setting, const char *others,
		     const char *text, size_t len, struct canopen_error *error);
bool canopen_unit_same(const struct canopen_unit *a, const struct canopen_unit *b);

#endif
