// SPDX-License-Identifier: GPL-2.0-only
/* CiA 447-3, 4.2.19: audio switch */

#include "profiles/cia447/cia447.h"

static const struct canopen_row cia447_audio_switch_rows[] = {
	CIA447_VAR(0x6120, U24, COMMAND, "Audio switch command"),
	CIA447_VAR(0x6121, U16, COMMAND, "Audio switch status request"),
	CIA447_VAR(0x6122, U8, STATUS, "Audio switch status response"),
};

const struct canopen_device cia447_audio_switch = {
	.name = "audio_switch",
	.rows = cia447_audio_switch_rows,
	.row_count = ARRAY_SIZE(cia447_audio_switch_rows),
};
