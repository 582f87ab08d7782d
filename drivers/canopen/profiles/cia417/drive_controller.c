// SPDX-License-Identifier: GPL-2.0-only
/* CiA 417-4, 4.4.41 to 4.4.68: what the car drive controller sends */

#include "profiles/cia417/drive.h"

/* Low confidence: the figure is lost, and the prose suggests the opposite order. */
#define CIA417_RECALL_BIT	14
#define CIA417_INSPECTION_BIT	(14 + 15 - CIA417_RECALL_BIT)

/* 641Fh: so many position units are so many millimetres. */
static void cia417_conversion(struct canopen_scale *scale, const struct canopen_od *od,
			      const struct canopen_row *row)
{
	scale->divisor = cia417_sibling(od, row, 0x641f, 1);
	scale->step = scale->divisor ? cia417_sibling(od, row, 0x641f, 2) : 0;
}

const struct canopen_field cia417_drive_position[] =
	CIA417_QUANTITY(32, "mm", 0, .is_signed = true, .derive = cia417_conversion);
const struct canopen_field cia417_drive_speed[] = CIA417_QUANTITY(32, "mm/s", 0);
const struct canopen_field cia417_drive_velocity[] =
	CIA417_QUANTITY(32, "mm/s", 0, .is_signed = true);

const struct canopen_field cia417_drive_mode[] =
	CANOPEN_WHOLE("mode", 8, CANOPEN_WORDS({ 0, "none" }, { 1, "profile_position" },
					       { 3, "profile_velocity" }));

/* This one bit is active when low. */
const struct canopen_coding cia417_quick_stop_codes = {
	CANOPEN_WORDS({ 0, "active" }, { 1, "inactive" }),
};

static const struct canopen_field cia417_6400[] = {
	{ "switch_on", 0, 1, &canopen_no_yes_codes },
	{ "enable_voltage", 1, 1, &canopen_no_yes_codes },
	{ "quick_stop", 2, 1, &cia417_quick_stop_codes },
	{ "enable_operation", 3, 1, &canopen_no_yes_codes },
	{ "new_set_point", 4, 1, &canopen_no_yes_codes },
	{ "change_set_immediately", 5, 1, &canopen_no_yes_codes },
	{ "relative", 6, 1, &canopen_no_yes_codes },
	{ "fault_reset", 7, 1, &canopen_no_yes_codes },
	{ "halt", 8, 1, &canopen_no_yes_codes },
	{ "emergency_recall", CIA417_RECALL_BIT, 1, &canopen_off_on_codes },
	{ "inspection", CIA417_INSPECTION_BIT, 1, &canopen_off_on_codes },
	{}
};

static const struct canopen_row cia417_drive_controller_rows[] = {
	CIA417_VAR(0x6400, UNSIGNED16, MAPPED, "Controlword", .fields = cia417_6400),
	CIA417_VAR(0x6403, INTEGER8, MAPPED, "Modes of operation", .strict = true,
		   .fields = cia417_drive_mode),
	CIA417_VAR(0x6420, INTEGER32, MAPPED, "Target position", .fields = cia417_drive_position),
	CIA417_VAR(0x6423, UNSIGNED32, MAPPED, "Profile velocity", .fields = cia417_drive_speed),
	CIA417_VAR(0x6430, INTEGER32, MAPPED, "Target velocity", .fields = cia417_drive_velocity),
	CIA417_BYTE_DUMMY,
};

static const struct canopen_pdo_defaults cia417_drive_controller_pdos[] = {
	{ CIA417_TPDO(259), .cob_id = 0x182,
	  .mapping = { 0x64000010, 0x64030008, 0x67fe0008, 0x64300020 } },
	{ CIA417_TPDO(261), .cob_id = 0x180, .mapping = { 0x64000010, 0x64200020 } },
};

static void cia417_drive_controller_describe(struct canopen_layout *layout)
{
	cia417_begin(layout);
	cia417_add(layout, cia417_drive_controller_rows, ARRAY_SIZE(cia417_drive_controller_rows),
		   0);
	cia417_add_pdo(layout, cia417_drive_controller_pdos[0]);
	cia417_add_pdo(layout, cia417_drive_controller_pdos[1]);
}

const struct canopen_device cia417_drive_controller = {
	.name = "drive_controller",
	.code = 0x08,
	.options = cia417_lift_options,
	.describe = cia417_drive_controller_describe,
};
