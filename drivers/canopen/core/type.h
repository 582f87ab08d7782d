/* SPDX-License-Identifier: GPL-2.0-only */
/* The basic data types of CiA 301. A number is kept as its bits, zero-extended. */
#ifndef CANOPEN_CORE_TYPE_H
#define CANOPEN_CORE_TYPE_H

#include <linux/bits.h>
#include <linux/types.h>
#include <uapi/linux/canopen.h>

enum canopen_kind {
	CANOPEN_KIND_NONE,
	CANOPEN_KIND_UNSIGNED,
	CANOPEN_KIND_SIGNED,
	CANOPEN_KIND_REAL,
	CANOPEN_KIND_BYTES,
};

enum canopen_kind canopen_type_kind(u8 type);
unsigned int canopen_type_bits(u8 type);
int canopen_type_compare(u8 type, u64 a, u64 b);

static inline u64 canopen_mask(unsigned int bits)
{
	return bits ? GENMASK_ULL(bits - 1, 0) : 0;
}

/* Wire order is little-endian, in any width up to 8 bytes. */
static inline u64 canopen_get_le(const u8 *bytes, unsigned int size)
{
	u64 number = 0;

	while (size--)
		number = number << 8 | bytes[size];
	return number;
}

static inline void canopen_put_le(u8 *bytes, unsigned int size, u64 number)
{
	for (; size--; number >>= 8)
		*bytes++ = number;
}

#endif
