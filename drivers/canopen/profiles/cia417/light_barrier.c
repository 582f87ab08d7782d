// SPDX-License-Identifier: GPL-2.0-only
/* CiA 417-4, 4.4.17: the light barrier unit */

#include "profiles/cia417/cia417.h"

static const struct canopen_coding cia417_barrier_codes = {
	CANOPEN_WORDS({ 0, "clear" }, { 1, "interrupted" }),
};

static const struct canopen_field cia417_6310[] = {
	{ "status", 6, 2, &cia417_barrier_codes, CIA417_PRINTED },
	{}
};

static const struct canopen_pdo_defaults cia417_barrier_pdos[CIA417_MEMBERS] = {
	{ CIA417_TPDO(268), .cob_id = 0x205, .mapping = { 0x63100108 } },
	{ CIA417_TPDO(270), .cob_id = 0x206, .mapping = { 0x63100208 } },
	{ CIA417_TPDO(272), .cob_id = 0x207, .mapping = { 0x63100308 } },
	{ CIA417_TPDO(391), .cob_id = 0x208, .mapping = { 0x63100408 } },
};

static void cia417_light_barrier_describe(struct canopen_layout *layout)
{
	static const struct canopen_row row =
		CIA417_VAR(0x6310, UNSIGNED8, MAPPED, "Light barrier status", .initial = 0xff,
			   .fields = cia417_6310);

	cia417_begin(layout);
	cia417_add_member(layout, &row, 1, "Door");
	cia417_add_pdo(layout, cia417_barrier_pdos[layout->unit->options[CIA417_MEMBER] - 1]);
}

const struct canopen_device cia417_light_barrier = {
	.name = "light_barrier",
	.code = 0x07,
	.options = (const struct canopen_option[]) {
		CIA417_MEMBER_OPTION("door"), CIA417_LIFT_OPTION, {}
	},
	.describe = cia417_light_barrier_describe,
};
