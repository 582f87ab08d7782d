// SPDX-License-Identifier: GPL-2.0-only
/* canopenctl: options, and the choice of command. */

#include <errno.h>
#include <getopt.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "command.h"
#include "util.h"

struct command {
	const char *name;
	void (*run)(const struct arguments *arguments);
	int min_words, max_words;
	const char *options;	/* the letters of those it takes, beside --json */
	const char *usage;
	const char *help;
};

static const struct command commands[] = {
	{ "up", command_up, 0, INT_MAX, "s", "NAME SETTING=VALUE... [eds=FILE] [--store FILE]",
	  "Create a node and start it. interface= and node_id= are required." },
	{ "down", command_down, 0, 0, "", "NAME", "Stop a node and remove it." },
	{ "status", command_status, 0, 0, "", "NAME",
	  "Print a node's state, producers and peers, and its CAN-IDs for UDS and ISO-TP." },
	{ "get", command_get, 1, INT_MAX, "r", "NAME ENTRY... [--raw]",
	  "Print entries, all of one moment. --raw writes one value's bytes." },
	{ "set", command_set, 1, INT_MAX, "", "NAME ENTRY=VALUE|ENTRY@FILE...",
	  "Write entries, all or none. FILE holds a value's bytes; - is standard input." },
	{ "monitor", command_monitor, 0, 0, "c", "NAME [--count N]",
	  "Print a node's events as they happen; with --count, the next N." },
	{ "lss", command_lss, 1, 3, "St", LSS_USAGE,
	  "Be the LSS master on a node's bus. assign gives free IDs, from 2, to all without one." },
	{ "serve", command_serve, 0, 0, "sb", "NAME [--store FILE] [--bit-rates RATE,...]",
	  "Keep a node's stored parameters, and switch to these bit rates if LSS asks." },
	{ "check", command_check, 1, 1, "ro", "FILE [--overlay] [--raw]",
	  "Read an EDS or DCF as up does. --overlay: for a profile; --raw: write the binary form." },
};

static const struct option options[] = {
	{ "help", no_argument, NULL, 'h' },
	{ "version", no_argument, NULL, 'V' },
	{ "json", no_argument, NULL, 'j' },
	{ "raw", no_argument, NULL, 'r' },
	{ "count", required_argument, NULL, 'c' },
	{ "store", required_argument, NULL, 's' },
	{ "bit-rates", required_argument, NULL, 'b' },
	{ "overlay", no_argument, NULL, 'o' },
	{ "save", no_argument, NULL, 'S' },
	{ "timeout", required_argument, NULL, 't' },
	{}
};

static void print_help(const struct command *only)
{
	if (!only)
		puts("Usage: canopenctl COMMAND [--json] ...\n");
	for (size_t i = 0; i < ARRAY_SIZE(commands); i++) {
		if (!only || only == &commands[i])
			printf("canopenctl %s %s\n    %s\n", commands[i].name, commands[i].usage,
			       commands[i].help);
	}
	puts("\nENTRY is an index and sub-index in hex, such as 6007.00, or a name from\n"
	     "/sys/class/canopen/NAME/by-name. ENTRY/FIELD is one of the files there.\n"
	     "Exit status: 0, 1 on failure, 2 on wrong usage.");
}

static const struct command *find_command(const char *name)
{
	for (size_t i = 0; i < ARRAY_SIZE(commands); i++) {
		if (strcmp(commands[i].name, name) == 0)
			return &commands[i];
	}
	fail_usage("no command '%s'", name);
}

/* Marks in @given the letter of each option that it finds. */
static void parse_options(int argc, char **argv, struct arguments *arguments, bool *given)
{
	int letter;

	opterr = 0;
	while ((letter = getopt_long(argc, argv, ":h", options, NULL)) != -1) {
		if (letter == ':')
			fail_usage("%s needs a value", argv[optind - 1]);
		if (letter == '?')
			fail_usage("no option '%s'", argv[optind - 1]);
		if (letter == 'c')
			arguments->limit = number_argument("--count", optarg, 1, ULONG_MAX);
		if (letter == 't')
			arguments->timeout_ms = number_argument("--timeout", optarg, 1, 10000);
		if (letter == 's')
			arguments->store = optarg;
		if (letter == 'b')
			arguments->bit_rates = optarg;
		given[letter] = true;
	}
	arguments->json = given['j'];
	arguments->raw = given['r'];
	arguments->overlay = given['o'];
	arguments->save = given['S'];
	given['j'] = false;
}

static void run(const struct command *command, struct arguments *arguments, const bool *given,
		char **operands, int count)
{
	bool names_node = strncmp(command->usage, "NAME", strlen("NAME")) == 0;

	for (const struct option *option = options; option->name; option++) {
		if (given[option->val] && !strchr(command->options, option->val))
			fail_usage("%s does not take --%s", command->name, option->name);
	}
	arguments->node = names_node ? operands[0] : NULL;
	arguments->words = operands + names_node;
	arguments->count = count - names_node;
	if (arguments->count < command->min_words || arguments->count > command->max_words)
		fail_usage("usage: canopenctl %s %s", command->name, command->usage);
	if (names_node && !is_node_name(arguments->node))
		fail("'%s' cannot name a node: use up to 63 letters, digits, '_' and, after the first, '-' or '.'",
		     arguments->node);
	command->run(arguments);
}

int main(int argc, char **argv)
{
	const struct command *command = NULL;
	bool given[CHAR_MAX + 1] = {};
	struct arguments arguments = {};

	parse_options(argc, argv, &arguments, given);
	if (optind < argc)
		command = find_command(argv[optind]);

	if (given['h'])
		print_help(command);
	else if (given['V'])
		puts("canopenctl " VERSION);
	else if (!command)
		fail_usage("a command is required");
	else
		run(command, &arguments, given, argv + optind + 1, argc - optind - 1);

	flush_output();
	return EXIT_SUCCESS;
}
