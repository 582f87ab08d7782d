/* SPDX-License-Identifier: GPL-2.0-only */
/* The commands, and what main() hands them. */
#ifndef CANOPENCTL_COMMAND_H
#define CANOPENCTL_COMMAND_H

#include <stdbool.h>

#define LSS_USAGE \
	"NAME scan|assign|node-id ADDRESS ID|bit-rate ADDRESS RATE|activate MS [--save] [--timeout MS]"

struct arguments {
	const char *node;	/* the first operand, already checked as a name; NULL for check */
	char **words;		/* the others */
	int count;
	bool json;
	bool raw;
	bool overlay;
	bool save;
	const char *store;
	const char *bit_rates;
	unsigned long limit;	/* --count, or 0 */
	unsigned long timeout_ms;	/* or 0 */
};

void command_up(const struct arguments *arguments);
void command_down(const struct arguments *arguments);
void command_status(const struct arguments *arguments);
void command_get(const struct arguments *arguments);
void command_set(const struct arguments *arguments);
void command_monitor(const struct arguments *arguments);
void command_lss(const struct arguments *arguments);
void command_serve(const struct arguments *arguments);
void command_check(const struct arguments *arguments);

#endif
