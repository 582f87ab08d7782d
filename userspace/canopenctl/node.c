// SPDX-License-Identifier: GPL-2.0-only
#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "codes.h"
#include "node.h"

bool node_exists(const char *name)
{
	char *path = format_string(NODES_PATH "/%s", name);
	bool exists = access(path, F_OK) == 0;

	free(path);
	return exists;
}

/* Fails unless the node is running. */
void node_require(const char *name)
{
	if (access(NODES_PATH, F_OK))
		fail("the canopen module is not loaded");
	if (!node_exists(name))
		fail("no node '%s'; the running ones are in " NODES_PATH, name);
}

/* The line in one of its files. The caller frees it. */
char *node_file(const char *name, const char *file)
{
	char *path = format_string(NODES_PATH "/%s/%s", name, file);
	struct bytes line = read_file(path, PATH_MAX);

	free(path);
	if (line.size && line.data[line.size - 1] == '\n')
		line.data[line.size - 1] = '\0';
	return (char *)line.data;
}

/* NULL if the peer was never heard; else the caller frees it. */
char *node_peer_state(const char *name, unsigned int id)
{
	char *file = format_string("peers/%u", id), *state = node_file(name, file);

	free(file);
	if (strcmp(state, "unknown") != 0)
		return state;
	free(state);
	return NULL;
}

unsigned int node_id(const char *name)
{
	char *text = node_file(name, "node_id");
	unsigned int id = strtoul(text, NULL, 10);

	free(text);
	return id;
}

bool node_is_cia447(const char *name)
{
	char *profile = node_file(name, "profile");
	bool is = strcmp(profile, "cia447") == 0;

	free(profile);
	return is;
}

struct node node_open(const char *name, int mode)
{
	char *path = format_string("/dev/canopen/%s", name);
	struct node node = { name, open(path, mode | O_CLOEXEC) };
	int err = errno;

	if (node.fd < 0) {
		node_require(name);
		fail("%s: %s", path, strerror(err));
	}
	free(path);
	return node;
}

/* For errno, after a call on the device */
void node_failed(const struct node *node)
{
	if (errno == ENODEV)
		fail("node '%s' was removed", node->name);
	fail("%s: %s", node->name, strerror(errno));
}

bool node_describe(const struct node *node, uint16_t index, uint8_t sub, struct canopen_info *info)
{
	struct canopen_list list = {
		.infos = (uintptr_t)info, .count = 1, .index = index, .subindex = sub,
	};

	if (ioctl(node->fd, CANOPEN_IOC_LIST, &list))
		node_failed(node);
	return list.count && info->index == index && info->subindex == sub;
}

/* "6007.00" */
static bool parse_address(const char *text, uint16_t *index, uint8_t *sub)
{
	static const char hex[] = "0123456789abcdefABCDEF";
	size_t digits = strspn(text, hex) == 4 && text[4] == '.' ? strspn(text + 5, hex) : 0;

	if (!digits || digits > 2 || text[5 + digits])
		return false;
	*index = (uint16_t)strtoul(text, NULL, 16);
	*sub = (uint8_t)strtoul(text + 5, NULL, 16);
	return true;
}

static bool follow_name(const struct node *node, const char *name, uint16_t *index, uint8_t *sub)
{
	char *path = format_string(NODES_PATH "/%s/by-name/%s", node->name, name);
	char target[PATH_MAX] = {};
	bool found = !strchr(name, '/') && readlink(path, target, sizeof(target) - 1) > 0;

	free(path);
	return found && parse_address(basename(target), index, sub);
}

void node_find(const struct node *node, const char *entry, struct canopen_info *info)
{
	uint16_t index;
	uint8_t sub;

	if (!(parse_address(entry, &index, &sub) || follow_name(node, entry, &index, &sub)) ||
	    !node_describe(node, index, sub, info))
		fail("%s has no entry '%s'; see " NODES_PATH "/%s/by-name", node->name, entry,
		     node->name);
}

/* For errno, after a call about an entry of a consumed device; NULL if it is none of these */
static const char *remote_fault(void)
{
	switch (errno) {
	case EHOSTUNREACH:
		return "no node provides its device";
	case ETIMEDOUT:
		return "its producer does not answer";
	case ENETDOWN:
	case EPERM:
		return "the node cannot send now";
	case ENODATA:
		return "no PDO carries it, and a passive node does not send";
	case EPROTO:
		return "its producer's reply does not fit the profile";
	case EAGAIN:
		return "its producer keeps changing it";
	default:
		return NULL;
	}
}

static void explain(const struct value *value, uint32_t abort_code)
{
	if (errno == EXDEV)
		fail("%s: one step cannot write both the node's own entries and consumed ones",
		     value->info.name);
	if (errno == EREMOTEIO)
		fail("%s: its producer refuses: %s (%08X)", value->info.name,
		     abort_meaning(abort_code), abort_code);
	if (value->info.flags & CANOPEN_INFO_REMOTE && remote_fault())
		fail("%s: %s", value->info.name, remote_fault());
	if (abort_code)
		value_refused(value, abort_code);
}

/* Returns the position of the item that failed, and sets errno; else @count. */
static size_t run_batch(const struct node *node, unsigned long command, const struct value *values,
			struct canopen_item *items, size_t count)
{
	struct canopen_batch batch = { .items = (uintptr_t)items, .count = count, .failed = count };

	if (count > CANOPEN_BATCH_MAX)
		fail("at most %d entries fit one step", CANOPEN_BATCH_MAX);
	for (size_t i = 0; i < count; i++) {
		items[i] = (struct canopen_item){
			.value = values[i].number,
			.data = values[i].mask ?: (uintptr_t)values[i].bytes.data,
			.size = values[i].bytes.size,
			.index = values[i].info.index,
			.subindex = values[i].info.subindex,
		};
	}
	if (!ioctl(node->fd, command, &batch))
		return count;
	if (batch.failed < count)
		explain(&values[batch.failed], batch.abort_code);
	if (batch.abort_code)
		fail("%s: %s (%08X)", node->name, abort_meaning(batch.abort_code),
		     batch.abort_code);
	if (errno == E2BIG)
		fail("at most %u bytes fit one step", CANOPEN_VALUE_MAX);
	if (errno != EMSGSIZE)
		node_failed(node);
	return batch.failed;
}

/* The caller frees each bytes.data. */
void node_get(const struct node *node, struct value *values, size_t count)
{
	struct canopen_item *items = allocate(count, sizeof(*items));
	bool done;

	/* A try tells the sizes. Buffers only grow, so a value that keeps changing ends it too. */
	do {
		done = run_batch(node, CANOPEN_IOC_GET, values, items, count) == count;
		for (size_t i = 0; i < count; i++) {
			struct bytes *bytes = &values[i].bytes;

			if (value_is_number(&values[i])) {
				values[i].number = items[i].value;
			} else if (done || items[i].size > bytes->size) {
				bytes->size = items[i].size;
				bytes->data = reallocate(bytes->data, bytes->size + 1, 1);
				bytes->data[bytes->size] = '\0';
			}
		}
	} while (!done);
	free(items);
}

void node_set(const struct node *node, const struct value *values, size_t count)
{
	struct canopen_item *items = allocate(count, sizeof(*items));

	run_batch(node, CANOPEN_IOC_SET, values, items, count);
	free(items);
}

/* Waits for one. Returns false when the node has been removed. */
bool node_next_event(const struct node *node, struct canopen_event *event)
{
	while (read(node->fd, event, sizeof(*event)) != sizeof(*event)) {
		if (errno == ENODEV)
			return false;
		if (errno != EINTR)
			node_failed(node);
	}
	return true;
}
