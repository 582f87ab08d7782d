// SPDX-License-Identifier: GPL-2.0-only
#include <errno.h>
#include <poll.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "bus.h"
#include "lss_master.h"
#include "number.h"
#include "util.h"

#define ID_REQUEST	0x7e5
#define ID_REPLY	0x7e4
#define FASTSCAN_RESET	0x80

/* A slave may have to write its flash first. */
#define CONFIGURE_MS	10000

enum {
	SWITCH_GLOBAL	= 0x04,
	SET_NODE_ID	= 0x11,
	SET_BIT_RATE	= 0x13,
	ACTIVATE	= 0x15,
	STORE		= 0x17,
	SELECT		= 0x40,
	SELECTED	= 0x44,
	IDENTIFIED	= 0x4f,
	FASTSCAN	= 0x51,
};

static _Noreturn void failed(const struct lss *lss)
{
	fail("%s: %s", lss->interface, strerror(errno));
}

struct lss lss_open(const char *interface, int timeout_ms)
{
	struct lss lss = { interface, bus_open(interface, ID_REPLY), timeout_ms };

	if (lss.fd < 0)
		failed(&lss);
	lss_release(&lss);
	return lss;
}

/* @data has the seven bytes after the command, the first lowest. */
static void request(const struct lss *lss, uint8_t command, uint64_t data)
{
	struct can_frame frame = { .can_id = ID_REQUEST, .len = CAN_MAX_DLEN, .data = { command } };
	struct can_frame late;
	int waited_ms = 0;

	while (recv(lss->fd, &late, sizeof(late), MSG_DONTWAIT) > 0)
		continue;
	put_le(frame.data + 1, CAN_MAX_DLEN - 1, data);
	while (write(lss->fd, &frame, sizeof(frame)) < 0) {
		/* A full queue cannot be polled for. */
		if (errno != ENOBUFS || waited_ms++ == CONFIGURE_MS)
			failed(lss);
		poll(NULL, 0, 1);
	}
}

/* Returns the byte after the command, or -1 if no such reply comes by @deadline. */
static int await(const struct lss *lss, uint8_t command, int64_t deadline)
{
	struct pollfd wanted = { .fd = lss->fd, .events = POLLIN };
	struct can_frame frame;

	for (;;) {
		int64_t left = deadline - now_ns(CLOCK_MONOTONIC);

		if (!poll(&wanted, 1, left > 0 ? (int)(left / NS_PER_MS) + 1 : 0))
			return -1;
		if (read(lss->fd, &frame, sizeof(frame)) < 0)
			failed(lss);
		if (frame.len == CAN_MAX_DLEN && frame.data[0] == command)
			return frame.data[1];
		/* A slave that babbles must not hold us. */
		if (left < -(int64_t)lss->timeout_ms * NS_PER_MS)
			return -1;
	}
}

static int64_t in_ms(int ms)
{
	return now_ns(CLOCK_MONOTONIC) + (int64_t)ms * NS_PER_MS;
}

/* Waits out the time, since a slower slave's reply would pass for one to the next request. */
static unsigned int count_replies(const struct lss *lss, uint8_t command)
{
	int64_t deadline = in_ms(lss->timeout_ms);
	unsigned int count = 0;

	while (count < UINT8_MAX && await(lss, command, deadline) >= 0)
		count++;
	return count;
}

/* A slave that had no node-ID and was given one boots now. */
void lss_release(const struct lss *lss)
{
	request(lss, SWITCH_GLOBAL, 0);
}

static unsigned int probe(const struct lss *lss, uint32_t value, uint64_t bit, uint64_t part,
			  uint64_t next)
{
	request(lss, FASTSCAN, value | bit << 32 | part << 40 | next << 48);
	return count_replies(lss, IDENTIFIED);
}

/* The lowest value that a slave has for the part */
static uint32_t search(const struct lss *lss, unsigned int part)
{
	uint32_t value = 0;

	for (int bit = 31; bit >= 0; bit--) {
		if (!probe(lss, value, bit, part, part))
			value |= 1U << bit;
	}
	return value;
}

/* Finds an unconfigured slave. Each part of @address is tried first: neighbours are alike. */
unsigned int lss_fastscan(const struct lss *lss, struct lss_address *address)
{
	unsigned int count = probe(lss, 0, FASTSCAN_RESET, 0, 0);

	for (unsigned int part = 0; count && part < LSS_PARTS; part++) {
		unsigned int next = (part + 1) % LSS_PARTS;

		count = probe(lss, address->parts[part], 0, part, next);
		if (count)
			continue;
		address->parts[part] = search(lss, part);
		count = probe(lss, address->parts[part], 0, part, next);
		if (!count) {
			lss_release(lss);
			fail("a slave stopped answering the scan; try a longer --timeout");
		}
	}
	return count;
}

unsigned int lss_select(const struct lss *lss, const struct lss_address *address)
{
	for (unsigned int part = 0; part < LSS_PARTS; part++)
		request(lss, SELECT + part, address->parts[part]);
	return count_replies(lss, SELECTED);
}

static const char *configure(const struct lss *lss, uint8_t command, uint64_t data,
			     const char *refusal)
{
	int result;

	request(lss, command, data);
	result = await(lss, command, in_ms(CONFIGURE_MS));
	if (result < 0)
		return "does not answer";
	return result ? refusal : NULL;
}

const char *lss_set_node_id(const struct lss *lss, uint8_t id)
{
	return configure(lss, SET_NODE_ID, id, "refuses the node-ID");
}

const char *lss_set_bit_rate(const struct lss *lss, uint8_t index)
{
	return configure(lss, SET_BIT_RATE, index << 8, "refuses the bit rate");
}

const char *lss_store(const struct lss *lss)
{
	return configure(lss, STORE, 0, "took the setting, but cannot store it");
}

/* For all slaves at once, as they share the bus */
void lss_activate_bit_rate(const struct lss *lss, uint16_t delay_ms)
{
	request(lss, SWITCH_GLOBAL, 1);
	request(lss, ACTIVATE, delay_ms);
}
