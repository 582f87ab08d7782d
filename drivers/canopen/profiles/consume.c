// SPDX-License-Identifier: GPL-2.0-only
/* The consumes setting: "device[@node][:name=NAME][:timeout=MS]", comma-separated. */

#include <linux/ctype.h>

#include "core/text.h"
#include "profiles/mirror.h"
#include "services/cob_id.h"
#include "services/pdo.h"

/* Further mirrors of a device go into the vendor's area (CiA 447-4, 4.4.1). */
#define CANOPEN_VENDOR_FIRST	0x2000

static int canopen_consume_number(const char *what, const char *text, size_t len, u32 max,
				  u64 *number, struct canopen_error *error)
{
	if (canopen_text_to_number(CANOPEN_TYPE_UNSIGNED32, text, len, number) || !*number ||
	    *number > max)
		return canopen_refuse(error, -EINVAL, "consumes: %s '%*pE' is not from 1 to %u",
				      what, canopen_quoted(len), text, max);
	return 0;
}

static int canopen_consume_name(struct canopen_mirror *mirror, const char *text, size_t len,
				struct canopen_error *error)
{
	size_t i = 0;

	canopen_text_trim(&text, &len);
	while (i < len && (islower(text[i]) || text[i] == '_' || (i && isdigit(text[i]))))
		i++;
	if (!len || i < len || len >= sizeof(mirror->name))
		return canopen_refuse(error, -EINVAL,
				      "consumes: name '%*pE' is not up to 31 small letters, digits and '_'",
				      canopen_quoted(len), text);
	memcpy(mirror->name, text, len);
	mirror->name[len] = '\0';
	return 0;
}

/* @text begins with '@' or ':'. */
static int canopen_consume_option(struct canopen_mirror *mirror, const char *text, size_t len,
				  struct canopen_error *error)
{
	size_t key = strcspn(text + 1, "=:@,") + 1;
	bool valued = *text == ':' && text[key] == '=';
	u64 number = 0;
	int err;

	if (*text == '@') {
		err = canopen_consume_number("node", text + 1, len - 1,
					     mirror->all->profile->max_node_id, &number, error);
		mirror->fixed = number;
	} else if (valued && canopen_text_is(text + 1, key - 1, "timeout")) {
		err = canopen_consume_number("timeout", text + key + 1, len - key - 1, U32_MAX,
					     &number, error);
		mirror->timeout_ms = number;
	} else if (valued && canopen_text_is(text + 1, key - 1, "name")) {
		err = canopen_consume_name(mirror, text + key + 1, len - key - 1, error);
	} else {
		err = canopen_refuse(error, -EINVAL,
				     "consumes: no option '%*pE'; choose from name=NAME timeout=MS",
				     canopen_quoted(len - 1), text + 1);
	}
	return err;
}

static int canopen_consume_parse(struct canopen_mirror *mirror, const char *item,
				 struct canopen_error *error)
{
	size_t len = strcspn(item, "@:,");
	int err = 0;

	mirror->device = canopen_device_find(mirror->all->profile, "consumes", item, len, error);
	if (!mirror->device)
		return -EINVAL;
	for (item += len; !err && *item && *item != ','; item += len) {
		len = strcspn(item + 1, "@:,") + 1;
		err = canopen_consume_option(mirror, item, len, error);
	}
	if (err)
		return err;

	if (mirror->device->node_id && mirror->fixed && mirror->fixed != mirror->device->node_id)
		return canopen_refuse(error, -EINVAL, "consumes: %s is always node %u",
				      mirror->device->name, mirror->device->node_id);
	mirror->fixed = mirror->fixed ?: mirror->device->node_id;
	return 0;
}

/* Gives the mirror the first free place and, if it is not the device's own, a name. */
static int canopen_consume_place(struct canopen_mirror *mirror, struct canopen_error *error)
{
	const struct canopen_node *node = mirror->all->service.node;
	const struct canopen_device *device = mirror->device;
	const struct canopen_mirror *other;
	unsigned int nth = 1;

	for (; canopen_od_object(&node->od, device->rows->index + mirror->shift); nth++) {
		if (nth == node->max_id)
			return canopen_refuse(error, -EINVAL,
					      "consumes: more of %s than there are nodes",
					      device->name);
		mirror->shift = CANOPEN_VENDOR_FIRST - CANOPEN_PROFILE_FIRST +
				(nth - 1) * mirror->all->profile->span;
	}
	if (!*mirror->name)
		snprintf(mirror->name, sizeof(mirror->name), nth > 1 ? "%s_%u" : "%s", device->name,
			 nth);

	if (mirror->fixed == node->id && !node->passive)
		return canopen_refuse(error, -EINVAL, "consumes: %s would be node %u itself",
				      device->name, node->id);
	for (other = mirror->all->mirrors; other < mirror; other++) {
		if (!strcmp(other->name, mirror->name))
			return canopen_refuse(error, -EINVAL, "consumes: two are named %s",
					      other->name);
		if (other->device == device && other->fixed && other->fixed == mirror->fixed)
			return canopen_refuse(error, -EINVAL, "consumes: %s@%u is listed twice",
					      device->name, mirror->fixed);
	}
	return 0;
}

/* A status is the producer's to write and a command the host's; neither has a life here. */
static struct canopen_row canopen_consume_row(const struct canopen_mirror *mirror,
					      const struct canopen_row *original)
{
	struct canopen_row row = *original;

	row.index += mirror->shift;
	if (row.access == CANOPEN_ACCESS_CONST)
		return row;
	row.kept = row.access == CANOPEN_ACCESS_RO;
	row.access = CANOPEN_ACCESS_RW;
	row.rpdo = row.tpdo;
	row.tpdo = false;
	row.remote = true;
	row.transient = true;
	row.mailbox = false;
	return row;
}

static int canopen_consume_add_rows(struct canopen_mirror *mirror)
{
	struct canopen_od *od = &mirror->all->service.node->od;
	const struct canopen_device *device = mirror->device;
	bool prefixed = strcmp(mirror->name, device->name);
	unsigned int i;
	int err = 0;

	for (i = 0; i < device->row_count && !err; i++) {
		struct canopen_row row = canopen_consume_row(mirror, &device->rows[i]);

		err = canopen_od_add_named(od, &row, prefixed ? mirror->name : NULL);
	}
	return err;
}

static int canopen_consume_add_rpdos(struct canopen_mirror *mirror, u16 *index)
{
	static const struct canopen_pdo_rules rules = {
		.type = CANOPEN_PDO_EVENT_PROFILE,
		.access = CANOPEN_ACCESS_RO,
		.mapping_access = CANOPEN_ACCESS_CONST,
	};
	struct canopen_od *od = &mirror->all->service.node->od;
	unsigned int i, slot;
	int err;

	mirror->rpdo = *index;
	for (i = 0; i < mirror->device->tpdo_count; i++, ++*index) {
		struct canopen_pdo_defaults pdo = { .index = *index };
		const u32 *mapping = mirror->device->tpdos[i].mapping;
		struct canopen_entry *cob_id;

		for (slot = 0; slot < CANOPEN_PDO_DEFAULT_SLOTS && mapping[slot]; slot++)
			pdo.mapping[slot] = mapping[slot] + ((u32)mirror->shift << 16);
		err = canopen_objects_add_pdo(od, &pdo, &rules);
		if (err)
			return err;
		cob_id = canopen_od_find(od, *index, 1);
		cob_id->row.initial = CANOPEN_COB_INVALID;
		cob_id->row.kept = true;
	}
	return 0;
}

/* Adds the mirrors to the dictionary. The node owns @mirrors, which is NULL without any. */
int canopen_consume(struct canopen_node *node, const struct canopen_settings *settings,
		    struct canopen_mirrors **mirrors, struct canopen_error *error)
{
	struct canopen_mirrors *all;
	u16 rpdo = CANOPEN_RPDOS;
	unsigned int count = 0;
	const char *item;
	int err = 0;

	for (item = settings->consumes; *item; item = canopen_list_next(item))
		count++;
	if (!count)
		return 0;
	if (count > CANOPEN_MIRRORS_MAX)
		return canopen_refuse(error, -E2BIG, "consumes: more than %d devices",
				      CANOPEN_MIRRORS_MAX);
	all = canopen_service_add(node, struct_size(all, mirrors, count), &canopen_mirrors_ops);
	if (!all)
		return -ENOMEM;
	all->profile = settings->profile;
	*mirrors = all;

	for (item = settings->consumes; *item && !err; item = canopen_list_next(item)) {
		struct canopen_mirror *mirror = &all->mirrors[all->count++];

		mirror->all = all;
		err = canopen_consume_parse(mirror, item, error) ?:
		      canopen_consume_place(mirror, error) ?:
		      canopen_consume_add_rows(mirror) ?:
		      canopen_consume_add_rpdos(mirror, &rpdo);
	}
	return err;
}
