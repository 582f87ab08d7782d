// SPDX-License-Identifier: GPL-2.0-only
/* CiA 447-3, 4.2.20: roof bar light */

#include "profiles/cia447/cia447.h"

static const struct canopen_row cia447_roof_bar_light_rows[] = {
	CANOPEN_ARRAY(0x6130, 5, "Light commands roof bar"),
	CIA447_SUB(0x6130, 1, U32, COMMAND, "Light command 1"),
	CIA447_SUB(0x6130, 2, U32, COMMAND, "Light command 2"),
	CIA447_SUB(0x6130, 3, U32, COMMAND, "Light command 3"),
	CIA447_SUB(0x6130, 4, U32, COMMAND, "Light command 4"),
	CIA447_SUB(0x6130, 5, U32, COMMAND, "Light command 5"),
	CANOPEN_ARRAY(0x6131, 5, "Light status roof bar"),
	CIA447_SUB(0x6131, 1, U32, MAPPED, "Light status 1"),
	CIA447_SUB(0x6131, 2, U32, MAPPED, "Light status 2"),
	CIA447_SUB(0x6131, 3, U32, MAPPED, "Light status 3"),
	CIA447_SUB(0x6131, 4, U32, MAPPED, "Light status 4"),
	CIA447_SUB(0x6131, 5, U32, MAPPED, "Light status 5"),
};

static const struct canopen_pdo_defaults cia447_roof_bar_light_tpdos[] = {
	{ 0x1848, .mapping = { 0x61310120, 0x61310220 } },
	{ 0x1849, .mapping = { 0x61310320, 0x61310420 } },
	{ 0x184a, .mapping = { 0x61310520 } },
};

const struct canopen_device cia447_roof_bar_light = {
	.name = "roof_bar_light",
	.rows = cia447_roof_bar_light_rows,
	.row_count = ARRAY_SIZE(cia447_roof_bar_light_rows),
	.tpdos = cia447_roof_bar_light_tpdos,
	.tpdo_count = ARRAY_SIZE(cia447_roof_bar_light_tpdos),
};
