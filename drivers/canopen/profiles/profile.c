// SPDX-License-Identifier: GPL-2.0-only
#include "core/text.h"
#include "profiles/profile.h"

const struct canopen_profile canopen_cia301 = {
	.name = "cia301",
	.max_node_id = CANOPEN_NODE_ID_MAX,
};

static const struct canopen_profile *const canopen_profiles[] = {
	&canopen_cia301,
	&canopen_cia447,
};

const struct canopen_profile *canopen_profile_find(const char *name, size_t len,
						   struct canopen_error *error)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(canopen_profiles); i++) {
		if (canopen_text_is(name, len, canopen_profiles[i]->name))
			return canopen_profiles[i];
	}
	canopen_refuse(error, -EINVAL, "profile: '%*pE' is unknown; choose from",
		       canopen_quoted(len), name);
	for (i = 0; i < ARRAY_SIZE(canopen_profiles); i++)
		canopen_error_append(error, " %s", canopen_profiles[i]->name);
	return NULL;
}

/* @setting is for the message. */
const struct canopen_device *canopen_device_find(const struct canopen_profile *profile,
						 const char *setting, const char *name, size_t len,
						 struct canopen_error *error)
{
	const struct canopen_device *const *device;

	if (!profile->devices) {
		canopen_refuse(error, -EINVAL, "%s: profile %s has no devices; set the profile too",
			       setting, profile->name);
		return NULL;
	}
	for (device = profile->devices; *device; device++) {
		if (canopen_text_is(name, len, (*device)->name))
			return *device;
	}
	canopen_text_trim(&name, &len);
	canopen_refuse(error, -EINVAL, "%s: %s has no device '%*pE'; choose from", setting,
		       profile->name, canopen_quoted(len), name);
	for (device = profile->devices; *device; device++)
		canopen_error_append(error, " %s", (*device)->name);
	return NULL;
}

/* The item after this one in a comma-separated list; "" after the last */
const char *canopen_list_next(const char *item)
{
	item = strchrnul(item, ',');
	return item + (*item == ',');
}

/* @item is one of the list's, and ends at a comma or NUL. */
static int canopen_node_provide(struct canopen_node *node, const struct canopen_profile *profile,
				const char *item, struct canopen_error *error)
{
	size_t len = strcspn(item, ",:");
	const struct canopen_device *device = canopen_device_find(profile, "provides", item, len,
								  error);
	unsigned int i;
	int err;

	if (!device)
		return -EINVAL;
	if (item[len] == ':')
		return canopen_refuse(error, -EINVAL, "provides: %s takes no options",
				      device->name);
	if (device->node_id && device->node_id != node->id)
		return canopen_refuse(error, -EINVAL, "provides: %s must be node %u, not %u",
				      device->name, device->node_id, node->id);
	if (device->node_id)
		node->fixed_id = true;

	err = canopen_od_add(&node->od, device->rows, device->row_count);
	if (err == -EEXIST)
		return canopen_refuse(error, -EINVAL, "provides: %s is listed twice", device->name);
	for (i = 0; i < device->tpdo_count && !err; i++)
		err = canopen_objects_add_pdo(&node->od, &device->tpdos[i], profile->tpdo_rules);
	return err;
}

/* Adds the profile's own objects, and those of the devices that the node provides. */
int canopen_profile_populate(struct canopen_node *node, const struct canopen_settings *settings,
			     struct canopen_error *error)
{
	const struct canopen_profile *profile = settings->profile;
	int err = profile->populate ? profile->populate(&node->od) : 0;
	const char *item = settings->provides;

	for (; !err && *item; item = canopen_list_next(item))
		err = canopen_node_provide(node, profile, item, error);
	return err;
}

static void canopen_device_attach(struct canopen_binder *binder,
				  const struct canopen_device *device)
{
	struct canopen_od *od = &binder->node->od;
	const struct canopen_row *row;

	for (row = device->rows; row < device->rows + device->row_count; row++) {
		if (row->mailbox)
			canopen_mailbox_attach(binder, canopen_od_find(od, row->index, row->sub));
	}
	if (device->sequence)
		canopen_sequence_attach(binder, device);
	if (device->attach)
		device->attach(binder);
}

/* Gives the devices that the node provides their behaviour. */
void canopen_profile_attach(struct canopen_binder *binder, const struct canopen_settings *settings)
{
	const struct canopen_device *device;
	const char *item;

	for (item = settings->provides; *item; item = canopen_list_next(item)) {
		device = canopen_device_find(settings->profile, "provides", item,
					     strcspn(item, ",:"), binder->error);
		canopen_device_attach(binder, device);
	}
}
