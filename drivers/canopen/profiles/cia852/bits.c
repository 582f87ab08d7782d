// SPDX-License-Identifier: GPL-2.0-only
/* CiA 852, figures 4 to 8: the names of switches, buttons and indicators */

#include "profiles/cia852/cia852.h"

#define CIA852_BIT(name, bit)	{ name, bit, 1, &canopen_off_on_codes }
#define CIA852_BYTE(a, b, c, d, e, f, g, h)						\
	{ CIA852_BIT(a, 0), CIA852_BIT(b, 1), CIA852_BIT(c, 2), CIA852_BIT(d, 3),	\
	  CIA852_BIT(e, 4), CIA852_BIT(f, 5), CIA852_BIT(g, 6), CIA852_BIT(h, 7), {} }

const struct cia852_byte cia852_bytes[CIA852_CLUSTER_BYTES] = {
	{ "Switch 1-to-8", "Indicator 1-to-8", "Error mode 1-to-8", "Error value 1-to-8" },
	{ "Switch 9-to-16", "Indicator 9-to-16", "Error mode 9-to-16", "Error value 9-to-16" },
	{ "Switch 17-to-24", "Indicator 17-to-24", "Error mode 17-to-24", "Error value 17-to-24" },
	{ "Switch 25-to-32", "Indicator 25-to-32", "Error mode 25-to-32", "Error value 25-to-32" },
	{ "Switch 33-to-40", "Indicator 33-to-40", "Error mode 33-to-40", "Error value 33-to-40" },
	{ "Switch 41-to-48", "Indicator 41-to-48", "Error mode 41-to-48", "Error value 41-to-48" },
	{ "Switch 49-to-56", "Indicator 49-to-56", "Error mode 49-to-56", "Error value 49-to-56" },
	{ "Switch 57-to-64", "Indicator 57-to-64", "Error mode 57-to-64", "Error value 57-to-64" },
};

const struct canopen_field cia852_switches[CIA852_CLUSTER_BYTES][9] = {
	CIA852_BYTE("switch_1", "switch_2", "switch_3", "switch_4",
		    "switch_5", "switch_6", "switch_7", "switch_8"),
	CIA852_BYTE("switch_9", "switch_10", "switch_11", "switch_12",
		    "switch_13", "switch_14", "switch_15", "switch_16"),
	CIA852_BYTE("switch_17", "switch_18", "switch_19", "switch_20",
		    "switch_21", "switch_22", "switch_23", "switch_24"),
	CIA852_BYTE("switch_25", "switch_26", "switch_27", "switch_28",
		    "switch_29", "switch_30", "switch_31", "switch_32"),
	CIA852_BYTE("switch_33", "switch_34", "switch_35", "switch_36",
		    "switch_37", "switch_38", "switch_39", "switch_40"),
	CIA852_BYTE("switch_41", "switch_42", "switch_43", "switch_44",
		    "switch_45", "switch_46", "switch_47", "switch_48"),
	CIA852_BYTE("switch_49", "switch_50", "switch_51", "switch_52",
		    "switch_53", "switch_54", "switch_55", "switch_56"),
	CIA852_BYTE("switch_57", "switch_58", "switch_59", "switch_60",
		    "switch_61", "switch_62", "switch_63", "switch_64"),
};

const struct canopen_field cia852_indicators[CIA852_CLUSTER_BYTES][9] = {
	CIA852_BYTE("indicator_1", "indicator_2", "indicator_3", "indicator_4",
		    "indicator_5", "indicator_6", "indicator_7", "indicator_8"),
	CIA852_BYTE("indicator_9", "indicator_10", "indicator_11", "indicator_12",
		    "indicator_13", "indicator_14", "indicator_15", "indicator_16"),
	CIA852_BYTE("indicator_17", "indicator_18", "indicator_19", "indicator_20",
		    "indicator_21", "indicator_22", "indicator_23", "indicator_24"),
	CIA852_BYTE("indicator_25", "indicator_26", "indicator_27", "indicator_28",
		    "indicator_29", "indicator_30", "indicator_31", "indicator_32"),
	CIA852_BYTE("indicator_33", "indicator_34", "indicator_35", "indicator_36",
		    "indicator_37", "indicator_38", "indicator_39", "indicator_40"),
	CIA852_BYTE("indicator_41", "indicator_42", "indicator_43", "indicator_44",
		    "indicator_45", "indicator_46", "indicator_47", "indicator_48"),
	CIA852_BYTE("indicator_49", "indicator_50", "indicator_51", "indicator_52",
		    "indicator_53", "indicator_54", "indicator_55", "indicator_56"),
	CIA852_BYTE("indicator_57", "indicator_58", "indicator_59", "indicator_60",
		    "indicator_61", "indicator_62", "indicator_63", "indicator_64"),
};

const struct canopen_field cia852_buttons[] =
	CIA852_BYTE("button_1", "button_2", "button_3", "button_4",
		    "button_5", "button_6", "button_7", "button_8");

const struct canopen_field cia852_joystick_memory[] = {
	CIA852_BIT("memory_x", 0), CIA852_BIT("memory_y", 1), CIA852_BIT("memory_z", 2), {}
};

const struct canopen_field cia852_pedal_memory[] = {
	{ "memory_x", 0, 1, &canopen_off_on_codes, .attested = true }, {}
};
