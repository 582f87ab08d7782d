/* SPDX-License-Identifier: GPL-2.0-only */
/* An SDO server channel: sdo_channel.c configures it, sdo_server.c answers on it. */
#ifndef CANOPEN_SERVICES_SDO_SERVER_H
#define CANOPEN_SERVICES_SDO_SERVER_H

#include "services/sdo.h"
#include "services/services.h"

/* What the channel waits for */
enum canopen_sdo_phase {
	CANOPEN_SDO_IDLE,
	CANOPEN_SDO_DOWNLOADING,
	CANOPEN_SDO_UPLOADING,
};

struct canopen_sdo_server {
	struct canopen_service service;

	/* 1200h + n */
	struct canopen_hook hook;
	struct canopen_entry *request_id;
	struct canopen_entry *reply_id;
	struct canopen_entry *client_id;

	struct canopen_receiver receiver;
	struct canopen_sender reply;
	struct canopen_deadline timeout;

	/* The transfer */
	enum canopen_sdo_phase phase;
	u16 index;
	u8 sub;
	struct canopen_entry *entry;
	struct canopen_sdo_stream stream;
};

void canopen_sdo_server_init(struct canopen_sdo_server *server);
void canopen_sdo_server_finish(struct canopen_sdo_server *server);

#endif
