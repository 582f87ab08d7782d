/* SPDX-License-Identifier: GPL-2.0-only */
/* The names that entries have in by-name/. */
#ifndef CANOPEN_CORE_NAME_H
#define CANOPEN_CORE_NAME_H

#include "core/od.h"

char *canopen_name_make(const char *prefix, const struct canopen_object *object,
			const struct canopen_row *row);
int canopen_name_separate(struct canopen_od *od);

#endif
