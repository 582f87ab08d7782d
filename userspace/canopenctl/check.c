// SPDX-License-Identifier: GPL-2.0-only
/* check: compile an EDS or DCF without loading it */

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "command.h"
#include "eds/eds.h"

void command_check(const struct arguments *arguments)
{
	struct eds *eds;
	struct bytes binary;

	if (arguments->raw && arguments->json)
		fail_usage("--raw takes no --json");
	eds = eds_read(arguments->words[0], arguments->overlay);
	binary = eds_compile(eds);
	if (arguments->raw)
		fwrite(binary.data, 1, binary.size, stdout);
	else
		printf(arguments->json ? "{\"objects\":%u,\"entries\":%u}\n" :
		       "%u objects, %u entries\n",
		       eds->object_count, eds->entry_count);
	free(binary.data);
}
