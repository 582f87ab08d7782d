// SPDX-License-Identifier: GPL-2.0-only
/* CiA 447-3, 4.2.10: GPS */

#include "profiles/cia447/cia447.h"

static const struct canopen_row cia447_gps_rows[] = {
	CANOPEN_ARRAY(0x60b0, 2, "GPS current position"),
	CIA447_SUB(0x60b0, 1, U32, MAPPED, "Position latitude"),
	CIA447_SUB(0x60b0, 2, U32, MAPPED, "Position longitude"),
	CIA447_VAR(0x60b1, U8, STATUS, "GPS satellites"),
	CIA447_VAR(0x60b2, U32, STATUS, "GPS status"),
	CIA447_VAR(0x60b3, U32, STATUS, "GPS date"),
	CIA447_VAR(0x60b4, U24, STATUS, "GPS UTC time"),
	CANOPEN_ARRAY(0x60b5, 2, "GPS velocity and heading"),
	CIA447_SUB(0x60b5, 1, U16, STATUS, "GPS velocity"),
	CIA447_SUB(0x60b5, 2, U16, STATUS, "GPS heading"),
	CIA447_VAR(0x60b6, U16, STATUS, "GPS altitude"),
};

static const struct canopen_pdo_defaults cia447_gps_tpdos[] = {
	{ 0x1845, .mapping = { 0x60b00120, 0x60b00220 }, .inhibit = 10000 },
};

const struct canopen_device cia447_gps = {
	.name = "gps",
	.rows = cia447_gps_rows,
	.row_count = ARRAY_SIZE(cia447_gps_rows),
	.tpdos = cia447_gps_tpdos,
	.tpdo_count = ARRAY_SIZE(cia447_gps_tpdos),
};
