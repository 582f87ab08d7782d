/* SPDX-License-Identifier: GPL-2.0-only */
/* TPDOs that carry events: every frame counts, so they queue where others merge. */
#ifndef CANOPEN_SERVICES_EVENT_PDO_H
#define CANOPEN_SERVICES_EVENT_PDO_H

#include "services/pdo.h"

/* Twice what one ioctl can bring */
#define CANOPEN_EVENT_PDO_QUEUE	(2 * CANOPEN_BATCH_MAX)

void canopen_event_pdo_queue(struct canopen_pdo *pdo, const struct can_frame *frame);
void canopen_event_pdo_release(struct canopen_node *node);
unsigned int canopen_event_pdo_room(const struct canopen_node *node);
u32 canopen_event_pdo_check(const struct canopen_node *node, const struct canopen_write *write);

#endif
