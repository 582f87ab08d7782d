// SPDX-License-Identifier: GPL-2.0-only
/* CiA 447-3, 4.2.6: emergency fresh-air system */

#include "profiles/cia447/cia447.h"

static const struct canopen_row cia447_emergency_fresh_air_rows[] = {
	CIA447_VAR(0x606c, U8, MAPPED, "Emergency fresh-air system status"),
};

static const struct canopen_pdo_defaults cia447_emergency_fresh_air_tpdos[] = {
	{ 0x1843, .mapping = { 0x606c0008 } },
};

const struct canopen_device cia447_emergency_fresh_air = {
	.name = "emergency_fresh_air",
	.rows = cia447_emergency_fresh_air_rows,
	.row_count = ARRAY_SIZE(cia447_emergency_fresh_air_rows),
	.tpdos = cia447_emergency_fresh_air_tpdos,
	.tpdo_count = ARRAY_SIZE(cia447_emergency_fresh_air_tpdos),
};
