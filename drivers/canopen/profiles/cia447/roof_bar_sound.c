// SPDX-License-Identifier: GPL-2.0-only
/* CiA 447-3, 4.2.21: roof bar sound */

#include "profiles/cia447/cia447.h"

static const struct canopen_row cia447_roof_bar_sound_rows[] = {
	CIA447_VAR(0x6138, U8, COMMAND, "Country-specific sound command roof bar"),
	CIA447_VAR(0x6139, U8, STATUS, "Country-specific sound status roof bar"),
	CANOPEN_ARRAY(0x613a, 2, "Sound command roof bar"),
	CIA447_SUB(0x613a, 1, U32, COMMAND, "Sound command 1"),
	CIA447_SUB(0x613a, 2, U32, COMMAND, "Sound command 2"),
	CANOPEN_ARRAY(0x613b, 2, "Sound status roof bar"),
	CIA447_SUB(0x613b, 1, U32, MAPPED, "Sound status 1"),
	CIA447_SUB(0x613b, 2, U32, MAPPED, "Sound status 2"),
};

static const struct canopen_pdo_defaults cia447_roof_bar_sound_tpdos[] = {
	{ 0x184b, .mapping = { 0x613b0120, 0x613b0220 } },
};

const struct canopen_device cia447_roof_bar_sound = {
	.name = "roof_bar_sound",
	.rows = cia447_roof_bar_sound_rows,
	.row_count = ARRAY_SIZE(cia447_roof_bar_sound_rows),
	.tpdos = cia447_roof_bar_sound_tpdos,
	.tpdo_count = ARRAY_SIZE(cia447_roof_bar_sound_tpdos),
};
