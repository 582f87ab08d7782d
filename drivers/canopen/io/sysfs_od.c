// SPDX-License-Identifier: GPL-2.0-only
/* od/ and by-name/: a directory and a link for each entry. */

#include <linux/slab.h>

#include "core/text.h"
#include "io/compat.h"
#include "io/host.h"

static_assert(CANOPEN_TEXT_SIZE <= PAGE_SIZE);

struct canopen_file {
	struct kobject kobj;
	struct canopen_instance *inst;
	struct canopen_entry *entry;
	struct canopen_poll poll;
};

/* The caller puts the value. */
static union canopen_value canopen_file_get(struct canopen_file *file)
{
	union canopen_value value;

	spin_lock_bh(&file->inst->node.lock);
	value = canopen_value_get(file->entry, file->entry->value);
	file->poll.watched = true;
	spin_unlock_bh(&file->inst->node.lock);
	return value;
}

static ssize_t canopen_file_show(struct kobject *kobj, struct attribute *attr, char *buf)
{
	struct canopen_file *file = container_of(kobj, struct canopen_file, kobj);
	union canopen_value value = canopen_file_get(file);
	size_t len = canopen_text_format(file->entry->row.type, value, buf);

	canopen_value_put(file->entry, value);
	return len;
}

static ssize_t canopen_file_store(struct kobject *kobj, struct attribute *attr, const char *buf,
				  size_t count)
{
	struct canopen_file *file = container_of(kobj, struct canopen_file, kobj);
	struct canopen_write write = { .entry = file->entry };
	u32 abort;
	int err;

	/* sysfs cuts a longer write to a page, and would hand us the rest as a new value. */
	if (count >= CANOPEN_TEXT_SIZE)
		return -ERANGE;
	err = canopen_text_parse(write.entry->row.type, buf, count, &write.value);
	if (err)
		return err;

	err = canopen_host_write(file->inst, &write, 1, &abort, NULL);
	canopen_value_put(write.entry, write.value);
	return err ?: count;
}

static ssize_t canopen_file_read(struct file *filp, struct kobject *kobj,
				 CANOPEN_BIN_ATTR_CONST struct bin_attribute *attr, char *buf,
				 loff_t offset, size_t count)
{
	struct canopen_blob *blob = canopen_file_get(container_of(kobj, struct canopen_file,
								  kobj)).blob;

	count = offset < canopen_blob_size(blob) ? canopen_blob_read(blob, offset, buf, count) : 0;
	canopen_blob_put(blob);
	return count;
}

static void canopen_file_release(struct kobject *kobj)
{
	kfree(container_of(kobj, struct canopen_file, kobj));
}

static const struct sysfs_ops canopen_file_ops = {
	.show = canopen_file_show,
	.store = canopen_file_store,
};

static const struct kobj_type canopen_file_type = {
	.release = canopen_file_release,
	.sysfs_ops = &canopen_file_ops,
};

static const struct attribute canopen_value_rw = { .name = "value", .mode = 0644 };
static const struct attribute canopen_value_ro = { .name = "value", .mode = 0444 };
static const struct bin_attribute canopen_value_raw = {
	.attr = { .name = "value", .mode = 0444 },
	.read = canopen_file_read,
};

void canopen_sysfs_changed(struct canopen_node *node, struct canopen_entry *entry)
{
	if (entry->file)
		canopen_poll_changed(canopen_instance_of(node), &entry->file->poll);
}

static int canopen_file_add_value(struct canopen_file *file)
{
	if (!canopen_entry_has_text(file->entry))
		return sysfs_create_bin_file(&file->kobj, &canopen_value_raw);
	if (canopen_entry_host_writes(file->entry))
		return sysfs_create_file(&file->kobj, &canopen_value_rw);
	return sysfs_create_file(&file->kobj, &canopen_value_ro);
}

static int canopen_file_add(struct canopen_instance *inst, struct canopen_entry *entry)
{
	struct canopen_file *file = kzalloc(sizeof(*file), GFP_KERNEL);
	int err;

	if (!file)
		return -ENOMEM;
	file->inst = inst;
	file->entry = entry;
	canopen_poll_init(&file->poll, &file->kobj, canopen_value_rw.name);
	err = kobject_init_and_add(&file->kobj, &canopen_file_type, inst->sysfs.od, "%04X.%02X",
				   entry->row.index, entry->row.sub);
	if (err) {
		kobject_put(&file->kobj);
		return err;
	}

	spin_lock_bh(&inst->node.lock);
	entry->file = file;
	spin_unlock_bh(&inst->node.lock);
	return canopen_file_add_value(file) ?:
	       sysfs_create_link(inst->sysfs.by_name, &file->kobj, entry->name);
}

int canopen_sysfs_add_od(struct canopen_instance *inst)
{
	struct canopen_od *od = &inst->node.od;
	unsigned int i;
	int err = 0;

	inst->sysfs.od = kobject_create_and_add("od", &inst->dev.kobj);
	inst->sysfs.by_name = kobject_create_and_add("by-name", &inst->dev.kobj);
	if (!inst->sysfs.od || !inst->sysfs.by_name)
		return -ENOMEM;
	for (i = 0; i < od->count && !err; i++) {
		err = canopen_file_add(inst, od->entries[i]);
		cond_resched();
	}
	return err;
}

void canopen_sysfs_remove_od(struct canopen_instance *inst)
{
	struct canopen_od *od = &inst->node.od;
	unsigned int i;

	kobject_put(inst->sysfs.by_name);
	for (i = 0; i < od->count && od->entries[i]->file; i++) {
		struct canopen_file *file = od->entries[i]->file;

		canopen_poll_remove(&file->poll);
		kobject_put(&file->kobj);
		cond_resched();
	}
	kobject_put(inst->sysfs.od);
}
