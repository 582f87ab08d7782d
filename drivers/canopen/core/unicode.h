/* SPDX-License-Identifier: GPL-2.0-only */
/* UTF-8 and UTF-16LE, a character at a time. The kernel's own need CONFIG_NLS. */
#ifndef CANOPEN_CORE_UNICODE_H
#define CANOPEN_CORE_UNICODE_H

#include <linux/types.h>

/* The decoders return how many bytes they took, 0 if those are no character. */
unsigned int canopen_utf8_get(const u8 *bytes, size_t size, u32 *c);
unsigned int canopen_utf16_get(const u8 *bytes, size_t size, u32 *c);

/* The encoders write up to 4 bytes and return how many. */
unsigned int canopen_utf8_put(u8 *bytes, u32 c);
unsigned int canopen_utf16_put(u8 *bytes, u32 c);

int canopen_utf8_count(const u8 *bytes, size_t size);

#endif
