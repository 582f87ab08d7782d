/* SPDX-License-Identifier: GPL-2.0-only */
/* Why a configuration was refused, in words for the user. */
#ifndef CANOPEN_CORE_ERROR_H
#define CANOPEN_CORE_ERROR_H

#include <linux/kernel.h>

struct canopen_error {
	char text[640];
};

__printf(3, 4) int canopen_refuse(struct canopen_error *error, int code, const char *fmt, ...);
__printf(2, 3) void canopen_error_append(struct canopen_error *error, const char *fmt, ...);

/* What was passed over without refusing the whole: a line each, as many as fit a page */
struct canopen_notes {
	unsigned int more;
	size_t len;
	char text[4000];
};

__printf(2, 3) void canopen_note(struct canopen_notes *notes, const char *fmt, ...);

/* The user's own text goes into a message by %*pE, and with this length. */
static inline int canopen_quoted(size_t len)
{
	return min_t(size_t, len, 64);
}

#endif
