// SPDX-License-Identifier: GPL-2.0-only
/* CiA 447-3, 4.2.7: power supply */

#include "profiles/cia447/cia447.h"

static const struct canopen_field cia447_6070[] = {
	{ "radio_power_on", 0, 2, &canopen_no_yes_codes },
	{ "after_run_active", 2, 2, &canopen_no_yes_codes },
	{ "5_minutes_until_radio_power_cut_off", 4, 2, &canopen_no_yes_codes },
	{ "radio_overload", 6, 2, &canopen_no_yes_codes },
	{}
};

static const struct canopen_field cia447_6071[] = {
	{ "radio_power_off", 0, 2, &canopen_no_yes_codes },
	{}
};

static const struct canopen_field cia447_6073[] = {
	{ "periphery_power_on", 0, 2, &canopen_no_yes_codes },
	{ "after_run_active", 2, 2, &canopen_no_yes_codes },
	{ "5_minutes_until_periphery_power_cut_off", 4, 2, &canopen_no_yes_codes },
	{ "periphery_overload", 6, 2, &canopen_no_yes_codes },
	{}
};

static const struct canopen_field cia447_6074[] = {
	{ "periphery_power_off", 0, 2, &canopen_no_yes_codes },
	{}
};

static const struct canopen_row cia447_power_supply_rows[] = {
	CIA447_VAR(0x6070, U8, MAPPED, "Radio power supply status", .fields = cia447_6070),
	CIA447_VAR(0x6071, U8, COMMAND, "Radio power supply command", .fields = cia447_6071),
	CIA447_VAR(0x6073, U8, MAPPED, "Periphery power supply status", .fields = cia447_6073),
	CIA447_VAR(0x6074, U8, COMMAND, "Periphery power supply command", .fields = cia447_6074),
};

static const struct canopen_pdo_defaults cia447_power_supply_tpdos[] = {
	{ 0x1853, .mapping = { 0x60700008, 0x60730008 } },
};

const struct canopen_device cia447_power_supply = {
	.name = "power_supply",
	.rows = cia447_power_supply_rows,
	.row_count = ARRAY_SIZE(cia447_power_supply_rows),
	.tpdos = cia447_power_supply_tpdos,
	.tpdo_count = ARRAY_SIZE(cia447_power_supply_tpdos),
};
