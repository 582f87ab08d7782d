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

#include "command.h"
#include "node.h"

#define CONFIG_PATH	"/sys/kernel/config/canopen"
#define SETTING_MAX	4094	/* and a newline: configfs cuts a longer write */

/* The directory of a node that has not started, so that any failure removes it */
static char *unfinished;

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
	static const char *const others[] = { "live", "error" };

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
	char *message = format_string("no setting '%s'; choose from", name);

	for (int i = 0; i < count; i++) {
		char *longer = format_string("%s %s", message, files[i]->d_name);

		free(message);
		message = longer;
	}
	fail("%s", message);
}

/* The module has the reason in words. */
static _Noreturn void fail_refused(const char *name, int err)
{
	struct bytes reason = read_file(format_string("%s/error", unfinished), BUFSIZ);

	if (!reason.size)
		fail("%s: %s", name, strerror(err));
	fail("%.*s", (int)reason.size - 1, (char *)reason.data);
}

static void write_attribute(const char *name, const void *data, size_t size)
{
	char *path = format_string("%s/%s", unfinished, name);
	int fd = open(path, O_WRONLY | O_CLOEXEC);

	if (fd < 0 && errno == ENOENT)
		fail_unknown_setting(name);
	if (fd < 0)
		fail("%s: %s", path, strerror(errno));
	while (size) {
		ssize_t done = write(fd, data, size);

		if (done <= 0)
			fail_refused(name, errno);
		data = (const char *)data + done;
		size -= done;
	}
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
		fail("%s: longer than %d characters", name, SETTING_MAX);
	write_attribute(name, line, strlen(line));
	free(line);
}

void command_up(const struct arguments *arguments)
{
	char *path = format_string(CONFIG_PATH "/%s", arguments->node);

	for (int i = 0; i < arguments->count; i++) {
		if (!strchr(arguments->words[i], '='))
			fail_usage("'%s' is not SETTING=VALUE", arguments->words[i]);
	}
	need_configfs();
	if (mkdir(path, 0755)) {
		if (errno == EEXIST)
			fail("node '%s' exists already; take it down first", arguments->node);
		fail("%s: %s", path, strerror(errno));
	}
	unfinished = path;
	atexit(remove_unfinished);

	for (int i = 0; i < arguments->count; i++) {
		char *value = arguments->words[i], *name = strsep(&value, "=");

		write_setting(name, value);
	}
	write_attribute("live", "1", 1);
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
		fail("no node '%s'; the running ones are in " NODES_PATH, arguments->node);
	}
	free(path);
}
