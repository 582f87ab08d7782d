// SPDX-License-Identifier: GPL-2.0-only
/* Writes the binary form of linux/canopen_formats.h. */

#include <endian.h>
#include <stdio.h>
#include <string.h>

#include "eds/eds.h"

#define NAME_MAX_SIZE	255	/* with its NUL; by-name/ uses far less */

static uint8_t name_size(const char *name)
{
	return strnlen(name, NAME_MAX_SIZE - 1) + 1;
}

static void write_name(FILE *out, const char *name)
{
	fwrite(name, 1, name_size(name) - 1, out);
	fputc('\0', out);
}

static void write_entry(FILE *out, uint8_t sub, const struct eds_entry *entry)
{
	unsigned int size = (type_of(entry->type)->bits + 7) / 8;
	bool limited = entry->flags & CANOPEN_FORMAT_LIMITED;
	const struct canopen_format_entry record = {
		.low = htole64(limited ? entry->low : 0),
		.high = htole64(limited ? entry->high : 0),
		.value_size = htole32(size ? size : entry->bytes.size),
		.subindex = sub,
		.type = entry->type,
		.access = entry->access,
		.flags = entry->flags,
		.name_size = name_size(entry->name),
	};
	uint8_t number[sizeof(entry->number)];

	fwrite(&record, sizeof(record), 1, out);
	write_name(out, entry->name);
	put_le(number, sizeof(number), entry->number);
	if (size)
		fwrite(number, 1, size, out);
	else if (entry->bytes.size)
		fwrite(entry->bytes.data, 1, entry->bytes.size, out);
}

static void write_object(FILE *out, uint16_t index, const struct eds_object *object)
{
	struct canopen_format_object record = {
		.index = htole16(index), .code = object->code, .name_size = name_size(object->name),
	};
	unsigned int entries = 0;

	for (unsigned int sub = 0; sub < object->slots; sub++)
		entries += object->subs[sub] != NULL;
	record.entries = htole16(entries);
	fwrite(&record, sizeof(record), 1, out);
	write_name(out, object->name);
	for (unsigned int sub = 0; sub < object->slots; sub++) {
		if (object->subs[sub])
			write_entry(out, sub, object->subs[sub]);
	}
}

/* The caller frees its data. */
struct bytes eds_compile(const struct eds *eds)
{
	struct canopen_format_header header = { .version = htole16(CANOPEN_DICTIONARY_VERSION) };
	char *data = NULL;
	size_t size = 0;
	FILE *out = open_memstream(&data, &size);

	if (!out)
		fail("out of memory");
	fwrite(&header, sizeof(header), 1, out);
	for (unsigned int index = 0; index <= UINT16_MAX; index++) {
		if (!eds->objects[index])
			continue;
		write_object(out, index, eds->objects[index]);
		if (ftello(out) > (off_t)CANOPEN_FORMAT_SIZE_MAX)
			sheet_fail(&eds->sheet, 0, "compiles to more than the limit of %u bytes",
				   CANOPEN_FORMAT_SIZE_MAX);
	}
	if (ferror(out) || fclose(out))
		fail("out of memory");

	memcpy(header.magic, CANOPEN_DICTIONARY_MAGIC, sizeof(header.magic));
	header.crc = htole16(checksum((uint8_t *)data + sizeof(header), size - sizeof(header)));
	header.size = htole32(size);
	return (struct bytes){ memcpy(data, &header, sizeof(header)), size };
}
