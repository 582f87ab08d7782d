// SPDX-License-Identifier: GPL-2.0-only
/* Puts a mirror into the dictionary: at the device's own indices, or at the next free ones. */

#include <linux/mm.h>
#include <linux/slab.h>

#include "profiles/mirror.h"
#include "profiles/unit.h"
#include "services/cob_id.h"
#include "services/pdo.h"

/* Further mirrors go into the vendor's area (CiA 447-4, 4.4.1). */
#define CANOPEN_VENDOR_FIRST	0x2000

/**
 * struct canopen_placing - a description of a mirror's device
 * @layout: of that description
 * @mirror: what it is for
 * @rows: how many remote entries it needs
 * @pdos: how many RPDOs
 * @taken: one of those entries exists
 * @unique: it sends on a fixed CAN-ID, so a bus has only one
 */
struct canopen_placing {
	struct canopen_layout layout;
	struct canopen_mirror *mirror;
	unsigned int rows;
	unsigned int pdos;
	bool taken;
	bool unique;
};

static struct canopen_placing *canopen_placing_of(struct canopen_layout *layout)
{
	return container_of(layout, struct canopen_placing, layout);
}

static void canopen_survey_row(struct canopen_layout *layout, const struct canopen_row *row)
{
	struct canopen_placing *placing = canopen_placing_of(layout);

	if (row->event || row->access == CANOPEN_ACCESS_CONST)
		return;
	placing->rows++;
	if (canopen_od_find(canopen_layout_od(layout), row->index + layout->shift, row->sub))
		placing->taken = true;
}

static void canopen_survey_pdo(struct canopen_layout *layout,
			       const struct canopen_pdo_defaults *pdo)
{
	struct canopen_placing *placing = canopen_placing_of(layout);

	if (pdo->index < CANOPEN_TPDOS || pdo->from_all)
		return;
	placing->pdos++;
	placing->unique |= pdo->cob_id && !(pdo->cob_id & CANOPEN_COB_INVALID);
}

static const struct canopen_sink canopen_survey_sink = {
	.remote = true,
	.row = canopen_survey_row,
	.pdo = canopen_survey_pdo,
};

/* A status is the producer's to write and a command the host's; neither has a life here. */
static struct canopen_row canopen_mirror_row(struct canopen_row row)
{
	row.rpdo = row.tpdo;
	row.tpdo = false;
	if (row.access == CANOPEN_ACCESS_CONST)
		return row;
	row.kept = row.access == CANOPEN_ACCESS_RO;
	row.access = CANOPEN_ACCESS_RW;
	row.remote = true;
	row.transient = true;
	row.mailbox = false;
	row.action = false;
	row.saved = false;
	row.lock = 0;
	return row;
}

static void canopen_place_row(struct canopen_layout *layout, const struct canopen_row *original)
{
	struct canopen_mirror *mirror = canopen_placing_of(layout)->mirror;
	struct canopen_row row = canopen_mirror_row(*original);
	struct canopen_layout shared;
	struct canopen_entry *entry;

	/* Events are not the producer's to be asked for, and one entry takes those of all. */
	if (row.event) {
		canopen_layout_init(&shared, layout->plan, layout->unit, &canopen_listener_sink);
		strscpy(shared.prefix, layout->prefix, sizeof(shared.prefix));
		canopen_layout_add(&shared, original, 1);
		layout->err = shared.err;
		return;
	}
	entry = canopen_layout_put(layout, &row);
	if (entry && row.remote)
		mirror->entries[mirror->count++] = entry;
}

static void canopen_place_pdo(struct canopen_layout *layout,
			      const struct canopen_pdo_defaults *tpdo)
{
	static const struct canopen_pdo_rules following = {
		.type = CANOPEN_PDO_EVENT_PROFILE,
		.access = CANOPEN_ACCESS_RO,
		.mapping_access = CANOPEN_ACCESS_CONST,
	};
	struct canopen_mirror *mirror = canopen_placing_of(layout)->mirror;
	bool follows = canopen_mirror_follows(mirror);
	struct canopen_pdo_defaults pdo = *tpdo;
	struct canopen_entry *cob_id;
	int shift = layout->shift;

	if (pdo.from_all) {
		layout->shift = 0;
		canopen_listener_sink.pdo(layout, &pdo);
		layout->shift = shift;
	}
	if (pdo.index < CANOPEN_TPDOS || pdo.from_all)
		return;

	pdo.cob_id = follows || pdo.per_node ? CANOPEN_COB_INVALID :
					       pdo.cob_id & ~CANOPEN_COB_NO_RTR;
	cob_id = canopen_layout_put_rpdo(layout, &pdo,
					 CANOPEN_RPDOS + (follows ? 0 : pdo.index - CANOPEN_TPDOS),
					 follows ? &following : layout->plan->profile->pdo_rules);
	if (cob_id) {
		cob_id->row.kept = follows;
		mirror->rpdos[mirror->rpdo_count++] = cob_id;
	}
}

static const struct canopen_sink canopen_place_sink = {
	.remote = true,
	.row = canopen_place_row,
	.pdo = canopen_place_pdo,
};

static int canopen_placing_run(struct canopen_placing *placing, const struct canopen_plan *plan,
			       const struct canopen_sink *sink, const char *outer)
{
	struct canopen_mirror *mirror = placing->mirror;

	*placing = (struct canopen_placing){ .mirror = mirror };
	canopen_layout_init(&placing->layout, plan, &mirror->unit, sink);
	placing->layout.shift = mirror->shift;
	placing->layout.outer = outer;
	return canopen_layout_describe(&placing->layout);
}

/* Which of its kind on this node the mirror is, from 1 */
static unsigned int canopen_mirror_rank(const struct canopen_mirror *mirror,
					const struct canopen_plan *plan)
{
	const struct canopen_mirror *other;
	const struct canopen_unit *unit;
	unsigned int rank = 1;

	for (unit = plan->units; unit < plan->units + plan->count; unit++)
		rank += canopen_unit_same(unit, &mirror->unit);
	for (other = mirror->all->mirrors; other < mirror; other++)
		rank += canopen_unit_same(&other->unit, &mirror->unit);
	return rank;
}

static int canopen_placing_find(struct canopen_placing *placing, const struct canopen_plan *plan,
				unsigned int rank)
{
	struct canopen_mirror *mirror = placing->mirror;
	const char *name = mirror->unit.device->name;
	u16 span = plan->profile->span;
	unsigned int base;

	canopen_placing_run(placing, plan, &canopen_survey_sink, NULL);
	mirror->marks = placing->layout.marks;
	if (rank > 1 && placing->unique)
		return canopen_refuse(plan->error, -EINVAL,
				      "consumes: a bus has one %s%s, and this node has it already",
				      name, placing->layout.suffix);
	if (rank > plan->profile->max_node_id)
		return canopen_refuse(plan->error, -EINVAL,
				      "consumes: more of %s than there are nodes", name);

	for (base = CANOPEN_VENDOR_FIRST; placing->taken; base += span) {
		if (base == CANOPEN_PROFILE_FIRST)
			return canopen_refuse(plan->error, -ENOSPC,
					      "consumes: 2000h to 5FFFh have no room for this %s",
					      name);
		mirror->shift = base - rounddown(mirror->marks.index, span);
		canopen_placing_run(placing, plan, &canopen_survey_sink, NULL);
	}
	return 0;
}

/* Also names the mirror, unless the user has. */
int canopen_mirror_place(struct canopen_mirror *mirror, const struct canopen_plan *plan)
{
	unsigned int rank = canopen_mirror_rank(mirror, plan);
	struct canopen_placing placing = { .mirror = mirror };
	int err = canopen_placing_find(&placing, plan, rank);
	char usual[CANOPEN_MIRROR_NAME_SIZE];
	bool plain;

	if (err)
		return err;
	scnprintf(usual, sizeof(usual), "%s%s", mirror->unit.device->name, placing.layout.suffix);
	if (!*mirror->name)
		scnprintf(mirror->name, sizeof(mirror->name), rank > 1 ? "%s_%u" : "%s", usual,
			  rank);
	mirror->entries = kvcalloc(placing.rows, sizeof(*mirror->entries), GFP_KERNEL);
	mirror->rpdos = kcalloc(placing.pdos, sizeof(*mirror->rpdos), GFP_KERNEL);
	if (!mirror->entries || !mirror->rpdos)
		return -ENOMEM;
	plain = !mirror->shift && !strcmp(mirror->name, usual);
	return canopen_placing_run(&placing, plan, &canopen_place_sink,
				   plain ? NULL : mirror->name);
}
