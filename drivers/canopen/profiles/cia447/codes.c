// SPDX-License-Identifier: GPL-2.0-only
/* CiA 447-3: the codes that several devices use */

#include "profiles/cia447/cia447.h"

const struct canopen_coding cia447_inactive_active_codes = {
	.words = (const struct canopen_word[]) {
		{ 0, "inactive" }, { 1, "active" }, {},
	},
};

const struct canopen_coding cia447_unix_time_codes = {
	CANOPEN_NUMBERS(0, 0xfffffffd),
	.scale = { .unit = "s", .step = 1 },
};

const struct canopen_coding cia447_latitude_codes = {
	CANOPEN_NUMBERS(0, 0x6b49d200),
	.scale = { .unit = "deg", .step = 1, .decimals = 7, .fold = 0x35a4e900 },
	.always_implemented = true,
};

const struct canopen_coding cia447_longitude_codes = {
	CANOPEN_NUMBERS(0, 0xd693a400),
	.scale = { .unit = "deg", .step = 1, .decimals = 7, .fold = 0x6b49d200 },
	.always_implemented = true,
};

const struct canopen_coding cia447_character_codes = {
	.words = (const struct canopen_word[]) {
		{ 0, "none" }, {},
	},
	CANOPEN_NUMBERS(32, 126),
};

const struct canopen_coding cia447_hour_codes = {
	CANOPEN_NUMBERS(0, 23),
	.always_implemented = true,
};

const struct canopen_coding cia447_minute_codes = {
	CANOPEN_NUMBERS(0, 59),
	.always_implemented = true,
};

const struct canopen_coding cia447_second_codes = {
	CANOPEN_NUMBERS(0, 0x176f),
	.scale = { .unit = "s", .step = 1, .decimals = 2, .own_files = true },
	.always_implemented = true,
};

const struct canopen_coding cia447_voltage_codes = {
	.words = (const struct canopen_word[]) {
		{ 0, "ok" }, { 1, "undervoltage" }, { 2, "overvoltage" }, {},
	},
};

const struct canopen_coding cia447_day_night_codes = {
	.words = (const struct canopen_word[]) {
		{ 0, "day" }, { 1, "night" }, {},
	},
};

const struct canopen_coding cia447_key_codes = {
	.words = (const struct canopen_word[]) {
		{ 0, "released" }, { 1, "pressed" }, {},
	},
};

const struct canopen_coding cia447_number16_codes = {
	CANOPEN_NUMBERS(0, 0xfffd),
};

const struct canopen_coding cia447_number8_codes = {
	CANOPEN_NUMBERS(0, 0xfd),
};

const struct canopen_coding cia447_validity_codes = {
	.words = (const struct canopen_word[]) {
		{ 0, "invalid" }, { 1, "valid" }, {},
	},
};
