// SPDX-License-Identifier: GPL-2.0-only
/* CiA 447-3, 4.2.6: emergency fresh-air system */

#include "profiles/cia447/cia447.h"

static const struct canopen_coding cia447_fresh_air_codes = {
	.words = (const struct canopen_word[]) {
		{ 0, "deactivated" }, { 1, "standby" }, { 2, "standby_limited" },
		{ 3, "standby_without_sensors" }, { 4, "initialization" }, { 5, "manual_started" },
		{ 6, "manual_activated" }, { 7, "automatic_activated" }, {},
	},
};

static const struct canopen_field cia447_606c[] = {
	{ "emergency_fresh_air_system_status", 0, 4, &cia447_fresh_air_codes },
	{}
};

static const struct canopen_row cia447_emergency_fresh_air_rows[] = {
	CIA447_VAR(0x606c, U8, MAPPED, "Emergency fresh-air system status", .fields = cia447_606c),
};

static const struct canopen_pdo_defaults cia447_emergency_fresh_air_tpdos[] = {
	{ 0x1843, .mapping = { 0x606c0008 } },
};

const struct canopen_device cia447_emergency_fresh_air = {
	.name = "emergency_fresh_air",
	.rows = cia447_emergency_fresh_air_rows,
	.row_count = ARRAY_SIZE(cia447_emergency_fresh_air_rows),
	.tpdos = cia447_emergency_fresh_air_tpdos,
	.tpdo_count = ARRAY_SIZE(cia447_emergency_fresh_air_tpdos),
};
