// SPDX-License-Identifier: GPL-2.0-only
#include "core/text.h"
#include "profiles/profile.h"
#include "services/services.h"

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

	err = canopen_od_add(&node->od, device->rows, device->row_count);
	if (err == -EEXIST)
		return canopen_refuse(error, -EINVAL, "provides: %s is listed twice", device->name);
	for (i = 0; i < device->tpdo_count && !err; i++)
		err = canopen_objects_add_pdo(&node->od, &device->tpdos[i], profile->tpdo_rules);
	return err;
}

static int canopen_node_populate(struct canopen_node *node, const struct canopen_settings *settings,
				 struct canopen_error *error)
{
	const struct canopen_profile *profile = settings->profile;
	const struct canopen_identity identity = {
		.device_type = profile->device_type,
		.vendor_id = settings->vendor_id,
		.product_code = settings->product_code,
		.revision = settings->revision,
		.serial = settings->serial,
		.name = *settings->device_name ? settings->device_name : settings->name,
	};
	const char *item = settings->provides;
	int err;

	err = canopen_objects_add_basic(&node->od, &identity, settings->heartbeat_ms);
	if (!err && profile->populate)
		err = profile->populate(&node->od);
	while (!err && *item) {
		err = canopen_node_provide(node, profile, item, error);
		item = strchrnul(item, ',');
		item += *item == ',';
	}
	return err;
}

/* Makes an initialised node what @settings say. Only -ENOMEM comes without a reason. */
int canopen_node_build(struct canopen_node *node, const struct canopen_settings *settings,
		       struct canopen_error *error)
{
	const struct canopen_profile *profile = settings->profile;

	if (!settings->node_id)
		return canopen_refuse(error, -EINVAL, "node_id: required, from 1 to %u",
				      profile->max_node_id);
	if (settings->node_id > profile->max_node_id)
		return canopen_refuse(error, -ERANGE, "node_id: %s allows 1 to %u, not %u",
				      profile->name, profile->max_node_id, settings->node_id);
	if (*settings->consumes)
		return canopen_refuse(error, -EINVAL,
				      "consumes: profile %s has no devices that can be consumed",
				      profile->name);

	node->id = settings->node_id;
	node->autostart = settings->autostart;
	return canopen_node_populate(node, settings, error) ?: canopen_services_attach(node, error);
}
