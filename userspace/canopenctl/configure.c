// SPDX-License-Identifier: GPL-2.0-only
/* up and down, through configfs */

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "bit_rate.h"
#include "command.h"
#include "config.h"
#include "eds/eds.h"
#include "nearest.h"
#include "node.h"
#include "stored.h"

#define CONFIG_PATH	"/sys/kernel/config/canopen"
#define SETTING_MAX	4094	/* and a newline: configfs cuts a longer write */

/* The directory of a node that has not started, so that any failure removes it */
static char *unfinished;

/* Where its dictionary, its stored parameters and the setting at hand came from */
static const char *eds_path, *store_path, *place = "";

static void remove_unfinished(void)
{
	if (unfinished)
		rmdir(unfinished);
}

static void need_configfs(void)
{
	if (access(CONFIG_PATH, F_OK) == 0)
		return;
	if (access(NODES_PATH, F_OK))
		fail("the canopen module is not loaded: modprobe canopen");
	fail(CONFIG_PATH " is missing: mount -t configfs none /sys/kernel/config, and use a module built with configfs");
}

static bool is_setting(const char *name)
{
	static const char *const others[] = { "live", "error", "warnings", "dictionary", "stored" };

	for (size_t i = 0; i < ARRAY_SIZE(others); i++) {
		if (strcmp(name, others[i]) == 0)
			return false;
	}
	return *name && !name[strspn(name, "abcdefghijklmnopqrstuvwxyz_")];
}

static int is_setting_file(const struct dirent *file)
{
	return is_setting(file->d_name);
}

static _Noreturn void fail_unknown_setting(const char *name)
{
	struct dirent **files;
	int count = scandir(unfinished, &files, is_setting_file, alphasort);
	struct nearest nearest = { .word = name, .lists = true };

	for (int i = 0; i < count; i++)
		nearest_offer(&nearest, files[i]->d_name);
	nearest_offer(&nearest, "eds");
	fail("%sno setting '%s'%s", place, name, nearest_hint(&nearest));
}

static char *read_attribute(const char *name)
{
	char *path = format_string("%s/%s", unfinished, name);
	char *text = keep(read_file(path, BUFSIZ).data);

	free(path);
	return text;
}

static const char *after(const char *text, const char *prefix)
{
	return strncmp(text, prefix, strlen(prefix)) == 0 ? text + strlen(prefix) : NULL;
}

/* For a reason such as "... 'word'; choose from these three words" */
static const char *nearest_choice(const char *reason)
{
	static const char lead[] = "; choose from ";
	char *rest = keep(format_string("%s", reason)), *choices = strstr(rest, lead);
	struct nearest nearest = {};

	strsep(&rest, "'");
	nearest.word = strsep(&rest, "'");
	if (!choices || !rest)
		return "";
	for (choices += strlen(lead); choices;)
		nearest_offer(&nearest, strsep(&choices, " "));
	return nearest_hint(&nearest);
}

/* The module has the reason in words. It knows no file names. */
static _Noreturn void fail_refused(const char *name, int err)
{
	char *reason = read_attribute("error");

	reason[strcspn(reason, "\n")] = '\0';
	if (eds_path && after(reason, "dictionary: "))
		fail("%s: %s", eds_path, after(reason, "dictionary: "));
	if (after(reason, "stored: "))
		fail("%s: %s; remove it to start from the defaults", store_path,
		     after(reason, "stored: "));
	if (*reason)
		fail("%s%s%s", place, reason, nearest_choice(reason));
	fail("%s%s: %s", place, name, strerror(err));
}

static void write_attribute(const char *name, const void *data, size_t size)
{
	char *path = format_string("%s/%s", unfinished, name);
	int err, fd = open(path, O_WRONLY | O_CLOEXEC);

	if (fd < 0 && errno == ENOENT)
		fail_unknown_setting(name);
	if (fd < 0)
		fail("%s: %s", path, strerror(errno));
	err = write_all(fd, (struct bytes){ (uint8_t *)data, size });
	if (err)
		fail_refused(name, err);
	close(fd);
	free(path);
}

static void write_setting(const char *name, const char *value)
{
	/* An empty write would not reach the module. */
	char *line = format_string("%s\n", value);

	if (!is_setting(name))
		fail_unknown_setting(name);
	if (strlen(value) > SETTING_MAX)
		fail("%s%s: longer than %d characters", place, name, SETTING_MAX);
	write_attribute(name, line, strlen(line));
	free(line);
}

/* An exported file names the profile and the devices of its node. What was given wins. */
static void write_exported_settings(const struct config *config, const struct eds *eds)
{
	static const char *const names[] = { "profile", "provides", "consumes" };

	for (size_t i = 0; i < ARRAY_SIZE(names); i++) {
		const struct key *key = sheet_key(&eds->sheet, eds->node, names[i]);

		if (!key || config_value(config, names[i]))
			continue;
		place = keep(format_string("%s:%u: ", eds_path, key->line));
		write_setting(names[i], key->value);
	}
	place = "";
}

static void write_dictionary(const struct config *config)
{
	char *profile = config_value(config, "profile") ? read_attribute("profile") : NULL;
	struct eds *eds = eds_read(eds_path, eds_use(strsep(&profile, "\n")));
	struct bytes binary = eds_compile(eds);

	write_exported_settings(config, eds);
	if (eds->node_id && strcmp(read_attribute("node_id"), "0\n") == 0)
		write_setting("node_id", keep(format_string("%u", eds->node_id)));
	write_attribute("dictionary", binary.data, binary.size);
	free(binary.data);
}

static void start(void)
{
	struct bytes image = stored_read(store_path);
	uint32_t bit_rate = stored_bit_rate(image);
	char *interface = read_attribute("interface");

	/* First, since a boot-up message at the wrong rate would disturb the bus. */
	interface[strcspn(interface, "\n")] = '\0';
	if (bit_rate && *interface && !bit_rate_set(interface, bit_rate))
		warn("warning: %s: cannot switch %s to the stored %u bit/s", store_path, interface,
		     bit_rate);
	if (image.size)
		write_attribute("stored", image.data, image.size);
	write_attribute("live", "1", 1);
	warn_lines(store_path, read_attribute("warnings"));
	free(image.data);
}

static struct config gather(const struct arguments *arguments)
{
	struct config config = config_of(arguments->node, arguments->config);

	if (!config.path && !arguments->count)
		fail("%s has no settings: give SETTING=VALUE, or write /etc/canopen/%s.conf",
		     arguments->node, arguments->node);
	if (config.path && !arguments->config && arguments->count)
		warn("the settings of %s apply too", config.path);
	for (int i = 0; i < arguments->count; i++) {
		char *value = arguments->words[i], *name = strsep(&value, "=");

		if (!value)
			fail_usage("'%s' is not SETTING=VALUE", name);
		config_put(&config, (struct setting){
			.name = name, .value = value, .place = "",
			.is_ours = strcmp(name, "eds") == 0,
		});
	}
	return config;
}

void command_up(const struct arguments *arguments)
{
	struct config config = gather(arguments);
	char *path = format_string(CONFIG_PATH "/%s", arguments->node);

	need_configfs();
	if (mkdir(path, 0755)) {
		if (errno == EEXIST)
			fail("node '%s' exists already; take it down first", arguments->node);
		fail("%s: %s", path, strerror(errno));
	}
	unfinished = path;
	atexit(remove_unfinished);

	for (size_t i = 0; i < config.count; i++) {
		place = config.settings[i].place;
		if (!config.settings[i].is_ours)
			write_setting(config.settings[i].name, config.settings[i].value);
	}
	place = "";
	eds_path = config_value(&config, "eds");
	if (eds_path)
		write_dictionary(&config);
	store_path = keep(stored_path(arguments->node,
				      arguments->store ?: config_value(&config, "store")));
	/* What the settings say only together is judged now. */
	if (config.path && !arguments->count)
		place = keep(format_string("%s: ", config.path));
	start();
	unfinished = NULL;
	free(path);
}

void command_down(const struct arguments *arguments)
{
	char *path = format_string(CONFIG_PATH "/%s", arguments->node);

	need_configfs();
	if (rmdir(path)) {
		if (errno != ENOENT)
			fail("%s: %s", path, strerror(errno));
		if (node_exists(arguments->node))
			fail("node '%s' was made by module parameters; it goes with the module",
			     arguments->node);
		node_require(arguments->node);
	}
	free(path);
}
