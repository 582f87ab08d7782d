// SPDX-License-Identifier: GPL-2.0-only
/* From a sheet's sections to objects and entries. */

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "eds/eds.h"

#define FIRST_INDEX	0x1000	/* those below only define data types */
#define OBJECT_DOMAIN	2
#define SUB_MAX		254

struct eds_object *eds_add_object(struct eds *eds, uint16_t index, uint8_t code, const char *name,
				  unsigned int line)
{
	struct eds_object *object = allocate(1, sizeof(*object));

	*object = (struct eds_object){ .name = name, .code = code, .line = line };
	eds->objects[index] = object;
	eds->object_count++;
	return object;
}

struct eds_entry *eds_find(const struct eds *eds, unsigned int index, unsigned int sub)
{
	const struct eds_object *object = eds->objects[index];

	return object && sub < object->slots ? object->subs[sub] : NULL;
}

struct eds_entry *eds_add_entry(struct eds *eds, uint16_t index, uint8_t sub,
				const struct eds_entry *entry)
{
	struct eds_object *object = eds->objects[index];

	if (eds_find(eds, index, sub))
		sheet_fail(&eds->sheet, entry->line, "%04X.%02X is defined in line %u too", index,
			   sub, object->subs[sub]->line);
	if (++eds->entry_count > CANOPEN_DICTIONARY_ENTRIES_MAX)
		sheet_fail(&eds->sheet, 0, "has more than the limit of %d entries",
			   CANOPEN_DICTIONARY_ENTRIES_MAX);
	if (sub >= object->slots)
		object->subs = reallocate(object->subs, sub + 1, sizeof(void *));
	while (object->slots <= sub)
		object->subs[object->slots++] = NULL;
	object->subs[sub] = memcpy(allocate(1, sizeof(*entry)), entry, sizeof(*entry));
	return object->subs[sub];
}

static const char *read_name(const struct eds *eds, const struct section *section)
{
	const struct key *key = sheet_key(&eds->sheet, section, "ParameterName");

	return key ? key->value : "";
}

static const struct key *required(const struct eds *eds, const struct section *section,
				  const char *name)
{
	const struct key *key = sheet_key(&eds->sheet, section, name);

	if (!key)
		sheet_fail(&eds->sheet, section->line, "[%s] has no %s", section->name, name);
	return key;
}

static void read_access(const struct eds *eds, const struct key *key, struct eds_entry *entry)
{
	static const struct {
		const char *word;
		uint8_t access, flags;
	} kinds[] = {
		{ "const", CANOPEN_ACCESS_CONST, 0 },
		{ "ro", CANOPEN_ACCESS_RO, 0 },
		{ "wo", CANOPEN_ACCESS_WO, 0 },
		{ "rw", CANOPEN_ACCESS_RW, 0 },
		{ "rwr", CANOPEN_ACCESS_RW, CANOPEN_FORMAT_PROCESS_DATA },
		{ "rww", CANOPEN_ACCESS_RW, CANOPEN_FORMAT_PROCESS_DATA },
	};
	size_t len = strcspn(key->value, " \t;#");

	for (size_t i = 0; i < ARRAY_SIZE(kinds); i++) {
		if (len == strlen(kinds[i].word) &&
		    strncasecmp(key->value, kinds[i].word, len) == 0) {
			entry->access = kinds[i].access;
			entry->flags |= kinds[i].flags;
			return;
		}
	}
	sheet_fail(&eds->sheet, key->line, "%s: '%s' is none of const, ro, wo, rw, rwr and rww",
		   key->name, key->value);
}

static uint8_t read_type(const struct eds *eds, const struct key *key)
{
	uint64_t type = eds_number(eds, key, UINT16_MAX);

	if (type_of(type)->kind != KIND_NONE)
		return type;
	sheet_warn(&eds->sheet, key->line, "%s: '%s' is no basic type; taken as DOMAIN", key->name,
		   key->value);
	return CANOPEN_TYPE_DOMAIN;
}

static struct eds_entry read_entry(const struct eds *eds, const struct section *section)
{
	struct eds_entry entry = { .name = read_name(eds, section), .line = section->line };

	/* CiA 306 lets a domain leave these two out. */
	if (eds_number_of(eds, section, "ObjectType", UINT8_MAX, 0) == OBJECT_DOMAIN &&
	    !sheet_key(&eds->sheet, section, "DataType"))
		entry.type = CANOPEN_TYPE_DOMAIN;
	else
		entry.type = read_type(eds, required(eds, section, "DataType"));
	if (entry.type == CANOPEN_TYPE_DOMAIN && !sheet_key(&eds->sheet, section, "AccessType"))
		entry.access = CANOPEN_ACCESS_RW;
	else
		read_access(eds, required(eds, section, "AccessType"), &entry);

	if (eds_number_of(eds, section, "PDOMapping", UINT8_MAX, 0)) {
		if (type_of(entry.type)->kind == KIND_BYTES)
			sheet_warn(&eds->sheet, section->line, "[%s]: only a number can be mapped",
				   section->name);
		else
			entry.flags |= CANOPEN_FORMAT_MAPPABLE;
	}
	eds_read_limits(eds, section, &entry);
	eds_read_value(eds, section, &entry);
	return entry;
}

static const struct section *companion(const struct eds *eds, uint16_t index, const char *suffix)
{
	char name[16];

	snprintf(name, sizeof(name), "%04X%s", index, suffix);
	return sheet_section(&eds->sheet, name);
}

/* The object's own section describes every member; two more may give names and values. */
static void read_compact(struct eds *eds, uint16_t index, const struct section *section,
			 unsigned int count)
{
	const struct section *names = companion(eds, index, "Name");
	const struct section *values = companion(eds, index, "Value");
	const struct eds_entry pattern = read_entry(eds, section);

	for (unsigned int sub = 1; sub <= count; sub++) {
		struct eds_entry *entry = eds_add_entry(eds, index, sub, &pattern);
		const struct key *name, *value;
		char number[12];

		snprintf(number, sizeof(number), "%u", sub);
		name = sheet_key(&eds->sheet, names, number);
		value = sheet_key(&eds->sheet, values, number);
		entry->name = name ? name->value : "";
		if (value)
			eds_read_default(eds, value, entry);
	}
}

/* The sections count, not what the file says of their number. */
static void check_sub_number(const struct eds *eds, uint16_t index, const struct section *section)
{
	const struct key *key = sheet_key(&eds->sheet, section, "SubNumber");
	const struct eds_object *object = eds->objects[index];
	unsigned int count = 0;

	for (unsigned int sub = 0; sub < object->slots; sub++)
		count += object->subs[sub] != NULL;
	if (key && strtoul(key->value, NULL, 0) != count)
		sheet_warn(&eds->sheet, key->line, "%s is %s, but the sub-indices number %u",
			   key->name, key->value, count);
}

static void read_object(struct eds *eds, uint16_t index, const struct section *section)
{
	uint64_t code = eds_number_of(eds, section, "ObjectType", UINT8_MAX, CANOPEN_OBJECT_VAR);
	uint64_t compact = eds_number_of(eds, section, "CompactSubObj", SUB_MAX, 0);
	struct eds_entry entry;

	if (code == OBJECT_DOMAIN)
		code = CANOPEN_OBJECT_VAR;
	if (code < CANOPEN_OBJECT_VAR || code > CANOPEN_OBJECT_RECORD)
		sheet_fail(&eds->sheet, section->line, "[%s]: ObjectType is none of 2, 7, 8 and 9",
			   section->name);
	if (code == CANOPEN_OBJECT_VAR && (compact || eds->objects[index])) {
		sheet_warn(&eds->sheet, section->line, "[%s] has sub-indices, so it is no variable",
			   section->name);
		code = compact ? CANOPEN_OBJECT_ARRAY : CANOPEN_OBJECT_RECORD;
	}

	if (!eds->objects[index])
		eds_add_object(eds, index, code, "", section->line);
	eds->objects[index]->name = read_name(eds, section);
	eds->objects[index]->code = code;
	eds->objects[index]->line = section->line;
	if (compact) {
		read_compact(eds, index, section, compact);
	} else if (code == CANOPEN_OBJECT_VAR) {
		entry = read_entry(eds, section);
		eds_add_entry(eds, index, 0, &entry);
	} else {
		check_sub_number(eds, index, section);
	}
}

static void read_sub(struct eds *eds, uint16_t index, const struct section *section)
{
	const char *digits = section->name + strlen("1000sub");
	struct eds_entry entry = read_entry(eds, section);
	char *end;
	unsigned long sub = strtoul(digits, &end, 16);

	if (!isxdigit((unsigned char)*digits) || *end || sub > UINT8_MAX)
		sheet_fail(&eds->sheet, section->line, "[%s] names no sub-index", section->name);
	if (!eds->objects[index]) {
		if (!companion(eds, index, "") && !eds->overlay)
			sheet_warn(&eds->sheet, section->line,
				   "[%04X] is missing; taken as a record",
				   index);
		eds_add_object(eds, index, CANOPEN_OBJECT_RECORD, "", section->line);
	}
	eds_add_entry(eds, index, sub, &entry);
}

/* Sub-indices go first, so that an object knows whether it has any. */
static void read_sections(struct eds *eds, bool subs)
{
	for (size_t i = 0; i < eds->sheet.count; i++) {
		const struct section *section = &eds->sheet.sections[i];
		char digits[5] = {};
		uint16_t index;

		if (strspn(section->name, HEX_DIGITS) < 4)
			continue;
		index = strtoul(memcpy(digits, section->name, 4), NULL, 16);
		if (index < FIRST_INDEX)
			continue;
		if (subs && strncasecmp(section->name + 4, "sub", 3) == 0)
			read_sub(eds, index, section);
		else if (!subs && !section->name[4])
			read_object(eds, index, section);
	}
}

static void add_missing_counts(struct eds *eds)
{
	for (unsigned int index = FIRST_INDEX; index <= UINT16_MAX; index++) {
		const struct eds_object *object = eds->objects[index];

		if (!object || eds_find(eds, index, 0))
			continue;
		if (!eds->overlay && !eds_number_of(eds, companion(eds, index, ""), "CompactSubObj",
						    SUB_MAX, 0))
			sheet_warn(&eds->sheet, object->line,
				   "[%04Xsub0] is missing, and was added",
				   index);
		eds_add_entry(eds, index, 0, &(struct eds_entry){
			.name = "Highest sub-index supported",
			.type = CANOPEN_TYPE_UNSIGNED8,
			.access = CANOPEN_ACCESS_CONST,
			.flags = CANOPEN_FORMAT_NO_DEFAULT,
			.number = object->slots ? object->slots - 1 : 0,
			.line = object->line,
		});
	}
}

/* A file that was cut short still lists the objects that it has lost. */
static void check_list(const struct eds *eds, const char *name)
{
	const struct section *list = sheet_section(&eds->sheet, name);

	for (size_t i = 0; list && i < list->count; i++) {
		const struct key *key = &list->keys[i];

		if (isdigit((unsigned char)*key->name) && *key->value &&
		    eds_number(eds, key, UINT16_MAX) >= FIRST_INDEX &&
		    !eds->objects[eds_number(eds, key, UINT16_MAX)])
			sheet_warn(&eds->sheet, key->line, "%s is listed, but not described",
				   key->value);
	}
}

/* @profile is the setting, or NULL if it was not given. */
enum eds_use eds_use(const char *profile)
{
	if (!profile)
		return EDS_OWN;
	return strcasecmp(profile, "cia301") == 0 ? EDS_PLAIN : EDS_OVERLAY;
}

static void read_node_section(struct eds *eds, enum eds_use use)
{
	const struct section *node = sheet_section(&eds->sheet, EDS_NODE_SECTION);
	const struct key *profile = sheet_key(&eds->sheet, node, "Profile");

	if (use == EDS_OWN && profile)
		use = eds_use(profile->value);
	eds->overlay = use == EDS_OVERLAY;
	eds->node = eds->overlay ? node : NULL;
	if (eds->node &&
	    eds_number_of(eds, node, "Version", UINT32_MAX, EDS_NODE_VERSION) != EDS_NODE_VERSION)
		sheet_fail(&eds->sheet, node->line, "[%s] is not of version %d", node->name,
			   EDS_NODE_VERSION);
}

struct eds *eds_read(const char *path, enum eds_use use)
{
	struct eds *eds = keep(allocate(1, sizeof(*eds)));

	eds->sheet = sheet_read(path, "EDS or DCF", use == EDS_PEER);
	if (!eds->sheet.count)
		sheet_fail(&eds->sheet, 0, "is empty");
	read_node_section(eds, use);
	/* So CiA 306 spells it. */
	eds->node_id = eds_number_of(eds, sheet_section(&eds->sheet, "DeviceComissioning"),
				     "NodeID", UINT8_MAX, 0);
	read_sections(eds, true);
	read_sections(eds, false);
	if (!eds->object_count)
		sheet_fail(&eds->sheet, 0, "describes no object, so it is no EDS or DCF");
	add_missing_counts(eds);
	eds_add_compact_pdos(eds);
	check_list(eds, "MandatoryObjects");
	check_list(eds, "OptionalObjects");
	check_list(eds, "ManufacturerObjects");
	if (use != EDS_PEER)
		eds_mend_communication(eds);
	return eds;
}
