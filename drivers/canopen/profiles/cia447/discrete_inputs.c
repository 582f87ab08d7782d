// SPDX-License-Identifier: GPL-2.0-only
/* CiA 447-3, 4.2.8: discrete inputs */

#include "profiles/cia447/cia447.h"

static const struct canopen_row cia447_discrete_inputs_rows[] = {
	CIA447_VAR(0x6078, U16, MAPPED, "Discrete inputs status"),
};

static const struct canopen_pdo_defaults cia447_discrete_inputs_tpdos[] = {
	{ 0x184e, .mapping = { 0x60780010 } },
};

const struct canopen_device cia447_discrete_inputs = {
	.name = "discrete_inputs",
	.rows = cia447_discrete_inputs_rows,
	.row_count = ARRAY_SIZE(cia447_discrete_inputs_rows),
	.tpdos = cia447_discrete_inputs_tpdos,
	.tpdo_count = ARRAY_SIZE(cia447_discrete_inputs_tpdos),
};
