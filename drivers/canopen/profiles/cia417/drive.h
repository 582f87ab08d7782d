/* SPDX-License-Identifier: GPL-2.0-only */
/* What the drive and its controller share. Bits and modes are CiA 402's, as recalled. */
#ifndef CANOPEN_PROFILES_CIA417_DRIVE_H
#define CANOPEN_PROFILES_CIA417_DRIVE_H

#include "profiles/cia417/cia417.h"

#define CIA417_QUANTITY(bits, unit, decimals, ...)				\
	CANOPEN_WHOLE(NULL, bits, CANOPEN_NUMBERS(0, U##bits##_MAX),		\
		      CANOPEN_SCALE(unit, 1, decimals, __VA_ARGS__))

#define CIA417_BYTE_DUMMY \
	CANOPEN_VAR(0x67fe, UNSIGNED8, CONST, "Byte dummy", .tpdo = true, .initial = 0xff)

extern const struct canopen_coding cia417_quick_stop_codes;
extern const struct canopen_field cia417_drive_mode[];
extern const struct canopen_field cia417_drive_position[];
extern const struct canopen_field cia417_drive_speed[];
extern const struct canopen_field cia417_drive_velocity[];

#endif
