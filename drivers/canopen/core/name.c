// SPDX-License-Identifier: GPL-2.0-only
#include <linux/ctype.h>
#include <linux/mm.h>
#include <linux/slab.h>
#include <linux/sort.h>

#include "core/name.h"

/* Two parts, a dot and a suffix must fit a file name. */
#define CANOPEN_NAME_PART	120

/* Lower case, with each inner run of other characters as one '_'. Returns the end. */
static char *canopen_name_part(char *out, const char *text)
{
	char *start = out;
	bool gap = false;

	for (; *text && out - start < CANOPEN_NAME_PART - 1; text++) {
		if (!isascii(*text) || !isalnum(*text)) {
			gap = out != start;
			continue;
		}
		if (gap)
			*out++ = '_';
		*out++ = tolower(*text);
		gap = false;
	}
	if (out == start)
		return out + sprintf(out, "unnamed");
	*out = '\0';
	return out;
}

char *canopen_name_make(const char *prefix, const struct canopen_object *object,
			const struct canopen_row *row)
{
	char name[CANOPEN_NAME_SIZE];
	char *end = name;

	if (!row->alone)
		end = canopen_name_part(end, object->name);
	if (object->code != CANOPEN_OBJECT_VAR) {
		if (!row->alone)
			*end++ = '.';
		if (row->name)
			end = canopen_name_part(end, row->name);
		if (!row->name)
			sprintf(end, "%u", row->sub);
		else if (row->number)
			sprintf(end, "_%u", row->number);
	}
	if (prefix)
		return kasprintf(GFP_KERNEL, "%s.%s", prefix, name);
	return kstrdup(name, GFP_KERNEL);
}

static int canopen_name_compare(const void *left, const void *right)
{
	const struct canopen_entry *a = *(struct canopen_entry *const *)left;
	const struct canopen_entry *b = *(struct canopen_entry *const *)right;

	return strcmp(a->name, b->name) ?: a->row.index - b->row.index ?: a->row.sub - b->row.sub;
}

static int canopen_name_add_suffix(struct canopen_entry *entry)
{
	/* No plain name has a '-', so this cannot clash again. */
	char *name = kasprintf(GFP_KERNEL, "%s-%04X.%02X", entry->name, entry->row.index,
			       entry->row.sub);

	if (!name)
		return -ENOMEM;
	kfree(entry->name);
	entry->name = name;
	return 0;
}

/* Of entries that share a name the lowest keeps it, and the others get a suffix. */
int canopen_name_separate(struct canopen_od *od)
{
	struct canopen_entry **sorted = kvmalloc_array(od->count, sizeof(*sorted), GFP_KERNEL);
	const char *taken = "";
	unsigned int i;
	int err = 0;

	if (!sorted)
		return -ENOMEM;
	memcpy(sorted, od->entries, od->count * sizeof(*sorted));
	sort(sorted, od->count, sizeof(*sorted), canopen_name_compare, NULL);

	for (i = 0; i < od->count && !err; i++) {
		if (strcmp(sorted[i]->name, taken))
			taken = sorted[i]->name;
		else
			err = canopen_name_add_suffix(sorted[i]);
	}
	kvfree(sorted);
	return err;
}
