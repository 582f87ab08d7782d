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

static const struct canopen_device *canopen_device_find(const struct canopen_profile *profile,
							const char *name, size_t len,
							struct canopen_error *error)
{
	const struct canopen_device *const *device;

	if (!profile->devices) {
		canopen_refuse(error, -EINVAL,
			       "provides: profile %s has no devices; set the profile too",
			       profile->name);
		return NULL;
	}
	for (device = profile->devices; *device; device++) {
		if (canopen_text_is(name, len, (*device)->name))
			return *device;
	}
	canopen_text_trim(&name, &len);
	canopen_refuse(error, -EINVAL, "provides: %s has no device '%*pE'; choose from",
		       profile->name, canopen_quoted(len), name);
	for (device = profile->devices; *device; device++)
		canopen_error_append(error, " %s", (*device)->name);
	return NULL;
}

/* @item is one of the list's, and ends at a comma or NUL. */
static int canopen_node_provide(struct canopen_node *node, const struct canopen_profile *profile,
				const char *item, struct canopen_error *error)
{
	size_t len = strcspn(item, ",:");
	const struct canopen_device *device = canopen_device_find(profile, item, len, error);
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

	while (!err && *item) {
		err = canopen_node_provide(node, profile, item, error);
		item = strchrnul(item, ',');
		item += *item == ',';
	}
	return err;
}
