// SPDX-License-Identifier: GPL-2.0-only
/* canopenctl: options, and the choice of command. */

#include <errno.h>
#include <getopt.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "command.h"
#include "nearest.h"
#include "node.h"

struct command {
	const char *name;
	void (*run)(const struct arguments *arguments);
	int min_words, max_words;
	const char *options;	/* the letters of those it takes, beside --json */
	const char *usage;
	const char *help;
};

static const struct command commands[] = {
	{ "up", command_up, 0, INT_MAX, "Cs", "NAME [SETTING=VALUE...] [eds=FILE]",
	  "Create a node and start it, with /etc/canopen/NAME.conf if that exists." },
	{ "down", command_down, 0, 0, "", "NAME", "Stop a node and remove it." },
	{ "list", command_list, 0, 0, "", "", "Print a line for each running node." },
	{ "status", command_status, 0, 0, "m", "[NAME]",
	  "Print a node's state, producers and peers, and its CAN-IDs for UDS and ISO-TP." },
	{ "ls", command_ls, 0, INT_MAX, "f", "NAME [PATTERN...]",
	  "Print entries with their values, fields and units." },
	{ "get", command_get, 1, INT_MAX, "r", "NAME ENTRY...",
	  "Print entries, all of one moment." },
	{ "set", command_set, 1, INT_MAX, "", "NAME ENTRY=VALUE|ENTRY@FILE...",
	  "Write entries, all or none. FILE holds a value's bytes; - is standard input." },
	{ "wait", command_wait, 1, 1, "t", "NAME ENTRY|state|link|peers/N[=VALUE]",
	  "Wait until it changes, or has the value, and print it." },
	{ "monitor", command_monitor, 0, INT_MAX, "ckuP", "NAME [PATTERN...]",
	  "Print a node's events as they happen; with a PATTERN, those of its entries." },
	{ "sdo", command_sdo, 3, INT_MAX, "TeBprt",
	  "NAME PEER read ENTRY[@FILE]... | write ENTRY=VALUE|ENTRY@FILE...",
	  "Read or write another node's entries, one after the other." },
	{ "nmt", command_nmt, 2, 2, "",
	  "NAME start|stop|pre-operational|reset-node|reset-communication PEER|all",
	  "Send an NMT command." },
	{ "scan", command_scan, 0, 0, "t", "NAME",
	  "Print the nodes on a node's bus, with their identity and state." },
	{ "lss", command_lss, 1, 3, "St", LSS_USAGE,
	  "Be the LSS master on a node's bus. assign gives free IDs, from 2, to all without one." },
	{ "terminal", command_terminal, 1, 1, "t", "NAME PEER",
	  "Operate a peer's menu through the virtual terminal of CiA 417." },
	{ "eds", command_eds, 0, 0, "d", "NAME", "Print a node's dictionary as an EDS (CiA 306)." },
	{ "check", command_check, 1, 1, "or", "FILE",
	  "Read an EDS, a DCF or a NAME.conf as up does, and load nothing." },
	{ "serve", command_serve, 0, 0, "Csb", "NAME", "Keep a node's stored parameters." },
};

static const struct flag {
	char letter;
	const char *name;
	const char *value;	/* NULL if it takes none */
	const char *help;
} flags[] = {
	{ 'B', "block", NULL, "use block transfers, if the peer has them" },
	{ 'b', "bit-rates", "RATE,...", "switch to one of these if LSS asks" },
	{ 'C', "config", "FILE", "instead of /etc/canopen/NAME.conf" },
	{ 'c', "count", "N", "end after N events" },
	{ 'd', "dcf", NULL, "as a DCF, with the present values" },
	{ 'e', "eds", "FILE", "the peer's EDS or DCF, for names and types" },
	{ 'f', "fetch", NULL, "also ask producers for what no PDO carries" },
	{ 'k', "kind", "KIND,...", "only these kinds, such as value, state, peer, emcy" },
	{ 'o', "overlay", NULL, "read an EDS as on top of a profile" },
	{ 'P', "peer", "N", "only events from or about this node" },
	{ 'p', "progress", NULL, "show it even if standard error is no terminal" },
	{ 'm', "prometheus", NULL, "as metrics; without NAME, of all nodes" },
	{ 'r', "raw", NULL, "write bytes, not text" },
	{ 'S', "save", NULL, "have each slave store the setting" },
	{ 'u', "source", "SOURCE,...", "only values from local, sdo, pdo or reset" },
	{ 's', "store", "FILE", "instead of /var/lib/canopen/NAME.stored" },
	{ 't', "timeout", "MS", "how long to wait" },
	{ 'T', "type", "TYPE", "such as UNSIGNED16 or u16, i32, real32, string, hex" },
	{ 'j', "json", NULL, "print JSON" },
	{ 'h', "help", NULL, "print this; after a command, its options" },
	{ 'V', "version", NULL, "print the version" },
};

static void print_flags(const char *letters)
{
	for (const struct flag *flag = flags; flag < flags + ARRAY_SIZE(flags); flag++) {
		if (strchr(letters, flag->letter))
			printf("      --%s %-*s %s\n", flag->name, 20 - (int)strlen(flag->name),
			       flag->value ?: "", flag->help);
	}
}

static void print_help(const struct command *only)
{
	if (!only)
		puts("Usage: canopenctl COMMAND [OPTION...] ...\n");
	for (size_t i = 0; i < ARRAY_SIZE(commands); i++) {
		const struct command *each = &commands[i];

		if (!only || only == each)
			printf("canopenctl %s%s%s\n    %s\n", each->name, *each->usage ? " " : "",
			       each->usage, each->help);
	}
	putchar('\n');
	print_flags(only ? only->options : "");
	print_flags(only ? "j" : "jhV");
	puts("\nENTRY is an index and sub-index in hex, such as 6007.00, or a name that ls shows.\n"
	     "ENTRY/FIELD is one of its fields. A PATTERN is an entry, an object such as 1018,\n"
	     "a range such as 6000-60FF, or a name with wildcards.\n"
	     "Exit status: 0, 1 on failure, 2 on wrong usage.");
}

static const struct command *find_command(const char *name)
{
	struct nearest nearest = { .word = name };

	for (size_t i = 0; i < ARRAY_SIZE(commands); i++) {
		if (strcmp(commands[i].name, name) == 0)
			return &commands[i];
		nearest_offer(&nearest, commands[i].name);
	}
	fail_usage("no command '%s'%s", name, nearest_hint(&nearest));
}

/* @word is what getopt_long() has refused, if that was a long option. */
static _Noreturn void fail_option(const char *word)
{
	struct nearest nearest = { .word = keep(strndup(word, strcspn(word, "="))) };

	if (strncmp(word, "--", 2) != 0 || !nearest.word)
		fail_usage("no option '-%c'", optopt);
	if (optopt)
		fail_usage("%s takes no value", nearest.word);
	for (size_t i = 0; i < ARRAY_SIZE(flags); i++)
		nearest_offer(&nearest, keep(format_string("--%s", flags[i].name)));
	fail_usage("no option '%s'%s", word, nearest_hint(&nearest));
}

/* Puts each option's value, or "" if it takes none, into @given by its letter. */
static void parse_options(int argc, char **argv, char **given)
{
	struct option options[ARRAY_SIZE(flags) + 1] = {};
	int letter;

	for (size_t i = 0; i < ARRAY_SIZE(flags); i++)
		options[i] = (struct option){
			.name = flags[i].name, .has_arg = !!flags[i].value, .val = flags[i].letter,
		};
	opterr = 0;
	while ((letter = getopt_long(argc, argv, ":h", options, NULL)) != -1) {
		if (letter == ':')
			fail_usage("%s needs a value", argv[optind - 1]);
		if (letter == '?')
			fail_option(argv[optind - 1]);
		/* Lists add up. */
		if (given[letter] && strchr("bku", letter))
			given[letter] = keep(format_string("%s,%s", given[letter], optarg));
		else
			given[letter] = optarg ?: "";
	}
}

static unsigned long number_option(const char *name, const char *text, unsigned long max)
{
	return text ? number_argument(name, text, 1, max) : 0;
}

static struct arguments take_options(const struct command *command, char **given)
{
	/* For wait it is the whole time, and elsewhere that of one reply. */
	unsigned long longest_ms = command->run == command_wait ? INT_MAX :
				   command->run == command_lss ? LSS_TIMEOUT_MAX :
								 CANOPEN_SDO_TIMEOUT_MAX;

	for (const struct flag *flag = flags; flag < flags + ARRAY_SIZE(flags); flag++) {
		if (given[(int)flag->letter] && flag->letter != 'j' &&
		    !strchr(command->options, flag->letter))
			fail_usage("%s does not take --%s", command->name, flag->name);
	}
	return (struct arguments){
		.json = given['j'], .raw = given['r'], .overlay = given['o'], .save = given['S'],
		.dcf = given['d'], .block = given['B'], .fetch = given['f'], .progress = given['p'],
		.prometheus = given['m'], .config = given['C'], .eds = given['e'],
		.type = given['T'], .store = given['s'], .bit_rates = given['b'],
		.kinds = given['k'], .sources = given['u'],
		.limit = number_option("--count", given['c'], ULONG_MAX),
		.peer = number_option("--peer", given['P'], NODE_ID_MAX),
		.timeout_ms = (int)number_option("--timeout", given['t'], longest_ms),
	};
}

static void run(const struct command *command, char **given, char **operands, int count)
{
	bool names_node = strncmp(command->usage, "NAME", strlen("NAME")) == 0 ||
			  (count && strcmp(command->usage, "[NAME]") == 0);
	struct arguments arguments = take_options(command, given);

	arguments.node = names_node ? operands[0] : NULL;
	arguments.words = operands + names_node;
	arguments.count = count - names_node;
	if (arguments.count < command->min_words || arguments.count > command->max_words)
		fail_usage("usage: canopenctl %s %s", command->name, command->usage);
	if (names_node && !is_node_name(arguments.node))
		fail("'%s' cannot name a node: use up to 63 letters, digits, '_' and, after the first, '-' or '.'",
		     arguments.node);
	command->run(&arguments);
}

int main(int argc, char **argv)
{
	const struct command *command = NULL;
	char *given[CHAR_MAX + 1] = {};

	parse_options(argc, argv, given);
	if (optind < argc)
		command = find_command(argv[optind]);

	if (given['h'])
		print_help(command);
	else if (given['V'])
		puts("canopenctl " VERSION);
	else if (!command)
		fail_usage("a command is required");
	else
		run(command, given, argv + optind + 1, argc - optind - 1);

	flush_output();
	return EXIT_SUCCESS;
}
