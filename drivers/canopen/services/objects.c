// SPDX-License-Identifier: GPL-2.0-only
#include <linux/kernel.h>

#include "services/cob_id.h"
#include "services/objects.h"

static const struct canopen_row canopen_basic_rows[] = {
	CANOPEN_VAR(0x1000, UNSIGNED32, RO, "Device type"),
	CANOPEN_VAR(0x1001, UNSIGNED8, RO, "Error register", .kept = true, .tpdo = true),
	CANOPEN_VAR(0x1008, VISIBLE_STRING, CONST, "Manufacturer device name"),
	CANOPEN_VAR(0x1017, UNSIGNED16, RW, "Producer heartbeat time"),
	CANOPEN_RECORD(0x1018, 4, "Identity object"),
	CANOPEN_SUB(0x1018, 1, UNSIGNED32, RO, "Vendor-ID"),
	CANOPEN_SUB(0x1018, 2, UNSIGNED32, RO, "Product code"),
	CANOPEN_SUB(0x1018, 3, UNSIGNED32, RO, "Revision number"),
	CANOPEN_SUB(0x1018, 4, UNSIGNED32, RO, "Serial number"),
	CANOPEN_RECORD(0x1200, 2, "SDO server 1 parameter"),
	CANOPEN_SUB(0x1200, 1, UNSIGNED32, RO, "COB-ID client to server", .kept = true,
		    .initial = CANOPEN_ID_SDO_REQUEST, .by_node_id = canopen_row_plus_node_id,
		    .predefined = true),
	CANOPEN_SUB(0x1200, 2, UNSIGNED32, RO, "COB-ID server to client", .kept = true,
		    .initial = CANOPEN_ID_SDO_REPLY, .by_node_id = canopen_row_plus_node_id,
		    .predefined = true),
};

static void canopen_objects_default(struct canopen_od *od, u16 index, u8 sub, u64 number)
{
	canopen_od_find(od, index, sub)->row.initial = number;
}

/* What every node has */
int canopen_objects_add_basic(struct canopen_od *od, const struct canopen_identity *identity,
			      u16 heartbeat_ms)
{
	int err = canopen_od_add(od, canopen_basic_rows, ARRAY_SIZE(canopen_basic_rows));

	if (err)
		return err;
	canopen_objects_default(od, 0x1000, 0, identity->device_type);
	canopen_objects_default(od, 0x1017, 0, heartbeat_ms);
	canopen_objects_default(od, 0x1018, 1, identity->vendor_id);
	canopen_objects_default(od, 0x1018, 2, identity->product_code);
	canopen_objects_default(od, 0x1018, 3, identity->revision);
	canopen_objects_default(od, 0x1018, 4, identity->serial);
	return canopen_entry_set_initial(canopen_od_find(od, 0x1008, 0), identity->name,
					 strlen(identity->name));
}

/* A further channel, which the bus cannot reconfigure */
int canopen_objects_add_sdo_server(struct canopen_od *od, u16 index,
				   const struct canopen_sdo_defaults *defaults)
{
	char name[32];
	const struct canopen_row rows[] = {
		CANOPEN_RECORD(index, 3, name),
		CANOPEN_SUB(index, 1, UNSIGNED32, RO, "COB-ID client to server",
			    .by_node_id = defaults->request_id, .predefined = true),
		CANOPEN_SUB(index, 2, UNSIGNED32, RO, "COB-ID server to client",
			    .by_node_id = defaults->reply_id, .predefined = true),
		CANOPEN_SUB(index, 3, UNSIGNED8, RO, "Node-ID of the SDO client",
			    .by_node_id = defaults->client_id),
	};

	snprintf(name, sizeof(name), "SDO server %d parameter", index - CANOPEN_SDO_SERVERS + 1);
	return canopen_od_add(od, rows, ARRAY_SIZE(rows));
}

static int canopen_objects_add_pdo_object(struct canopen_od *od, u16 index, const char *what)
{
	char name[48];

	snprintf(name, sizeof(name), "%cPDO %d %s parameter", index < CANOPEN_TPDOS ? 'R' : 'T',
		 index % CANOPEN_PDOS + 1, what);
	return canopen_od_add_object(od, index, CANOPEN_OBJECT_RECORD, name);
}

static int canopen_objects_add_mapping(struct canopen_od *od,
				       const struct canopen_pdo_defaults *pdo, u8 access)
{
	static const char names[CANOPEN_PDO_DEFAULT_SLOTS][24] = {
		"Application object 1", "Application object 2", "Application object 3",
		"Application object 4", "Application object 5", "Application object 6",
		"Application object 7", "Application object 8",
	};
	struct canopen_row row = { .index = pdo->index + CANOPEN_PDOS, .access = access };
	int err = canopen_objects_add_pdo_object(od, row.index, "mapping");
	unsigned int i, count = 0;

	row.type = CANOPEN_TYPE_UNSIGNED32;
	for (i = 0; i < CANOPEN_PDO_DEFAULT_SLOTS && !err; i++) {
		/* Spare entries serve only a mapping that can change. */
		if (!pdo->mapping[i] && access == CANOPEN_ACCESS_CONST)
			break;
		count += !!pdo->mapping[i];
		row.sub = i + 1;
		row.name = names[i];
		row.initial = pdo->mapping[i];
		err = canopen_od_add(od, &row, 1);
	}

	row.sub = 0;
	row.type = CANOPEN_TYPE_UNSIGNED8;
	row.name = "Number of mapped application objects";
	row.initial = count;
	return err ?: canopen_od_add(od, &row, 1);
}

int canopen_objects_add_pdo(struct canopen_od *od, const struct canopen_pdo_defaults *pdo,
			    const struct canopen_pdo_rules *rules)
{
	u16 index = pdo->index;
	struct canopen_row rows[] = {
		CANOPEN_SUB(index, 0, UNSIGNED8, CONST, "Highest sub-index supported",
			    .initial = 5),
		CANOPEN_SUB(index, 1, UNSIGNED32, RW, "COB-ID", .by_node_id = rules->cob_id,
			    .predefined = true),
		CANOPEN_SUB(index, 2, UNSIGNED8, RW, "Transmission type", .initial = rules->type),
		CANOPEN_SUB(index, 3, UNSIGNED16, RW, "Inhibit time", .initial = pdo->inhibit),
		CANOPEN_SUB(index, 5, UNSIGNED16, RW, "Event timer", .initial = pdo->timer),
	};
	unsigned int i;

	for (i = 1; i < ARRAY_SIZE(rows); i++)
		rows[i].access = rules->access;
	return canopen_objects_add_pdo_object(od, index, "communication") ?:
	       canopen_od_add(od, rows, ARRAY_SIZE(rows)) ?:
	       canopen_objects_add_mapping(od, pdo, rules->mapping_access);
}
