// SPDX-License-Identifier: GPL-2.0-only
/* CiA 447-3, 4.2.20: roof bar light */

#include "profiles/cia447/cia447.h"

static const struct canopen_coding cia447_swing_sideways_codes = {
	.words = (const struct canopen_word[]) {
		{ 0, "stop" }, { 1, "right" }, { 2, "left" }, {},
	},
};

static const struct canopen_coding cia447_swing_vertically_codes = {
	.words = (const struct canopen_word[]) {
		{ 0, "stop" }, { 1, "up" }, { 2, "down" }, {},
	},
};

static const struct canopen_coding cia447_lamp_position_codes = {
	.words = (const struct canopen_word[]) {
		{ 0, "position_1" }, { 1, "position_2" }, { 2, "position_3" }, {},
	},
};

static const struct canopen_field cia447_6130_1[] = {
	{ "main_light_beacon_1", 0, 2, &canopen_off_on_codes },
	{ "main_light_beacon_2", 2, 2, &canopen_off_on_codes },
	{ "additional_light_beacon_1", 4, 2, &canopen_off_on_codes },
	{ "additional_light_beacon_2", 6, 2, &canopen_off_on_codes },
	{ "additional_light_beacon_3", 8, 2, &canopen_off_on_codes },
	{ "additional_light_beacon_4", 10, 2, &canopen_off_on_codes },
	{ "high_distance_flasher_1", 12, 2, &canopen_off_on_codes },
	{ "high_distance_flasher_2", 14, 2, &canopen_off_on_codes },
	{ "front_flasher_1", 16, 2, &canopen_off_on_codes },
	{ "front_flasher_2", 18, 2, &canopen_off_on_codes },
	{ "alley_light_right_1", 20, 2, &canopen_off_on_codes },
	{ "alley_light_left_1", 22, 2, &canopen_off_on_codes },
	{ "working_light_front_1", 24, 2, &canopen_off_on_codes },
	{ "working_light_rear_1", 26, 2, &canopen_off_on_codes },
	{ "rear_flasher_1", 28, 2, &canopen_off_on_codes },
	{ "rear_flasher_2", 30, 2, &canopen_off_on_codes },
	{}
};

static const struct canopen_field cia447_6130_2[] = {
	{ "main_light_beacon_3", 0, 2, &canopen_off_on_codes, CIA447_FIGURE },
	{ "main_light_beacon_4", 2, 2, &canopen_off_on_codes, CIA447_FIGURE },
	{ "additional_light_beacon_5", 4, 2, &canopen_off_on_codes, CIA447_FIGURE },
	{ "additional_light_beacon_6", 6, 2, &canopen_off_on_codes, CIA447_FIGURE },
	{ "additional_light_beacon_7", 8, 2, &canopen_off_on_codes, CIA447_FIGURE },
	{ "additional_light_beacon_8", 10, 2, &canopen_off_on_codes, CIA447_FIGURE },
	{ "high_distance_flasher_3", 12, 2, &canopen_off_on_codes, CIA447_FIGURE },
	{ "high_distance_flasher_4", 14, 2, &canopen_off_on_codes, CIA447_FIGURE },
	{ "front_flasher_3", 16, 2, &canopen_off_on_codes, CIA447_FIGURE },
	{ "front_flasher_4", 18, 2, &canopen_off_on_codes, CIA447_FIGURE },
	{ "alley_light_right_2", 20, 2, &canopen_off_on_codes, CIA447_FIGURE },
	{ "alley_light_left_2", 22, 2, &canopen_off_on_codes, CIA447_FIGURE },
	{ "working_light_front_2", 24, 2, &canopen_off_on_codes, CIA447_FIGURE },
	{ "working_light_rear_2", 26, 2, &canopen_off_on_codes, CIA447_FIGURE },
	{ "rear_flasher_3", 28, 2, &canopen_off_on_codes, CIA447_FIGURE },
	{ "rear_flasher_4", 30, 2, &canopen_off_on_codes, CIA447_FIGURE },
	{}
};

static const struct canopen_field cia447_6130_3[] = {
	{ "direction_indicator_1", 0, 2, &canopen_off_on_codes, CIA447_FIGURE },
	{ "direction_indicator_2", 2, 2, &canopen_off_on_codes, CIA447_FIGURE },
	{ "direction_indicator_3", 4, 2, &canopen_off_on_codes, CIA447_FIGURE },
	{ "direction_indicator_4", 6, 2, &canopen_off_on_codes, CIA447_FIGURE },
	{ "rear_warning_flasher_1", 8, 2, &canopen_off_on_codes, CIA447_FIGURE },
	{ "rear_warning_flasher_2", 10, 2, &canopen_off_on_codes, CIA447_FIGURE },
	{ "rear_warning_flasher_3", 12, 2, &canopen_off_on_codes, CIA447_FIGURE },
	{ "rear_warning_flasher_4", 14, 2, &canopen_off_on_codes, CIA447_FIGURE },
	{ "rear_warning_flasher_5", 16, 2, &canopen_off_on_codes },
	{ "rear_warning_flasher_6", 18, 2, &canopen_off_on_codes },
	{ "rear_warning_flasher_7", 20, 2, &canopen_off_on_codes },
	{ "rear_warning_flasher_8", 22, 2, &canopen_off_on_codes },
	{ "search_lamp", 24, 2, &canopen_off_on_codes },
	{ "swing_search_lamp_right_left", 26, 2, &cia447_swing_sideways_codes },
	{ "swing_search_lamp_up_down", 28, 2, &cia447_swing_vertically_codes },
	{ "search_lamp_position", 30, 2, &cia447_lamp_position_codes },
	{}
};

static const struct canopen_field cia447_6130_4[] = {
	{ "additional_light_beacon_9", 0, 2, &canopen_off_on_codes },
	{ "additional_light_beacon_10", 2, 2, &canopen_off_on_codes },
	{ "additional_light_beacon_11", 4, 2, &canopen_off_on_codes },
	{ "additional_light_beacon_12", 6, 2, &canopen_off_on_codes },
	{ "additional_light_beacon_13", 8, 2, &canopen_off_on_codes },
	{ "additional_light_beacon_14", 10, 2, &canopen_off_on_codes },
	{ "additional_light_beacon_15", 12, 2, &canopen_off_on_codes },
	{ "additional_light_beacon_16", 14, 2, &canopen_off_on_codes },
	{ "reserve_light_1", 16, 2, &canopen_off_on_codes },
	{ "reserve_light_2", 18, 2, &canopen_off_on_codes },
	{ "reserve_light_3", 20, 2, &canopen_off_on_codes },
	{ "reserve_light_4", 22, 2, &canopen_off_on_codes },
	{ "reserve_light_5", 24, 2, &canopen_off_on_codes },
	{ "reserve_light_6", 26, 2, &canopen_off_on_codes },
	{ "reserve_light_7", 28, 2, &canopen_off_on_codes },
	{}
};

static const struct canopen_field cia447_6130_5[] = {
	{ "additional_function_1", 0, 2, &canopen_off_on_codes },
	{ "additional_function_2", 2, 2, &canopen_off_on_codes },
	{ "additional_function_3", 4, 2, &canopen_off_on_codes },
	{ "additional_function_4", 6, 2, &canopen_off_on_codes },
	{ "additional_function_5", 8, 2, &canopen_off_on_codes },
	{ "additional_function_6", 10, 2, &canopen_off_on_codes },
	{ "additional_function_7", 12, 2, &canopen_off_on_codes },
	{ "additional_function_8", 14, 2, &canopen_off_on_codes },
	{ "additional_function_9", 16, 2, &canopen_off_on_codes },
	{ "additional_function_10", 18, 2, &canopen_off_on_codes },
	{ "additional_function_11", 20, 2, &canopen_off_on_codes },
	{ "additional_function_12", 22, 2, &canopen_off_on_codes },
	{ "additional_function_13", 24, 2, &canopen_off_on_codes },
	{ "additional_function_14", 26, 2, &canopen_off_on_codes },
	{ "additional_function_15", 28, 2, &canopen_off_on_codes },
	{ "additional_function_16", 30, 2, &canopen_off_on_codes },
	{}
};

static const struct canopen_field cia447_6131_4[] = {
	{ "additional_light_beacon_9", 0, 2, &canopen_off_on_codes },
	{ "additional_light_beacon_10", 2, 2, &canopen_off_on_codes },
	{ "additional_light_beacon_11", 4, 2, &canopen_off_on_codes },
	{ "additional_light_beacon_12", 6, 2, &canopen_off_on_codes },
	{ "additional_light_beacon_13", 8, 2, &canopen_off_on_codes },
	{ "additional_light_beacon_14", 10, 2, &canopen_off_on_codes },
	{ "additional_light_beacon_15", 12, 2, &canopen_off_on_codes },
	{ "additional_light_beacon_16", 14, 2, &canopen_off_on_codes },
	{ "reserve_light_1", 16, 2, &canopen_off_on_codes },
	{ "reserve_light_2", 18, 2, &canopen_off_on_codes },
	{ "reserve_light_3", 20, 2, &canopen_off_on_codes },
	{ "reserve_light_4", 22, 2, &canopen_off_on_codes },
	{ "reserve_light_5", 24, 2, &canopen_off_on_codes },
	{ "reserve_light_6", 26, 2, &canopen_off_on_codes },
	{ "reserve_light_7", 28, 2, &canopen_off_on_codes },
	{ "roof_bar_light_local_voltage", 30, 2, &cia447_voltage_codes },
	{}
};

static const struct canopen_row cia447_roof_bar_light_rows[] = {
	CANOPEN_ARRAY(0x6130, 5, "Light commands roof bar"),
	CIA447_SUB(0x6130, 1, U32, COMMAND, "Light command 1", .fields = cia447_6130_1),
	CIA447_SUB(0x6130, 2, U32, COMMAND, "Light command 2", .fields = cia447_6130_2),
	CIA447_SUB(0x6130, 3, U32, COMMAND, "Light command 3", .fields = cia447_6130_3),
	CIA447_SUB(0x6130, 4, U32, COMMAND, "Light command 4", .fields = cia447_6130_4),
	CIA447_SUB(0x6130, 5, U32, COMMAND, "Light command 5", .fields = cia447_6130_5),
	CANOPEN_ARRAY(0x6131, 5, "Light status roof bar"),
	CIA447_SUB(0x6131, 1, U32, MAPPED, "Light status 1", .fields = cia447_6130_1),
	CIA447_SUB(0x6131, 2, U32, MAPPED, "Light status 2", .fields = cia447_6130_2),
	CIA447_SUB(0x6131, 3, U32, MAPPED, "Light status 3", .fields = cia447_6130_3),
	CIA447_SUB(0x6131, 4, U32, MAPPED, "Light status 4", .fields = cia447_6131_4),
	CIA447_SUB(0x6131, 5, U32, MAPPED, "Light status 5", .fields = cia447_6130_5),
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
