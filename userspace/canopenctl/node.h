/* SPDX-License-Identifier: GPL-2.0-only */
/* A running node, through its character device. */
#ifndef CANOPENCTL_NODE_H
#define CANOPENCTL_NODE_H

#include "value.h"

#define NODES_PATH	"/sys/class/canopen"
#define NODE_ID_MAX	127
#define CIA447_NODES	16

struct node {
	const char *name;
	int fd;
};

struct node node_open(const char *name, int mode);
bool node_exists(const char *name);
void node_require(const char *name);
_Noreturn void node_failed(const struct node *node);

char *node_file(const char *name, const char *file);
char *node_peer_state(const char *name, unsigned int id);
unsigned int node_id(const char *name);
bool node_is_cia447(const char *name);

bool node_describe(const struct node *node, uint16_t index, uint8_t sub, struct canopen_info *info);
void node_find(const struct node *node, const char *entry, struct canopen_info *info);
void node_get(const struct node *node, struct value *values, size_t count);
void node_set(const struct node *node, const struct value *values, size_t count);
bool node_next_event(const struct node *node, struct canopen_event *event);

#endif
