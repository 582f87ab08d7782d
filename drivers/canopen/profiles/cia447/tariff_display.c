// SPDX-License-Identifier: GPL-2.0-only
/* CiA 447-3, 4.2.16: tariff display */

#include "profiles/cia447/cia447.h"

static const struct canopen_row cia447_tariff_display_rows[] = {
	CIA447_VAR(0x6100, U16, STATUS, "Tariff display information and status"),
	CIA447_VAR(0x6101, U32, MAPPED, "Tariff display lamp failures 1"),
	CIA447_VAR(0x6102, U32, STATUS, "Tariff display lamp failures 2"),
	CIA447_VAR(0x6103, U32, MAPPED, "Tariff display inputs status"),
	CIA447_VAR(0x6104, U32, MAPPED, "Tariff display lamps status 1"),
	CIA447_VAR(0x6105, U32, STATUS, "Tariff display lamps status 2"),
	CIA447_VAR(0x6106, U32, COMMAND, "Tariff display lamps command 1"),
	CIA447_VAR(0x6107, U32, COMMAND, "Tariff display lamps command 2"),
	CIA447_VAR(0x6109, U8, PARAMETER, "Tariff display configuration"),
	/* Printed read-only, though no command sets it. */
	CIA447_VAR(0x610a, U16, COMMAND, "Tariff display tariff level"),
};

static const struct canopen_pdo_defaults cia447_tariff_display_tpdos[] = {
	{ 0x184c, .mapping = { 0x61010020, 0x61040020 } },
	{ 0x184d, .mapping = { 0x61030020 } },
};

const struct canopen_device cia447_tariff_display = {
	.name = "tariff_display",
	.rows = cia447_tariff_display_rows,
	.row_count = ARRAY_SIZE(cia447_tariff_display_rows),
	.tpdos = cia447_tariff_display_tpdos,
	.tpdo_count = ARRAY_SIZE(cia447_tariff_display_tpdos),
};
