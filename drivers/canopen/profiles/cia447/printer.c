// SPDX-License-Identifier: GPL-2.0-only
/* CiA 447-3, 4.2.13: printer */

#include "profiles/cia447/cia447.h"

static const struct canopen_row cia447_printer_rows[] = {
	CIA447_VAR(0x60e0, U8, MAPPED, "Printer status"),
	CIA447_VAR(0x60e1, U16, MAPPED, "Printer errors"),
	CIA447_VAR(0x60e2, U32, STATUS, "Printer features"),
	CANOPEN_ARRAY(0x60e3, 9, "Printer text status"),
	CIA447_SUB(0x60e3, 1, U8, STATUS, "Maximum number of characters per full line"),
	CIA447_SUB(0x60e3, 2, U8, STATUS, "Minimum number of characters per full line"),
	CIA447_SUB(0x60e3, 3, U8, STATUS, "Current number of characters per full line"),
	CIA447_SUB(0x60e3, 4, U8, STATUS, "Maximum text height"),
	CIA447_SUB(0x60e3, 5, U8, STATUS, "Minimum text height"),
	CIA447_SUB(0x60e3, 6, U8, STATUS, "Current text height"),
	CIA447_SUB(0x60e3, 7, U8, STATUS, "Maximum text width"),
	CIA447_SUB(0x60e3, 8, U8, STATUS, "Minimum text width"),
	CIA447_SUB(0x60e3, 9, U8, STATUS, "Current text width"),
	CANOPEN_ARRAY(0x60e4, 3, "Printer graphics status"),
	CIA447_SUB(0x60e4, 1, U16, STATUS, "Number of dots per line"),
	CIA447_SUB(0x60e4, 2, U16, STATUS, "Number of grayscales"),
	CIA447_SUB(0x60e4, 3, U16, STATUS, "Number of bits per colour channel"),
	CIA447_VAR(0x60e5, U32, COMMAND, "Printer configuration command"),
	CIA447_VAR(0x60e6, U32, STATUS, "Printer configuration status"),
	CIA447_VAR(0x60e9, U8, COMMAND, "Printer mode command"),
	CIA447_VAR(0x60ea, U8, STATUS, "Printer mode status"),
	CIA447_VAR(0x60eb, DOMAIN, COMMAND, "Printer transport"),
};

static const struct canopen_pdo_defaults cia447_printer_tpdos[] = {
	{ 0x1847, .mapping = { 0x60e00008, 0x60e10010 } },
};

const struct canopen_device cia447_printer = {
	.name = "printer",
	.rows = cia447_printer_rows,
	.row_count = ARRAY_SIZE(cia447_printer_rows),
	.tpdos = cia447_printer_tpdos,
	.tpdo_count = ARRAY_SIZE(cia447_printer_tpdos),
};
