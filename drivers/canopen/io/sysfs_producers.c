// SPDX-License-Identifier: GPL-2.0-only
/* producers/: for each consumed device, the node that provides it. */

#include <linux/slab.h>

#include "io/instance.h"
#include "profiles/mirror.h"

struct canopen_producer_file {
	struct kobj_attribute attr;
	const struct canopen_mirror *mirror;
	struct canopen_poll poll;
};

static unsigned int canopen_producer_count(const struct canopen_instance *inst)
{
	return inst->sysfs.producer ? inst->node.stack->mirrors->count : 0;
}

static ssize_t canopen_producer_show(struct kobject *kobj, struct kobj_attribute *attr, char *buf)
{
	struct canopen_producer_file *file = container_of(attr, struct canopen_producer_file, attr);
	struct canopen_node *node = file->mirror->all->service.node;
	u8 producer;

	spin_lock_bh(&node->lock);
	producer = file->mirror->producer;
	file->poll.watched = true;
	spin_unlock_bh(&node->lock);
	return producer ? sysfs_emit(buf, "%u\n", producer) : sysfs_emit(buf, "none\n");
}

void canopen_sysfs_producer_changed(struct canopen_instance *inst, u16 index, u8 member)
{
	struct canopen_producer_file *files = inst->sysfs.producer;
	unsigned int i;

	for (i = 0; i < canopen_producer_count(inst); i++) {
		if (files[i].mirror->marks.index + files[i].mirror->shift == index &&
		    files[i].mirror->marks.member == member)
			canopen_poll_changed(inst, &files[i].poll);
	}
}

int canopen_sysfs_add_producers(struct canopen_instance *inst)
{
	const struct canopen_mirrors *all = inst->node.stack->mirrors;
	struct canopen_producer_file *files;
	unsigned int i;
	int err = 0;

	inst->sysfs.producers = kobject_create_and_add("producers", &inst->dev.kobj);
	if (!inst->sysfs.producers || !all)
		return inst->sysfs.producers ? 0 : -ENOMEM;
	files = kcalloc(all->count, sizeof(*files), GFP_KERNEL);
	if (!files)
		return -ENOMEM;

	for (i = 0; i < all->count; i++) {
		files[i].mirror = &all->mirrors[i];
		sysfs_attr_init(&files[i].attr.attr);
		files[i].attr.attr.name = all->mirrors[i].name;
		files[i].attr.attr.mode = 0444;
		files[i].attr.show = canopen_producer_show;
		canopen_poll_init(&files[i].poll, inst->sysfs.producers, all->mirrors[i].name);
	}
	spin_lock_bh(&inst->node.lock);
	inst->sysfs.producer = files;
	spin_unlock_bh(&inst->node.lock);
	for (i = 0; i < all->count && !err; i++)
		err = sysfs_create_file(inst->sysfs.producers, &files[i].attr.attr);
	return err;
}

void canopen_sysfs_remove_producers(struct canopen_instance *inst)
{
	unsigned int i;

	for (i = 0; i < canopen_producer_count(inst); i++)
		canopen_poll_remove(&inst->sysfs.producer[i].poll);
	kobject_put(inst->sysfs.producers);
	kfree(inst->sysfs.producer);
}
