// SPDX-License-Identifier: GPL-2.0-only
/* A passive node cannot ask, so it finds a producer by the CAN-ID of one of its PDOs. */

#include <linux/mm.h>
#include <linux/slab.h>

#include "profiles/mirror.h"
#include "services/cob_id.h"
#include "services/pdo.h"

struct canopen_ear {
	struct canopen_receiver receiver;
	struct canopen_mirror *mirror;	/* one of the device's */
	u8 pdo;
	u8 peer;
};

static void canopen_ear_receive(struct canopen_receiver *receiver, const struct can_frame *frame)
{
	struct canopen_ear *ear = container_of(receiver, struct canopen_ear, receiver);
	struct canopen_mirror *mirror = canopen_mirror_pick(ear->mirror, ear->peer);

	if (!mirror)
		return;
	canopen_mirror_bind(mirror, ear->peer);
	canopen_rpdo_feed(mirror->rpdos[ear->pdo], frame);
}

/* Makes the ears if there is room for them, and returns how many it takes. */
static unsigned int canopen_ears_place(struct canopen_mirrors *all)
{
	struct canopen_node *node = all->service.node;
	struct canopen_mirror *mirror;
	unsigned int i, count = 0;

	for (mirror = all->mirrors; mirror < all->mirrors + all->count; mirror++) {
		if (mirror->fixed || !canopen_mirror_follows(mirror))
			continue;
		for (i = 0; i < mirror->rpdo_count * node->max_id; i++) {
			struct canopen_ear *ear = all->ears ? &all->ears[count] : NULL;

			count++;
			if (!ear)
				continue;
			ear->receiver.receive = canopen_ear_receive;
			ear->mirror = mirror;
			ear->pdo = i / node->max_id;
			ear->peer = i % node->max_id + 1;
			canopen_listen(node, &ear->receiver,
				       canopen_cob_can_id(canopen_mirror_cob_id(mirror, ear->pdo,
										ear->peer)));
		}
	}
	return count;
}

void canopen_ears_attach(struct canopen_binder *binder, struct canopen_mirrors *all)
{
	all->ears = kvcalloc(canopen_ears_place(all), sizeof(*all->ears), GFP_KERNEL);
	if (!all->ears) {
		binder->err = -ENOMEM;
		return;
	}
	canopen_node_lock(binder->node);
	canopen_ears_place(all);
	canopen_node_unlock(binder->node);
}
