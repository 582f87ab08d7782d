/* SPDX-License-Identifier: GPL-2.0-only */
/* A running node, through its character device. */
#ifndef CANOPENCTL_NODE_H
#define CANOPENCTL_NODE_H

#include "value.h"

#define NODES_PATH	"/sys/class/canopen"

struct node {
	const char *name;
	int fd;
};

struct node node_open(const char *name, int mode);
bool node_exists(const char *name);
char *node_interface(const char *name);
_Noreturn void node_failed(const struct node *node);

bool node_describe(const struct node *node, uint16_t index, uint8_t sub, struct canopen_info *info);
void node_find(const struct node *node, const char *entry, struct canopen_info *info);
void node_get(const struct node *node, struct value *values, size_t count);
void node_set(const struct node *node, const struct value *values, size_t count);
bool node_next_event(const struct node *node, struct canopen_event *event);

#endif
