/* SPDX-License-Identifier: GPL-2.0-only */
/* Entries of consumed devices, which a task reads from their producer and writes to it. */
#ifndef CANOPEN_IO_REMOTE_H
#define CANOPEN_IO_REMOTE_H

#include "io/host.h"

int canopen_remote_read(struct canopen_instance *inst, struct canopen_write *reads,
			unsigned int count, bool may_send, u32 *abort, unsigned int *failed);
int canopen_remote_write(struct canopen_instance *inst, struct canopen_write *writes,
			 unsigned int count, u32 *abort, unsigned int *failed);

#endif
