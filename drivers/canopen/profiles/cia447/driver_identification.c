// SPDX-License-Identifier: GPL-2.0-only
/* CiA 447-3, 4.2.15: driver identification */

#include "profiles/cia447/cia447.h"

static const struct canopen_field cia447_60fa[] = {
	{ "logged_in", 0, 2, &canopen_no_yes_codes },
	{ "data_state", 2, 2, &cia447_validity_codes },
	{ "id_system_failure", 4, 2, &canopen_no_yes_codes },
	{}
};

static const struct canopen_field cia447_60fc_1[] = {
	{ NULL, 0, 32, &cia447_unix_time_codes },
	{}
};

static const struct canopen_row cia447_driver_identification_rows[] = {
	CIA447_VAR(0x60f9, U64, STATUS, "Unique driver ID"),
	CIA447_VAR(0x60fa, U8, MAPPED, "Driver ID status", .fields = cia447_60fa),
	/* The printed limit of six characters is 60F5h's, carried over. */
	CIA447_VAR(0x60fb, TEXT, STATUS, "Drivers name"),
	CANOPEN_ARRAY(0x60fc, 2, "Driver login and logout time"),
	CIA447_SUB(0x60fc, 1, U32, STATUS, "Driver login time", .fields = cia447_60fc_1),
	CIA447_SUB(0x60fc, 2, U32, STATUS, "Driver logout time", .fields = cia447_60fc_1),
};

static const struct canopen_pdo_defaults cia447_driver_identification_tpdos[] = {
	{ 0x1842, .mapping = { 0x60fa0008 } },
};

const struct canopen_device cia447_driver_identification = {
	.name = "driver_identification",
	.rows = cia447_driver_identification_rows,
	.row_count = ARRAY_SIZE(cia447_driver_identification_rows),
	.tpdos = cia447_driver_identification_tpdos,
	.tpdo_count = ARRAY_SIZE(cia447_driver_identification_tpdos),
};
