// SPDX-License-Identifier: GPL-2.0-only
/* CiA 447-3, 4.2.23: radio hand-free conversation */

#include "profiles/cia447/cia447.h"

static const struct canopen_field cia447_6150[] = {
	{ "radio_hand_free_key", 0, 2, &cia447_key_codes },
	{}
};

static const struct canopen_field cia447_6151[] = {
	{ "indication_led", 0, 2, &canopen_off_on_codes },
	{ "audio_mute", 2, 2, &canopen_off_on_codes },
	{}
};

static const struct canopen_row cia447_radio_hands_free_rows[] = {
	CIA447_VAR(0x6150, U8, MAPPED, "Radio hand-free status", .fields = cia447_6150),
	CIA447_VAR(0x6151, U8, COMMAND, "Radio hand-free command", .fields = cia447_6151),
};

static const struct canopen_pdo_defaults cia447_radio_hands_free_tpdos[] = {
	{ 0x1840, .mapping = { 0x61500008 } },
};

const struct canopen_device cia447_radio_hands_free = {
	.name = "radio_hands_free",
	.rows = cia447_radio_hands_free_rows,
	.row_count = ARRAY_SIZE(cia447_radio_hands_free_rows),
	.tpdos = cia447_radio_hands_free_tpdos,
	.tpdo_count = ARRAY_SIZE(cia447_radio_hands_free_tpdos),
};
