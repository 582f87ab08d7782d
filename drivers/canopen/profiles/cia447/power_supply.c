// SPDX-License-Identifier: GPL-2.0-only
/* CiA 447-3, 4.2.7: power supply */

#include "profiles/cia447/cia447.h"

static const struct canopen_row cia447_power_supply_rows[] = {
	CIA447_VAR(0x6070, U8, MAPPED, "Radio power supply status"),
	CIA447_VAR(0x6071, U8, COMMAND, "Radio power supply command"),
	CIA447_VAR(0x6073, U8, MAPPED, "Periphery power supply status"),
	CIA447_VAR(0x6074, U8, COMMAND, "Periphery power supply command"),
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
