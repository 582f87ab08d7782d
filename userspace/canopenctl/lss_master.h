/* SPDX-License-Identifier: GPL-2.0-only */
/* The master's side of CiA 305, on a raw socket. */
#ifndef CANOPENCTL_LSS_MASTER_H
#define CANOPENCTL_LSS_MASTER_H

#include <stdbool.h>
#include <stdint.h>

#define LSS_PARTS	4

/* Vendor, product, revision and serial number */
struct lss_address {
	uint32_t parts[LSS_PARTS];
};

struct lss {
	const char *interface;
	int fd;
	int timeout_ms;
};

struct lss lss_open(const char *interface, int timeout_ms);
void lss_release(const struct lss *lss);

/* These return how many slaves answered, and are now being configured. */
unsigned int lss_fastscan(const struct lss *lss, struct lss_address *address);
unsigned int lss_select(const struct lss *lss, const struct lss_address *address);

/* These return NULL, or what went wrong. */
const char *lss_set_node_id(const struct lss *lss, uint8_t id);
const char *lss_set_bit_rate(const struct lss *lss, uint8_t index);
const char *lss_store(const struct lss *lss);

void lss_activate_bit_rate(const struct lss *lss, uint16_t delay_ms);

#endif
