/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Which outputs a message addresses. Each output is filed by its function, with and
 * without its sub-function and floor, so a message meets only those that share all
 * that it names of these.
 */
#ifndef CANOPEN_PROFILES_CIA417_ADDRESS_H
#define CANOPEN_PROFILES_CIA417_ADDRESS_H

#include "profiles/cia417/signal.h"

#define CIA417_FILINGS	4

struct cia417_filing {
	struct hlist_node list;
	struct cia417_address *address;
	u32 key;
};

/* Part of an output */
struct cia417_address {
	struct cia417_filing filings[CIA417_FILINGS];
	u64 assignment;
};

struct cia417_directory {
	struct hlist_head *buckets;
	unsigned int bits;
};

typedef void cia417_deliver_t(struct cia417_address *address, const struct canopen_write *message);

int cia417_directory_init(struct cia417_directory *directory, unsigned int outputs);
void cia417_directory_file(struct cia417_directory *directory, struct cia417_address *address,
			   u64 assignment);
unsigned int cia417_directory_deliver(const struct cia417_directory *directory,
				      const struct canopen_write *message,
				      cia417_deliver_t *deliver);

bool cia417_message_clears(u64 message);

/* The sub-function is what to show or say, and no part of the address. */
static inline bool cia417_function_shows(u8 function)
{
	return function == CIA417_FN_POSITION || function == CIA417_FN_SPEECH;
}

#endif
