// SPDX-License-Identifier: GPL-2.0-only
/* CiA 447-3, 4.2.21: roof bar sound */

#include "profiles/cia447/cia447.h"

static const struct canopen_coding cia447_siren_codes = {
	.words = (const struct canopen_word[]) {
		{ 0, "none" }, { 1, "din" }, { 2, "italy_police" }, { 3, "italy_ambulance" },
		{ 4, "italy_fire" }, { 5, "netherlands_2_tone" }, { 6, "netherlands_3_tone" },
		{ 7, "austria_vienna_rescue" }, { 8, "austria_rescue" }, { 9, "austria_police" },
		{ 10, "austria_fire" }, { 11, "austria_ambulance" }, { 12, "norway" },
		{ 13, "sweden" }, { 14, "denmark" }, { 15, "france_police" }, { 16, "france_fire" },
		{ 17, "france_gendarmerie" }, { 18, "france_umh" }, { 19, "france_ambulance" },
		{ 20, "piste" }, { 21, "great_britain_fire" }, { 22, "usa" }, {},
	},
	CANOPEN_NUMBERS(64, 0xfd),
};

static const struct canopen_coding cia447_additional_sound_command_codes = {
	.words = (const struct canopen_word[]) {
		{ 0, "none" }, { 1, "country_specific" }, { 2, "peak" }, { 3, "us_hi_lo" },
		{ 4, "us_yelp" }, { 5, "sweden_yelp" }, { 6, "wail" }, { 7, "air_horn" },
		{ 8, "cricket" }, {},
	},
	CANOPEN_NUMBERS(64, 0xfc),
};

static const struct canopen_coding cia447_additional_sound_codes = {
	.words = (const struct canopen_word[]) {
		{ 0, "none" }, { 1, "country_specific" }, { 2, "peak" }, { 3, "us_hi_lo" },
		{ 4, "us_yelp" }, { 5, "sweden_yelp" }, { 6, "wail" }, { 7, "air_horn" },
		{ 8, "cricket" }, {},
	},
	CANOPEN_NUMBERS(64, 0xfd),
};

static const struct canopen_coding cia447_land_city_codes = {
	.words = (const struct canopen_word[]) {
		{ 0, "land" }, { 1, "city" }, {},
	},
};

static const struct canopen_coding cia447_volume_command_codes = {
	CANOPEN_NUMBERS(0, 60),
	.scale = { .unit = "step", .step = 1, .offset = 1, .own_files = true },
};

static const struct canopen_coding cia447_volume_codes = {
	CANOPEN_NUMBERS(0, 61),
	.scale = { .unit = "step", .step = 1, .offset = 1, .own_files = true },
};

static const struct canopen_coding cia447_speaker_codes = {
	.words = (const struct canopen_word[]) {
		{ 0, "undefined" }, { 1, "ok" }, {},
	},
};

static const struct canopen_field cia447_6138[] = {
	{ "country_specific_sound", 0, 8, &cia447_siren_codes },
	{}
};

static const struct canopen_field cia447_613a_1[] = {
	{ "additional_sound", 0, 8, &cia447_additional_sound_command_codes },
	{ "sound_with_double_speed", 8, 2, &canopen_off_on_codes },
	{ "switch_city_land", 16, 2, &cia447_land_city_codes, CIA447_FIGURE },
	{ "sound_order_readiness", 18, 2, &canopen_off_on_codes, CIA447_FIGURE },
	{ "acoustic_test_operation", 20, 2, &canopen_off_on_codes, CIA447_FIGURE },
	{ "sound_volume_day_night", 22, 2, &cia447_day_night_codes, CIA447_FIGURE },
	{ "sound_volume", 24, 6, &cia447_volume_command_codes, CIA447_FIGURE },
	{ "velocity_dependent_volume_adjustment", 30, 2, &canopen_off_on_codes, CIA447_FIGURE },
	{}
};

static const struct canopen_field cia447_613a_2[] = {
	{ "audio_active_command", 0, 2, &canopen_off_on_codes },
	{}
};

static const struct canopen_field cia447_613b_1[] = {
	{ "additional_sound", 0, 8, &cia447_additional_sound_codes },
	{ "sound_with_double_speed", 8, 2, &canopen_off_on_codes },
	{ "sound_city_land", 16, 2, &cia447_land_city_codes },
	{ "sound_order_readiness", 18, 2, &canopen_off_on_codes },
	{ "acoustic_test_operation", 20, 2, &canopen_off_on_codes },
	{ "sound_volume_day_night", 22, 2, &cia447_day_night_codes },
	{ "sound_volume", 24, 6, &cia447_volume_codes },
	{ "velocity_dependent_volume_adjustment", 30, 2, &canopen_off_on_codes },
	{}
};

static const struct canopen_field cia447_613b_2[] = {
	{ "audio_active_status", 0, 2, &canopen_off_on_codes },
	{ "speaker", 2, 2, &cia447_speaker_codes },
	{ "roof_bar_sound_local_voltage", 4, 2, &cia447_voltage_codes },
	{}
};

static const struct canopen_row cia447_roof_bar_sound_rows[] = {
	CIA447_VAR(0x6138, U8, COMMAND, "Country-specific sound command roof bar",
		   .fields = cia447_6138),
	CIA447_VAR(0x6139, U8, STATUS, "Country-specific sound status roof bar",
		   .fields = cia447_6138),
	CANOPEN_ARRAY(0x613a, 2, "Sound command roof bar"),
	CIA447_SUB(0x613a, 1, U32, COMMAND, "Sound command 1", .fields = cia447_613a_1),
	CIA447_SUB(0x613a, 2, U32, COMMAND, "Sound command 2", .fields = cia447_613a_2),
	CANOPEN_ARRAY(0x613b, 2, "Sound status roof bar"),
	CIA447_SUB(0x613b, 1, U32, MAPPED, "Sound status 1", .fields = cia447_613b_1),
	CIA447_SUB(0x613b, 2, U32, MAPPED, "Sound status 2", .fields = cia447_613b_2),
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
