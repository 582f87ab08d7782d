// SPDX-License-Identifier: GPL-2.0-only
/* CiA 447-3, 4.2.18: radio */

#include "profiles/cia447/cia447.h"

static const struct canopen_field cia447_6115[] = {
	{ "radio_error_1", 0, 2, &canopen_no_yes_codes },
	{ "radio_power_off_detected", 2, 2, &canopen_no_yes_codes },
	{}
};

static const struct canopen_field cia447_6116[] = {
	{ "radio_power", 0, 2, &canopen_off_on_codes },
	{ "push_to_talk", 2, 2, &canopen_off_on_codes },
	{}
};

static const struct canopen_field cia447_6117[] = {
	{ "radio_power", 0, 2, &canopen_off_on_codes },
	{ "transmit_push_to_talk", 2, 2, &canopen_off_on_codes },
	{}
};

static const struct canopen_row cia447_radio_rows[] = {
	CIA447_VAR(0x6115, U8, MAPPED, "Radio status", .fields = cia447_6115),
	CIA447_VAR(0x6116, U8, COMMAND, "Radio device command", .fields = cia447_6116),
	CIA447_VAR(0x6117, U8, MAPPED, "Radio device status", .fields = cia447_6117),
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
