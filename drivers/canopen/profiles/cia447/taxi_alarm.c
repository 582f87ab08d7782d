// SPDX-License-Identifier: GPL-2.0-only
/* CiA 447-3, 4.2.17: taxi alarm system */

#include "profiles/cia447/cia447.h"

static const struct canopen_field cia447_6110[] = {
	{ "silent_alarm_activated", 0, 2, &canopen_no_yes_codes },
	{ "full_alarm_activated", 2, 2, &canopen_no_yes_codes },
	{ "alarm_key_pressed", 4, 2, &canopen_no_yes_codes },
	{ "remote_alarm_key_pressed", 6, 2, &canopen_no_yes_codes },
	{ "radio_emergency_call_requested", 8, 2, &canopen_no_yes_codes },
	{}
};

static const struct canopen_row cia447_taxi_alarm_rows[] = {
	CIA447_VAR(0x6110, U16, MAPPED, "Taxi alarm system status", .fields = cia447_6110),
};

static const struct canopen_pdo_defaults cia447_taxi_alarm_tpdos[] = {
	{ 0x1846, .mapping = { 0x61100010 } },
};

const struct canopen_device cia447_taxi_alarm = {
	.name = "taxi_alarm",
	.rows = cia447_taxi_alarm_rows,
	.row_count = ARRAY_SIZE(cia447_taxi_alarm_rows),
	.tpdos = cia447_taxi_alarm_tpdos,
	.tpdo_count = ARRAY_SIZE(cia447_taxi_alarm_tpdos),
};
