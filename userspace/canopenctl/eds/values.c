// SPDX-License-Identifier: GPL-2.0-only
/* Numbers, defaults and limits as CiA 306 writes them, and as vendors do. */

#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "eds/eds.h"
#include "text.h"

#define NODE_ID		"$nodeid"

struct integer {
	uint64_t magnitude;
	bool minus;
	bool bits;		/* hex or octal, which may give a signed type's bits */
	bool plus_node_id;
};

/* Without blanks or a comment after it. The caller frees it. */
static char *squeeze(const char *value)
{
	char *text = allocate(strlen(value) + 1, 1), *out = text;
	bool gap = false;

	for (; *value && *value != ';' && *value != '#'; value++) {
		if (isspace((unsigned char)*value)) {
			gap = true;
			continue;
		}
		/* "1 000" stays two numbers, and so an error. */
		if (gap && out != text && isalnum((unsigned char)out[-1]) &&
		    isalnum((unsigned char)*value))
			*out++ = ' ';
		*out++ = (char)tolower((unsigned char)*value);
		gap = false;
	}
	return text;
}

static char *take_node_id(char *text, bool *found)
{
	size_t len = strlen(text), word = strlen(NODE_ID);

	*found = true;
	if (strcmp(text, NODE_ID) == 0)
		return memcpy(text, "0", sizeof("0"));
	if (strncmp(text, NODE_ID "+", word + 1) == 0)
		return text + word + 1;
	if (len > word && strcmp(text + len - word - 1, "+" NODE_ID) == 0)
		text[len - word - 1] = '\0';
	else
		*found = false;
	return text;
}

static struct integer parse_integer(const struct eds *eds, const struct key *key)
{
	char *text = squeeze(key->value), *digits, *end;
	struct integer integer = {};
	size_t decimals;
	int base = 10;
	bool point;

	digits = take_node_id(text, &integer.plus_node_id);
	integer.minus = *digits == '-';
	digits += integer.minus || *digits == '+';
	decimals = strspn(digits, "0123456789");
	if (strncmp(digits, "0x", 2) == 0)
		base = 16;
	else if (*digits == '0' && decimals > 1 && strspn(digits, "01234567") == decimals)
		base = 8;
	integer.bits = base != 10;

	errno = 0;
	integer.magnitude = strtoull(digits, &end, base);
	/* "0.0" is an integer; "1.000" may be a thousand. */
	point = base == 10 && *end == '.';
	if (point && (!integer.magnitude || strspn(end + 1, "0") != 3))
		end += 1 + strspn(end + 1, "0");
	if (!decimals || *end || errno)
		sheet_fail(&eds->sheet, key->line, "%s: '%s' is not an integer%s", key->name,
			   key->value, errno ? " of 64 bits" : "");
	if (base == 8 && integer.magnitude > 7)
		sheet_warn(&eds->sheet, key->line, "%s: '%s' is octal, and so %" PRIu64, key->name,
			   key->value, integer.magnitude);
	if (point)
		sheet_warn(&eds->sheet, key->line, "%s: '%s' is taken as an integer", key->name,
			   key->value);
	free(text);
	return integer;
}

/* For what describes an entry, such as its type */
uint64_t eds_number(const struct eds *eds, const struct key *key, uint64_t max)
{
	struct integer integer = parse_integer(eds, key);

	if (integer.minus || integer.plus_node_id || integer.magnitude > max)
		sheet_fail(&eds->sheet, key->line, "%s: '%s' is not from 0 to %" PRIu64, key->name,
			   key->value, max);
	return integer.magnitude;
}

uint64_t eds_number_of(const struct eds *eds, const struct section *section, const char *name,
		       uint64_t max, uint64_t otherwise)
{
	const struct key *key = sheet_key(&eds->sheet, section, name);

	return key ? eds_number(eds, key, max) : otherwise;
}

/* Gives the number's low bits. Returns false if those are not all of it. */
static bool parse_number(const struct eds *eds, const struct key *key, uint8_t type,
			 uint64_t *number, bool *plus_node_id)
{
	bool is_signed = type_of(type)->kind == KIND_SIGNED;
	uint64_t mask = type_mask(type);
	struct integer integer;

	*plus_node_id = false;
	if (type_of(type)->kind == KIND_REAL) {
		char *text = squeeze(key->value);

		if (number_parse(type, text, number))
			sheet_fail(&eds->sheet, key->line, "%s: '%s' is not a %s", key->name,
				   key->value, type_of(type)->name);
		free(text);
		return true;
	}

	integer = parse_integer(eds, key);
	*plus_node_id = integer.plus_node_id;
	*number = (integer.minus ? -integer.magnitude : integer.magnitude) & mask;
	if (integer.minus)
		return integer.magnitude <= (is_signed ? mask / 2 + 1 : 0);
	return integer.magnitude <= (is_signed && !integer.bits ? mask / 2 : mask);
}

static struct bytes parse_bytes(const struct eds *eds, const struct key *key, uint8_t type)
{
	const char *text = key->value;
	struct bytes bytes = { (uint8_t *)text, strlen(text) };

	if (type == CANOPEN_TYPE_UNICODE_STRING) {
		bytes = text_to_utf16(bytes);
		keep(bytes.data);
	} else if (type != CANOPEN_TYPE_VISIBLE_STRING) {
		/* Tools write a number's 0 where they have no value. */
		if (strcmp(text, "0") == 0 || strcasecmp(text, "0x0") == 0)
			text = "";
		if (!text_parse_hex(text + (strncasecmp(text, "0x", 2) == 0 ? 2 : 0), &bytes))
			sheet_fail(&eds->sheet, key->line, "%s: '%s' is not pairs of hex digits",
				   key->name, key->value);
		keep(bytes.data);
	}
	if (bytes.size > CANOPEN_VALUE_MAX)
		sheet_fail(&eds->sheet, key->line, "%s: longer than %u bytes", key->name,
			   CANOPEN_VALUE_MAX);
	return bytes;
}

/* @key may be NULL. Read the limits first. */
void eds_read_default(const struct eds *eds, const struct key *key, struct eds_entry *entry)
{
	bool plus_node_id;

	entry->flags &= ~(CANOPEN_FORMAT_NO_DEFAULT | CANOPEN_FORMAT_PLUS_NODE_ID);
	if (!key) {
		entry->flags |= CANOPEN_FORMAT_NO_DEFAULT;
		return;
	}
	entry->line = key->line;
	if (type_of(entry->type)->kind == KIND_BYTES) {
		entry->bytes = parse_bytes(eds, key, entry->type);
		return;
	}

	if (!parse_number(eds, key, entry->type, &entry->number, &plus_node_id))
		sheet_warn(&eds->sheet, key->line, "%s: '%s' does not fit %s; its low bits give %s",
			   key->name, key->value, type_of(entry->type)->name,
			   number_format(entry->type, entry->number).text);
	else if (entry->flags & CANOPEN_FORMAT_LIMITED && !plus_node_id &&
		 (number_less(entry->type, entry->number, entry->low) ||
		  number_less(entry->type, entry->high, entry->number)))
		sheet_warn(&eds->sheet, key->line, "%s: '%s' is outside the limits, but stands",
			   key->name, key->value);
	if (plus_node_id)
		entry->flags |= CANOPEN_FORMAT_PLUS_NODE_ID;
}

/* "0x" is the empty value, which a key of CiA 306 cannot say. */
static bool read_hex(const struct eds *eds, const struct section *section, const char *name,
		     struct eds_entry *entry)
{
	const struct key *key = sheet_key(&eds->sheet, section, name);

	if (!key || type_of(entry->type)->kind != KIND_BYTES)
		return false;
	entry->bytes = parse_bytes(eds, key, CANOPEN_TYPE_OCTET_STRING);
	entry->line = key->line;
	return true;
}

/* A DCF's value comes before the default. */
void eds_read_value(const struct eds *eds, const struct section *section, struct eds_entry *entry)
{
	const struct key *key = sheet_key(&eds->sheet, section, "ParameterValue");
	const struct key *rule = sheet_key(&eds->sheet, section, EDS_RULE_KEY);

	if (!key && (read_hex(eds, section, "ParameterValue" EDS_HEX_SUFFIX, entry) ||
		     (!sheet_key(&eds->sheet, section, "DefaultValue") &&
		      read_hex(eds, section, "DefaultValue" EDS_HEX_SUFFIX, entry))))
		return;
	key = key ?: sheet_key(&eds->sheet, section, "DefaultValue");
	eds_read_default(eds, key, entry);
	/* Nobody has changed it since the export, so it follows the new node's ID as before. */
	if (eds->overlay && key && rule && strcasecmp(key->value, rule->value) == 0)
		entry->flags |= CANOPEN_FORMAT_NO_DEFAULT;
}

static bool read_limit(const struct eds *eds, const struct key *key, uint8_t type, uint64_t *limit)
{
	bool plus_node_id;
	uint64_t number;

	if (!key)
		return false;
	if (parse_number(eds, key, type, &number, &plus_node_id) && !plus_node_id &&
	    !(type_of(type)->kind == KIND_REAL && isnan(number_to_real(type, number)))) {
		*limit = number;
		return true;
	}
	sheet_warn(&eds->sheet, key->line, "%s: '%s' is no fixed %s, and is not applied", key->name,
		   key->value, type_of(type)->name);
	return false;
}

void eds_read_limits(const struct eds *eds, const struct section *section, struct eds_entry *entry)
{
	const struct key *low = sheet_key(&eds->sheet, section, "LowLimit");
	const struct key *high = sheet_key(&eds->sheet, section, "HighLimit");
	bool has_low, has_high;

	if (type_of(entry->type)->kind == KIND_BYTES)
		return;
	type_range(entry->type, &entry->low, &entry->high);
	has_low = read_limit(eds, low, entry->type, &entry->low);
	has_high = read_limit(eds, high, entry->type, &entry->high);

	/* Tools write two zeros for "none". */
	if (has_low && has_high && (number_less(entry->type, entry->high, entry->low) ||
				    (!entry->low && !entry->high)))
		sheet_warn(&eds->sheet, low->line, "the limits %s and %s are not applied",
			   low->value, high->value);
	else if (has_low || has_high)
		entry->flags |= CANOPEN_FORMAT_LIMITED;
}
