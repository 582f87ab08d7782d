/* SPDX-License-Identifier: GPL-2.0-only */
/* CRC-16/XMODEM. The kernel has it as crc_itu_t(), but a DKMS build cannot select that. */
#ifndef CANOPEN_CORE_CRC_H
#define CANOPEN_CORE_CRC_H

#include <linux/types.h>

static inline u16 canopen_crc(u16 crc, const u8 *bytes, size_t size)
{
	while (size--) {
		u8 x = crc >> 8 ^ *bytes++;

		/* x^16 + x^12 + x^5 + 1, a byte at a time */
		x ^= x >> 4;
		crc = crc << 8 ^ x << 12 ^ x << 5 ^ x;
	}
	return crc;
}

#endif
