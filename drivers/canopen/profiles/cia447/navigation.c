// SPDX-License-Identifier: GPL-2.0-only
/* CiA 447-3, 4.2.11: navigation system */

#include "profiles/cia447/cia447.h"

static const struct canopen_row cia447_navigation_rows[] = {
	CIA447_VAR(0x60c0, U16, STATUS, "Distance to selected destination"),
	CANOPEN_ARRAY(0x60c1, 2, "Position description request"),
	CIA447_SUB(0x60c1, 1, U32, COMMAND, "Position latitude"),
	CIA447_SUB(0x60c1, 2, U32, COMMAND, "Position longitude"),
	CANOPEN_ARRAY(0x60c2, 3, "Position description"),
	CIA447_SUB(0x60c2, 1, TEXT, STATUS, "City"),
	CIA447_SUB(0x60c2, 2, TEXT, STATUS, "Street"),
	CIA447_SUB(0x60c2, 3, TEXT, STATUS, "Country"),
	CANOPEN_RECORD(0x60c3, 3, "Start route guidance"),
	CIA447_SUB(0x60c3, 1, U32, COMMAND, "Position latitude"),
	CIA447_SUB(0x60c3, 2, U32, COMMAND, "Position longitude"),
	CIA447_SUB(0x60c3, 3, U8, COMMAND, "Start guidance"),
	CIA447_VAR(0x60c4, U8, COMMAND, "Current position request"),
	CANOPEN_ARRAY(0x60c5, 3, "Current position"),
	CIA447_SUB(0x60c5, 1, TEXT, STATUS, "City"),
	CIA447_SUB(0x60c5, 2, TEXT, STATUS, "Street"),
	CIA447_SUB(0x60c5, 3, TEXT, STATUS, "Country"),
};

const struct canopen_device cia447_navigation = {
	.name = "navigation",
	.rows = cia447_navigation_rows,
	.row_count = ARRAY_SIZE(cia447_navigation_rows),
};
