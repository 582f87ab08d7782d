// SPDX-License-Identifier: GPL-2.0-only
/* CiA 447-3, 4.2.8: discrete inputs */

#include "profiles/cia447/cia447.h"

static const struct canopen_field cia447_6078[] = {
	{ "taximeter_discrete_input", 0, 2, &cia447_inactive_active_codes },
	{ "ptt_discrete_input", 2, 2, &cia447_inactive_active_codes },
	{ "occupant_detection_discrete_input", 4, 2, &cia447_inactive_active_codes },
	{ "roof_sign_discrete_input", 6, 2, &cia447_inactive_active_codes },
	{ "beacon_status_discrete_input", 8, 2, &cia447_inactive_active_codes },
	{}
};

static const struct canopen_row cia447_discrete_inputs_rows[] = {
	CIA447_VAR(0x6078, U16, MAPPED, "Discrete inputs status", .fields = cia447_6078),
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
