// SPDX-License-Identifier: GPL-2.0-only
/* CiA 447-3, 4.2.10: GPS */

#include "profiles/cia447/cia447.h"

static const struct canopen_coding cia447_year_codes = {
	CANOPEN_NUMBERS(0, 0xfffd),
};

static const struct canopen_coding cia447_month_codes = {
	CANOPEN_NUMBERS(1, 12),
};

static const struct canopen_coding cia447_day_codes = {
	CANOPEN_NUMBERS(1, 31),
};

static const struct canopen_coding cia447_satellites_codes = {
	CANOPEN_NUMBERS(0, 13),
};

static const struct canopen_coding cia447_dilution_codes = {
	CANOPEN_NUMBERS(0, 80),
};

static const struct canopen_coding cia447_fix_codes = {
	.words = (const struct canopen_word[]) {
		{ 0, "none" }, { 1, "2d" }, { 2, "3d" }, {},
	},
};

static const struct canopen_coding cia447_heading_codes = {
	CANOPEN_NUMBERS(0, 0xe0f),
	.scale = { .unit = "deg", .step = 1, .decimals = 1 },
};

static const struct canopen_field cia447_60b0_1[] = {
	{ NULL, 0, 32, &cia447_latitude_codes },
	{}
};

static const struct canopen_field cia447_60b0_2[] = {
	{ NULL, 0, 32, &cia447_longitude_codes },
	{}
};

static const struct canopen_field cia447_60b1[] = {
	{ "visible_satellites", 0, 4, &cia447_satellites_codes },
	{ "tracked_satellites", 4, 4, &cia447_satellites_codes },
	{}
};

static const struct canopen_field cia447_60b2[] = {
	{ "vertical_dilution_of_precision", 0, 8, &cia447_dilution_codes },
	{ "horizontal_dilution_of_precision", 8, 8, &cia447_dilution_codes },
	{ "position_dilution_of_precision", 16, 8, &cia447_dilution_codes },
	{ "gps_fix", 24, 4, &cia447_fix_codes },
	{}
};

static const struct canopen_field cia447_60b3[] = {
	{ "gps_date_year", 0, 16, &cia447_year_codes },
	{ "gps_date_month", 16, 4, &cia447_month_codes },
	{ "gps_date_day", 20, 6, &cia447_day_codes },
	{}
};

static const struct canopen_field cia447_60b4[] = {
	{ "gps_utc_hour", 0, 5, &cia447_hour_codes },
	{ "gps_utc_minute", 5, 6, &cia447_minute_codes },
	{ "gps_utc_second", 11, 13, &cia447_second_codes },
	{}
};

static const struct canopen_field cia447_60b5_1[] = {
	{ "gps_velocity", 0, 16, &cia447_number16_codes },
	{}
};

static const struct canopen_field cia447_60b5_2[] = {
	{ NULL, 0, 16, &cia447_heading_codes },
	{}
};

static const struct canopen_field cia447_60b6[] = {
	{ "gps_altitude", 0, 16, &cia447_number16_codes },
	{}
};

static const struct canopen_row cia447_gps_rows[] = {
	CANOPEN_ARRAY(0x60b0, 2, "GPS current position"),
	CIA447_SUB(0x60b0, 1, U32, MAPPED, "Position latitude", .fields = cia447_60b0_1),
	CIA447_SUB(0x60b0, 2, U32, MAPPED, "Position longitude", .fields = cia447_60b0_2),
	CIA447_VAR(0x60b1, U8, STATUS, "GPS satellites", .fields = cia447_60b1),
	CIA447_VAR(0x60b2, U32, STATUS, "GPS status", .fields = cia447_60b2),
	CIA447_VAR(0x60b3, U32, STATUS, "GPS date", .fields = cia447_60b3),
	CIA447_VAR(0x60b4, U24, STATUS, "GPS UTC time", .fields = cia447_60b4),
	CANOPEN_ARRAY(0x60b5, 2, "GPS velocity and heading"),
	CIA447_SUB(0x60b5, 1, U16, STATUS, "GPS velocity", .fields = cia447_60b5_1),
	CIA447_SUB(0x60b5, 2, U16, STATUS, "GPS heading", .fields = cia447_60b5_2),
	CIA447_VAR(0x60b6, U16, STATUS, "GPS altitude", .fields = cia447_60b6),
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
