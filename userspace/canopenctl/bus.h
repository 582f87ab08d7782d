/* SPDX-License-Identifier: GPL-2.0-only */
/* A raw CAN socket, for what the module does not do. */
#ifndef CANOPENCTL_BUS_H
#define CANOPENCTL_BUS_H

#include <linux/can.h>
#include <stddef.h>

int bus_open(const char *interface, const canid_t *ids, size_t count);

#endif
