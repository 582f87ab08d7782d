// SPDX-License-Identifier: GPL-2.0-only
/* CiA 447-3, 4.2.5: fire extinguishing system */

#include "profiles/cia447/cia447.h"

static const struct canopen_coding cia447_extinguisher_codes = {
	.words = (const struct canopen_word[]) {
		{ 0, "deactivated" }, { 1, "standby" }, { 2, "standby_limited" },
		{ 3, "initialization" }, { 4, "automatic_started" }, { 5, "manual_started" },
		{ 6, "activated" }, {},
	},
};

static const struct canopen_field cia447_6069[] = {
	{ "fire_extinguishing_system_status", 0, 4, &cia447_extinguisher_codes },
	{}
};

static const struct canopen_row cia447_fire_extinguishing_rows[] = {
	CIA447_VAR(0x6069, U8, MAPPED, "Fire extinguishing system status", .fields = cia447_6069),
};

static const struct canopen_pdo_defaults cia447_fire_extinguishing_tpdos[] = {
	{ 0x1844, .mapping = { 0x60690008 } },
};

const struct canopen_device cia447_fire_extinguishing = {
	.name = "fire_extinguishing",
	.rows = cia447_fire_extinguishing_rows,
	.row_count = ARRAY_SIZE(cia447_fire_extinguishing_rows),
	.tpdos = cia447_fire_extinguishing_tpdos,
	.tpdo_count = ARRAY_SIZE(cia447_fire_extinguishing_tpdos),
};
