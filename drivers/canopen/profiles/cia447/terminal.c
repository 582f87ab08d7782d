// SPDX-License-Identifier: GPL-2.0-only
/* CiA 447-3, 4.2.9: terminal */

#include "profiles/cia447/cia447.h"

static const struct canopen_row cia447_terminal_rows[] = {
	CIA447_VAR(0x6080, U8, MAPPED, "Number pad status"),
	/* Printed read-only, unlike its four siblings. */
	CIA447_VAR(0x6081, U8, COMMAND, "Number pad command"),
	CIA447_VAR(0x6082, U8, MAPPED, "Number pad user interaction"),
	CIA447_VAR(0x6085, U8, MAPPED, "Function keys status"),
	CIA447_VAR(0x6086, U8, COMMAND, "Function keys command"),
	CIA447_VAR(0x6087, U8, MAPPED, "Function keys user interaction"),
	CIA447_VAR(0x608a, U8, MAPPED, "Control keys status"),
	CIA447_VAR(0x608b, U8, COMMAND, "Control keys command"),
	CIA447_VAR(0x608c, U8, MAPPED, "Control keys user interaction"),
	CIA447_VAR(0x6090, U8, MAPPED, "Steering wheel switch pad status"),
	CIA447_VAR(0x6091, U8, COMMAND, "Steering wheel switch pad command"),
	CIA447_VAR(0x6092, U8, MAPPED, "Steering wheel switch pad user interaction"),
	CIA447_VAR(0x6093, U8, MAPPED, "Emergency key status"),
	CIA447_VAR(0x6094, U8, COMMAND, "Emergency key command"),
	CIA447_VAR(0x6095, U8, MAPPED, "Emergency key user interaction"),
	CANOPEN_ARRAY(0x6096, 3, "Display 1 parameters"),
	CIA447_SUB(0x6096, 1, U8, STATUS, "Line number"),
	CIA447_SUB(0x6096, 2, U8, STATUS, "Column number"),
	CIA447_SUB(0x6096, 3, U8, STATUS, "Maximal character number"),
	CIA447_VAR(0x6097, U8, MAPPED, "Display 1 status"),
	CIA447_VAR(0x6098, U8, COMMAND, "Display 1 command"),
	/* This and the other texts are printed read-only, so that no client could set them. */
	CIA447_VAR(0x6099, TEXT, COMMAND, "Display 1 text"),
	CIA447_VAR(0x609a, TEXT, COMMAND, "Display 1 title"),
	CANOPEN_ARRAY(0x609b, 3, "Display 2 parameters"),
	CIA447_SUB(0x609b, 1, U8, STATUS, "Line number"),
	CIA447_SUB(0x609b, 2, U8, STATUS, "Column number"),
	CIA447_SUB(0x609b, 3, U8, STATUS, "Maximal character number"),
	CIA447_VAR(0x609c, U8, MAPPED, "Display 2 status"),
	CIA447_VAR(0x609d, U8, COMMAND, "Display 2 command"),
	CIA447_VAR(0x609e, TEXT, COMMAND, "Display 2 text"),
	CIA447_VAR(0x60a0, U8, COMMAND, "Buzzer command"),
	CIA447_VAR(0x60a1, U32, STATUS, "Functional warnings status"),
	CIA447_VAR(0x60a2, U16, COMMAND, "Functional warnings command"),
	CANOPEN_ARRAY(0x60a6, 4, "Icon display 1 command"),
	CIA447_SUB(0x60a6, 1, U16, COMMAND, "Icon 1 command"),
	CIA447_SUB(0x60a6, 2, U16, COMMAND, "Icon 2 command"),
	CIA447_SUB(0x60a6, 3, U16, COMMAND, "Icon 3 command"),
	CIA447_SUB(0x60a6, 4, U16, COMMAND, "Icon 4 command"),
	CANOPEN_ARRAY(0x60a7, 4, "Icon display 1 status"),
	CIA447_SUB(0x60a7, 1, U16, STATUS, "Icon 1 status"),
	CIA447_SUB(0x60a7, 2, U16, STATUS, "Icon 2 status"),
	CIA447_SUB(0x60a7, 3, U16, STATUS, "Icon 3 status"),
	CIA447_SUB(0x60a7, 4, U16, STATUS, "Icon 4 status"),
	CANOPEN_ARRAY(0x60aa, 4, "Icon display 2 command"),
	CIA447_SUB(0x60aa, 1, U16, COMMAND, "Icon 1 command"),
	CIA447_SUB(0x60aa, 2, U16, COMMAND, "Icon 2 command"),
	CIA447_SUB(0x60aa, 3, U16, COMMAND, "Icon 3 command"),
	CIA447_SUB(0x60aa, 4, U16, COMMAND, "Icon 4 command"),
	CANOPEN_ARRAY(0x60ab, 4, "Icon display 2 status"),
	CIA447_SUB(0x60ab, 1, U16, STATUS, "Icon 1 status"),
	CIA447_SUB(0x60ab, 2, U16, STATUS, "Icon 2 status"),
	CIA447_SUB(0x60ab, 3, U16, STATUS, "Icon 3 status"),
	CIA447_SUB(0x60ab, 4, U16, STATUS, "Icon 4 status"),
};

static const struct canopen_pdo_defaults cia447_terminal_tpdos[] = {
	/* Sub-index 8 is printed as 609Bh, which cannot be mapped. */
	{ 0x1850, .mapping = { 0x60800008, 0x60820008, 0x60850008, 0x60870008,
			       0x608a0008, 0x608c0008, 0x60970008, 0x609c0008 } },
	{ 0x1851, .mapping = { 0x60900008, 0x60920008, 0x60930008, 0x60950008 } },
};

const struct canopen_device cia447_terminal = {
	.name = "terminal",
	.rows = cia447_terminal_rows,
	.row_count = ARRAY_SIZE(cia447_terminal_rows),
	.tpdos = cia447_terminal_tpdos,
	.tpdo_count = ARRAY_SIZE(cia447_terminal_tpdos),
};
