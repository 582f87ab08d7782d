// SPDX-License-Identifier: GPL-2.0-only
/* CiA 417-4, 4.3.9: the call controller */

#include "profiles/cia417/signal.h"
#include "services/cob_id.h"

static void cia417_call_controller_describe(struct canopen_layout *layout)
{
	static const struct canopen_row row =
		CIA417_VAR(CIA417_VIRTUAL_OUTPUT, UNSIGNED48, EVENT, "Virtual output mapping",
			   .fields = cia417_output_fields);
	static const struct canopen_pdo_defaults pdo = {
		CIA417_TPDO(257), .cob_id = CANOPEN_COB_NO_RTR | 0x400, .mapping = { 0x60110030 },
	};

	cia417_begin(layout);
	cia417_add(layout, &row, 1, 0);
	cia417_add_pdo(layout, pdo);
}

const struct canopen_device cia417_call_controller = {
	.name = "call_controller",
	.code = 0x01,
	.options = cia417_lift_options,
	.describe = cia417_call_controller_describe,
};
