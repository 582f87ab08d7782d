// SPDX-License-Identifier: GPL-2.0-only
/* CiA 447-3, 4.2.12: taximeter */

#include "profiles/cia447/cia447.h"

static const struct canopen_row cia447_taximeter_rows[] = {
	CANOPEN_ARRAY(0x60d0, 6, "Taxi trip payment"),
	CIA447_SUB(0x60d0, 1, U32, STATUS, "Trip fare"),
	CIA447_SUB(0x60d0, 2, U32, STATUS, "Trip supplement charge"),
	CIA447_SUB(0x60d0, 3, U32, STATUS, "Total charged"),
	CIA447_SUB(0x60d0, 4, U32, STATUS, "Trip fare calculation mode"),
	CIA447_SUB(0x60d0, 5, U32, STATUS, "Trip minimum fare"),
	CIA447_SUB(0x60d0, 6, U32, STATUS, "Trip initial fare"),
	CIA447_VAR(0x60d1, U32, STATUS, "Taxi trip distance travelled"),
	CANOPEN_ARRAY(0x60d2, 4, "Taxi trip time information"),
	CIA447_SUB(0x60d2, 1, U32, STATUS, "Trip duration"),
	CIA447_SUB(0x60d2, 2, U32, STATUS, "Fare relevant waiting time"),
	CIA447_SUB(0x60d2, 3, U32, STATUS, "Trip start time"),
	CIA447_SUB(0x60d2, 4, U32, STATUS, "Trip finish time"),
	CIA447_VAR(0x60d3, U16, STATUS, "Taxi trip tariff level"),
	CANOPEN_ARRAY(0x60d4, 2, "Taxi trip tariff value"),
	CIA447_SUB(0x60d4, 1, U32, STATUS, "Time tariff value"),
	CIA447_SUB(0x60d4, 2, U32, STATUS, "Distance tariff value"),
	CIA447_VAR(0x60d8, U8, MAPPED, "Taximeter status"),
	CANOPEN_ARRAY(0x60d9, 12, "Taximeter totalizers"),
	CIA447_SUB(0x60d9, 1, U32, STATUS, "Total distance travelled"),
	CIA447_SUB(0x60d9, 2, U32, STATUS, "Shift distance travelled"),
	CIA447_SUB(0x60d9, 3, U32, STATUS, "Total distance when hired"),
	CIA447_SUB(0x60d9, 4, U32, STATUS, "Shift distance when hired"),
	CIA447_SUB(0x60d9, 5, U32, STATUS, "Total income"),
	CIA447_SUB(0x60d9, 6, U32, STATUS, "Shift income"),
	CIA447_SUB(0x60d9, 7, U32, STATUS, "Total number of hirings"),
	CIA447_SUB(0x60d9, 8, U32, STATUS, "Shift number of hirings"),
	CIA447_SUB(0x60d9, 9, U32, STATUS, "Total supplements"),
	CIA447_SUB(0x60d9, 10, U32, STATUS, "Shift supplements"),
	CIA447_SUB(0x60d9, 11, U32, STATUS, "Total fare"),
	CIA447_SUB(0x60d9, 12, U32, STATUS, "Shift fare"),
	CANOPEN_RECORD(0x60da, 9, "Taximeter configuration"),
	CIA447_SUB(0x60da, 1, U32, STATUS, "Constant of the distance signal generator (k value)"),
	CIA447_SUB(0x60da, 2, U8, STATUS, "Taximeter mode"),
	CIA447_SUB(0x60da, 3, U24, STATUS, "Identification of the tariff"),
	CIA447_SUB(0x60da, 4, TEXT, STATUS, "Taxi identifier"),
	CIA447_SUB(0x60da, 5, TEXT, STATUS, "Calculation of fare"),
	CIA447_SUB(0x60da, 6, U32, STATUS, "Date of securing"),
	CIA447_SUB(0x60da, 7, U24, STATUS, "Identification of future tariff"),
	CIA447_SUB(0x60da, 8, TEXT, STATUS, "Actual currency"),
	CIA447_SUB(0x60da, 9, TEXT, STATUS, "Actual local distance unit"),
	CIA447_VAR(0x60db, U8, STATUS, "Taxi trip data sequence counter"),
};

static const struct canopen_pdo_defaults cia447_taximeter_tpdos[] = {
	{ 0x184f, .mapping = { 0x60d80008 } },
};

const struct canopen_device cia447_taximeter = {
	.name = "taximeter",
	.rows = cia447_taximeter_rows,
	.row_count = ARRAY_SIZE(cia447_taximeter_rows),
	.tpdos = cia447_taximeter_tpdos,
	.tpdo_count = ARRAY_SIZE(cia447_taximeter_tpdos),
};
