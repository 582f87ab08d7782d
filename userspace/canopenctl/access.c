// SPDX-License-Identifier: GPL-2.0-only
/* get and set */

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "command.h"
#include "node.h"

static void free_values(struct value *values, int count)
{
	while (count--)
		free(values[count].bytes.data);
	free(values);
}

static void print_json(const struct value *values, int count)
{
	for (int i = 0; i < count; i++) {
		fputs(i ? ",{" : "[{", stdout);
		value_print_json(&values[i]);
		putchar('}');
	}
	puts("]");
}

void command_get(const struct arguments *arguments)
{
	struct value *values;
	struct node node;

	if (arguments->raw && (arguments->json || arguments->count > 1))
		fail_usage("--raw takes one entry, and no --json");

	node = node_open(arguments->node, O_RDONLY);
	values = allocate(arguments->count, sizeof(*values));
	for (int i = 0; i < arguments->count; i++)
		node_find(&node, arguments->words[i], &values[i].info);
	node_get(&node, values, arguments->count);

	if (arguments->raw) {
		value_print_raw(values);
	} else if (arguments->json) {
		print_json(values, arguments->count);
	} else {
		for (int i = 0; i < arguments->count; i++) {
			value_print(&values[i]);
			putchar('\n');
		}
	}
	free_values(values, arguments->count);
}

void command_set(const struct arguments *arguments)
{
	struct value *values;
	struct node node;

	for (int i = 0; i < arguments->count; i++) {
		if (!strpbrk(arguments->words[i], "=@"))
			fail_usage("'%s' is neither ENTRY=VALUE nor ENTRY@FILE",
				   arguments->words[i]);
	}

	node = node_open(arguments->node, O_WRONLY);
	values = allocate(arguments->count, sizeof(*values));
	for (int i = 0; i < arguments->count; i++) {
		char *entry = arguments->words[i], *mark = entry + strcspn(entry, "=@");
		bool from_file = *mark == '@';

		*mark = '\0';
		node_find(&node, entry, &values[i].info);
		(from_file ? value_load : value_parse)(&values[i], mark + 1);
	}
	node_set(&node, values, arguments->count);
	free_values(values, arguments->count);
}
