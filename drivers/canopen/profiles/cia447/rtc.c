// SPDX-License-Identifier: GPL-2.0-only
/* CiA 447-3, 4.2.14: real time clock (RTC) */

#include "profiles/cia447/cia447.h"

static const struct canopen_row cia447_rtc_rows[] = {
	CIA447_VAR(0x60f0, U32, STATUS, "RTC date"),
	CIA447_VAR(0x60f1, U32, COMMAND, "Set RTC date"),
	CIA447_VAR(0x60f2, U32, STATUS, "RTC time"),
	CIA447_VAR(0x60f3, U32, COMMAND, "Set RTC time"),
	CIA447_VAR(0x60f4, U32, STATUS, "RTC type and status"),
	CIA447_VAR(0x60f5, TEXT, STATUS, "RTC time zone", CANOPEN_LIMITS(0, 6)),
};

const struct canopen_device cia447_rtc = {
	.name = "rtc",
	.rows = cia447_rtc_rows,
	.row_count = ARRAY_SIZE(cia447_rtc_rows),
};
