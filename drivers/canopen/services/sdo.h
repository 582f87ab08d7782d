/* SPDX-License-Identifier: GPL-2.0-only */
/* The SDO protocol's frames, and a value on its way through them. */
#ifndef CANOPEN_SERVICES_SDO_H
#define CANOPEN_SERVICES_SDO_H

#include <linux/bitfield.h>
#include <linux/can.h>

#include "core/blob.h"

#define CANOPEN_SDO_TIMEOUT_NS	NSEC_PER_SEC	/* from the last frame */

/* Byte 0 */
#define CANOPEN_SDO_COMMAND	GENMASK(7, 5)
#define CANOPEN_SDO_SIZED	0x01		/* in an initiate */
#define CANOPEN_SDO_EXPEDITED	0x02
#define CANOPEN_SDO_UNUSED_OF_4	GENMASK(3, 2)
#define CANOPEN_SDO_LAST	0x01		/* in a segment */
#define CANOPEN_SDO_UNUSED_OF_7	GENMASK(3, 1)
#define CANOPEN_SDO_TOGGLE	0x10

enum canopen_sdo_request {
	CANOPEN_SDO_DOWNLOAD_SEGMENT		= 0x00,
	CANOPEN_SDO_DOWNLOAD			= 0x20,
	CANOPEN_SDO_UPLOAD			= 0x40,
	CANOPEN_SDO_UPLOAD_SEGMENT		= 0x60,
	CANOPEN_SDO_ABORT			= 0x80,
};

enum canopen_sdo_reply {
	CANOPEN_SDO_UPLOAD_SEGMENT_REPLY	= 0x00,
	CANOPEN_SDO_DOWNLOAD_SEGMENT_REPLY	= 0x20,
	CANOPEN_SDO_UPLOAD_REPLY		= 0x40,
	CANOPEN_SDO_DOWNLOAD_REPLY		= 0x60,
};

#define CANOPEN_SDO_EXPEDITED_MAX	4U
#define CANOPEN_SDO_SEGMENT_MAX		7U

/**
 * struct canopen_sdo_stream - a value being sent or received
 * @blob: holds a string or domain, else NULL
 * @bytes: holds a number, which so needs no allocation
 * @size: of the value; while receiving, the most that may come
 * @done: bytes sent or received
 * @sized: @size was announced, so fewer bytes are an error
 * @toggle: of the next segment
 */
struct canopen_sdo_stream {
	struct canopen_blob *blob;
	u8 bytes[8];
	u32 size;
	u32 done;
	bool sized;
	u8 toggle;
};

void canopen_sdo_stream_close(struct canopen_sdo_stream *stream);
u32 canopen_sdo_stream_read(struct canopen_sdo_stream *stream, u8 *data, u32 size);
u32 canopen_sdo_stream_write(struct canopen_sdo_stream *stream, const u8 *data, u32 size);
u32 canopen_sdo_stream_end(const struct canopen_sdo_stream *stream);

bool canopen_sdo_put_initiate(struct canopen_sdo_stream *stream, u8 *data);
unsigned int canopen_sdo_expedited_size(u8 command);
bool canopen_sdo_put_segment(struct canopen_sdo_stream *stream, u8 *data);
u32 canopen_sdo_take_segment(struct canopen_sdo_stream *stream, const u8 *data);
u32 canopen_sdo_check_toggle(const struct canopen_sdo_stream *stream, u8 command);

static inline unsigned int canopen_sdo_segment_size(u8 command)
{
	return CANOPEN_SDO_SEGMENT_MAX - FIELD_GET(CANOPEN_SDO_UNUSED_OF_7, command);
}

#endif
