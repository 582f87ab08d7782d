// SPDX-License-Identifier: GPL-2.0-only
/* CiA 447-3, 4.2.2 to 4.2.4: IVN gateway */

#include "profiles/cia447/cia447.h"

static const struct canopen_row cia447_ivn_gateway_rows[] = {
	/* Car body electronics */
	CIA447_VAR(0x6005, U8, MAPPED, "Switch illumination level status"),
	CIA447_VAR(0x6006, U8, COMMAND, "Switch illumination level command"),
	CIA447_VAR(0x6007, U8, MAPPED, "Ignition switch status"),
	CIA447_VAR(0x6009, U8, MAPPED, "Central locking system status"),
	CIA447_VAR(0x600a, U8, COMMAND, "Central locking system command"),
	CIA447_VAR(0x600b, U24, MAPPED, "Window status"),
	CIA447_VAR(0x600c, U16, COMMAND, "Window command"),
	CIA447_VAR(0x600d, U16, MAPPED, "Door status"),
	CIA447_VAR(0x600e, U8, COMMAND, "Door command"),
	CIA447_VAR(0x6010, U24, MAPPED, "Car flap status"),
	CIA447_VAR(0x6011, U16, COMMAND, "Car flap command"),
	CANOPEN_ARRAY(0x6018, 2, "Seat adjustment command"),
	CIA447_SUB(0x6018, 1, U24, COMMAND, "Seat adjustment command driver"),
	CIA447_SUB(0x6018, 2, U24, COMMAND, "Seat adjustment command front passenger"),
	CANOPEN_ARRAY(0x6019, 2, "Seat adjustment status"),
	CIA447_SUB(0x6019, 1, U24, MAPPED, "Seat adjustment status driver"),
	CIA447_SUB(0x6019, 2, U24, MAPPED, "Seat adjustment status front passenger"),
	CIA447_VAR(0x601a, U16, MAPPED, "Wiper system status"),
	CIA447_VAR(0x601b, U16, COMMAND, "Wiper system command"),
	CIA447_VAR(0x601c, U16, STATUS, "Steering wheel angle"),
	CIA447_VAR(0x601d, U8, MAPPED, "Turn indicator reset status"),
	CIA447_VAR(0x6020, U8, STATUS, "Displayed outside air temperature"),
	CIA447_VAR(0x6021, U8, STATUS, "Displayed inside air temperature"),
	CIA447_VAR(0x6025, U16, COMMAND, "Heating and air conditioner command"),
	CIA447_VAR(0x6026, U16, STATUS, "Heating and air conditioner status"),
	CIA447_VAR(0x6027, U16, MAPPED, "Occupant classification status"),
	CIA447_VAR(0x6028, U16, MAPPED, "Buckle switch status"),
	/* All zeros while it is not available. */
	CIA447_VAR(0x602b, TEXT, STATUS, "VIN data", CANOPEN_LIMITS(17, 17)),
	CIA447_VAR(0x602c, U8, COMMAND, "User-selected language command"),
	CIA447_VAR(0x602d, U8, STATUS, "User-selected language status"),
	CIA447_VAR(0x6030, U8, MAPPED, "Day/night detection"),
	CIA447_VAR(0x6031, U8, MAPPED, "Environment light intensity"),
	CIA447_VAR(0x6032, U16, MAPPED, "Accident detection"),
	CIA447_VAR(0x6033, U8, MAPPED, "Tester present"),

	/* Light and signaling */
	CIA447_VAR(0x6040, U32, MAPPED, "Car light status"),
	CIA447_VAR(0x6044, U32, COMMAND, "Car light command"),
	CIA447_VAR(0x6045, U16, STATUS, "Car interior light status"),
	CIA447_VAR(0x6046, U16, COMMAND, "Car interior light command"),
	CIA447_VAR(0x6047, U8, MAPPED, "Anti theft warning system status"),
	CIA447_VAR(0x6048, U8, COMMAND, "Anti theft warning system command"),
	CIA447_VAR(0x6049, U8, MAPPED, "Mirror anti-dazzle position"),
	CIA447_VAR(0x604a, U8, MAPPED, "Horn status"),
	CIA447_VAR(0x604b, U8, COMMAND, "Horn command"),
	CIA447_VAR(0x604c, U32, COMMAND, "Flashing light command"),
	CIA447_VAR(0x604d, U32, STATUS, "Flashing light status"),

	/* Power train */
	CIA447_VAR(0x6050, U16, MAPPED, "Actual engine revolutions"),
	CIA447_VAR(0x6051, U8, MAPPED, "Engine status"),
	CIA447_VAR(0x6052, U16, STATUS, "Transmission selector lever position"),
	CIA447_VAR(0x6053, U16, MAPPED, "Wheel rpm"),
	CIA447_VAR(0x6054, U8, STATUS, "Wheel signal source"),
	CIA447_VAR(0x6055, U24, MAPPED, "Wheel pulse counter"),
	CIA447_VAR(0x6056, U24, STATUS, "Wheel pulse counter overrun value"),
	CIA447_VAR(0x6057, U8, STATUS, "Pulses per wheel rotation"),
	CIA447_VAR(0x605a, U16, STATUS, "Displayed vehicle speed"),
	CIA447_VAR(0x605b, U24, STATUS, "Odometer"),
	CIA447_VAR(0x605c, U16, STATUS, "Tank status"),
	CIA447_VAR(0x605d, U32, STATUS, "Current average fuel consumption"),
	CIA447_VAR(0x6060, U16, COMMAND, "Automatic cruise control and distance control command"),
	CIA447_VAR(0x6061, U16, STATUS, "Automatic cruise control and distance control status"),
	CIA447_VAR(0x6062, U8, COMMAND, "Four-wheel drive command"),
	CIA447_VAR(0x6063, U8, STATUS, "Four-wheel drive status"),
};

static const struct canopen_pdo_defaults cia447_ivn_gateway_tpdos[] = {
	{ 0x1800, .mapping = { 0x60070008 }, .inhibit = 1000, .timer = 100 },
	/* Sub-index 3 is printed under 1A02h. */
	{ 0x1801, .mapping = { 0x60100018, 0x60050008, 0x601a0010 } },
	{ 0x1802, .mapping = { 0x60330008 } },
	/* Sub-index 3 is counted but not printed. */
	{ 0x1803, .mapping = { 0x60270010, 0x60280010, 0x60090008 } },
	{ 0x1804, .mapping = { 0x600b0018, 0x600d0010, 0x601d0008, 0x60300008 } },
	{ 0x1805, .mapping = { 0x60190118, 0x60190218 } },
	{ 0x1806, .mapping = { 0x60320010 } },
	/* Sub-index 3 is counted but not printed. */
	{ 0x1810, .mapping = { 0x60500010, 0x60530010, 0x60550018 },
	  .inhibit = 1000, .timer = 100 },
	{ 0x1811, .mapping = { 0x60510008 } },
	/* Sub-index 5 is printed under 1A13h. */
	{ 0x1812, .mapping = { 0x60400020, 0x60470008, 0x604a0008, 0x60490008,
			       0x60310008 } },
};

const struct canopen_device cia447_ivn_gateway = {
	.name = "ivn_gateway",
	.rows = cia447_ivn_gateway_rows,
	.row_count = ARRAY_SIZE(cia447_ivn_gateway_rows),
	.tpdos = cia447_ivn_gateway_tpdos,
	.tpdo_count = ARRAY_SIZE(cia447_ivn_gateway_tpdos),
	.node_id = CIA447_GATEWAY_ID,
};
