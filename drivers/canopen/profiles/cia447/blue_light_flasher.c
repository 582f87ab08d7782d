// SPDX-License-Identifier: GPL-2.0-only
/* CiA 447-3, 4.2.22: vehicle "blue" light flasher module */

#include "profiles/cia447/cia447.h"

static const struct canopen_field cia447_6140[] = {
	{ "front_flasher_right", 0, 2, &canopen_off_on_codes },
	{ "front_flasher_left", 2, 2, &canopen_off_on_codes },
	{ "rear_flasher_right", 4, 2, &canopen_off_on_codes },
	{ "rear_flasher_left", 6, 2, &canopen_off_on_codes },
	{ "side_flasher_right", 8, 2, &canopen_off_on_codes },
	{ "side_flasher_left", 10, 2, &canopen_off_on_codes },
	{ "trunk_lid_flasher_right", 12, 2, &canopen_off_on_codes },
	{ "trunk_lid_flasher_left", 14, 2, &canopen_off_on_codes },
	{ "mirror_flasher_right", 16, 2, &canopen_off_on_codes },
	{ "mirror_flasher_left", 18, 2, &canopen_off_on_codes },
	{}
};

static const struct canopen_row cia447_blue_light_flasher_rows[] = {
	CIA447_VAR(0x6140, U32, COMMAND, "\"Blue\" light flasher command", .fields = cia447_6140),
	CIA447_VAR(0x6141, U32, MAPPED, "\"Blue\" light flasher status", .fields = cia447_6140),
};

static const struct canopen_pdo_defaults cia447_blue_light_flasher_tpdos[] = {
	{ 0x1841, .mapping = { 0x61410020 } },
};

const struct canopen_device cia447_blue_light_flasher = {
	.name = "blue_light_flasher",
	.rows = cia447_blue_light_flasher_rows,
	.row_count = ARRAY_SIZE(cia447_blue_light_flasher_rows),
	.tpdos = cia447_blue_light_flasher_tpdos,
	.tpdo_count = ARRAY_SIZE(cia447_blue_light_flasher_tpdos),
};
