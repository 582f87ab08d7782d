// SPDX-License-Identifier: GPL-2.0-only
/* CiA 447-3, 4.2.18: radio */

#include "profiles/cia447/cia447.h"

static const struct canopen_row cia447_radio_rows[] = {
	CIA447_VAR(0x6115, U8, MAPPED, "Radio status"),
	CIA447_VAR(0x6116, U8, COMMAND, "Radio device command"),
	CIA447_VAR(0x6117, U8, MAPPED, "Radio device status"),
};

static const struct canopen_pdo_defaults cia447_radio_tpdos[] = {
	{ 0x1852, .mapping = { 0x61150008, 0x61170008 } },
};

const struct canopen_device cia447_radio = {
	.name = "radio",
	.rows = cia447_radio_rows,
	.row_count = ARRAY_SIZE(cia447_radio_rows),
	.tpdos = cia447_radio_tpdos,
	.tpdo_count = ARRAY_SIZE(cia447_radio_tpdos),
};
