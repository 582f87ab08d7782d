/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Consumed devices. consume.c reads the list, place.c puts a mirror of each into the
 * dictionary, scout.c (or ears.c, in a passive node) finds its producer, and
 * mirror.c keeps it true.
 */
#ifndef CANOPEN_PROFILES_MIRROR_H
#define CANOPEN_PROFILES_MIRROR_H

#include "profiles/layout.h"
#include "services/sdo_client.h"

#define CANOPEN_MIRRORS_MAX		64
#define CANOPEN_MIRROR_NAME_SIZE	48

/* Without a way to ask, a passive node allows for a heartbeat of about a second. */
#define CANOPEN_MIRROR_PASSIVE_MS	3500

/**
 * struct canopen_mirror - a consumed device
 * @all: the node's mirrors
 * @unit: what it mirrors
 * @marks: what tells that device from others
 * @name: the device's, or one of its own
 * @hook: on its entries
 * @shift: from the producer's indices to its own
 * @entries: its remote entries
 * @count: how many
 * @rpdos: the COB-IDs of its RPDOs, in the order of the device's TPDOs
 * @rpdo_count: how many
 * @fixed: the only node-ID that can be its producer, or 0
 * @timeout_ms: for the producer's heartbeat; 0 to go by its 1017h
 * @producer: its node-ID, or 0 while there is none
 * @last: the one before, which gets this mirror again if it returns
 * @current_values: no PDO has been missed since its values were fetched
 * @to_probe: the peers that may be its producer
 * @to_fetch: its values are to be fetched
 */
struct canopen_mirror {
	struct canopen_mirrors *all;
	struct canopen_unit unit;
	struct canopen_marks marks;
	char name[CANOPEN_MIRROR_NAME_SIZE];
	struct canopen_hook hook;
	int shift;
	struct canopen_entry **entries;
	unsigned int count;
	struct canopen_entry **rpdos;
	unsigned int rpdo_count;
	u8 fixed;
	u32 timeout_ms;
	u8 producer;
	u8 last;
	bool current_values;
	DECLARE_BITMAP(to_probe, CANOPEN_NODE_ID_MAX + 1);
	bool to_fetch;
};

struct canopen_scout;
struct canopen_ear;

struct canopen_mirrors {
	struct canopen_service service;
	const struct canopen_profile *profile;
	struct canopen_scout *scouts;	/* by node-ID - 1; none in a passive node */
	struct canopen_ear *ears;	/* only in a passive node */
	bool deaf;			/* the link went after the node had booted */
	unsigned int count;
	struct canopen_mirror mirrors[];
};

int canopen_consume(struct canopen_plan *plan, const char *consumes,
		    struct canopen_mirrors **mirrors);
void canopen_mirrors_attach(struct canopen_binder *binder, struct canopen_mirrors *all);

/* For the host; locked */
int canopen_mirror_route(const struct canopen_entry *entry, struct canopen_sdo_job *job);
bool canopen_mirror_is_current(const struct canopen_entry *entry);
struct canopen_entry *canopen_mirror_counter(const struct canopen_entry *entry);
int canopen_mirror_value(const struct canopen_entry *entry, struct canopen_blob *blob,
			 union canopen_value *value);

/* Its RPDOs' CAN-IDs depend on who the producer is. */
static inline bool canopen_mirror_follows(const struct canopen_mirror *mirror)
{
	return mirror->all->profile->pdo_rules->cob_id;
}

/* Between those files */
extern const struct canopen_service_ops canopen_mirrors_ops;

int canopen_mirror_place(struct canopen_mirror *mirror, const struct canopen_plan *plan);
bool canopen_mirror_carries(const struct canopen_mirror *mirror, const struct canopen_entry *entry);
u32 canopen_mirror_cob_id(const struct canopen_mirror *mirror, unsigned int pdo, u8 producer);
struct canopen_mirror *canopen_mirror_pick(const struct canopen_mirror *like, u8 peer);
void canopen_mirror_bind(struct canopen_mirror *mirror, u8 peer);
void canopen_mirror_unbind(struct canopen_mirror *mirror);

void canopen_scouts_attach(struct canopen_binder *binder, struct canopen_mirrors *all);
void canopen_scout_restart(struct canopen_mirrors *all, u8 peer);
void canopen_scout_note_pdo(struct canopen_mirror *mirror, const struct canopen_entry *entry);
void canopen_scouts_release(struct canopen_mirrors *all);

void canopen_ears_attach(struct canopen_binder *binder, struct canopen_mirrors *all);

#endif
