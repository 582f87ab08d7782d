// SPDX-License-Identifier: GPL-2.0-only
/* The consumes setting: "device[@node][:name=NAME][:timeout=MS][:OPTION=N]..." and so on. */

#include <linux/ctype.h>

#include "core/text.h"
#include "profiles/mirror.h"
#include "profiles/unit.h"

#define CANOPEN_CONSUME_NAME_MAX	31

static int canopen_consume_number(const char *what, const char *text, size_t len, u32 max,
				  u64 *number, struct canopen_error *error)
{
	if (canopen_text_to_number(CANOPEN_TYPE_UNSIGNED32, text, len, number) || !*number ||
	    *number > max)
		return canopen_refuse(error, -EINVAL, "consumes: %s '%*pE' is not from 1 to %u",
				      what, canopen_quoted(len), text, max);
	return 0;
}

static int canopen_consume_name(struct canopen_mirror *mirror, const char *text, size_t len,
				struct canopen_error *error)
{
	size_t i = 0;

	canopen_text_trim(&text, &len);
	while (i < len && (islower(text[i]) || text[i] == '_' || (i && isdigit(text[i]))))
		i++;
	if (!len || i < len || len > CANOPEN_CONSUME_NAME_MAX)
		return canopen_refuse(error, -EINVAL,
				      "consumes: name '%*pE' is not up to 31 small letters, digits and '_'",
				      canopen_quoted(len), text);
	memcpy(mirror->name, text, len);
	mirror->name[len] = '\0';
	return 0;
}

/* @text begins with '@' or ':'. */
static int canopen_consume_option(struct canopen_mirror *mirror, const char *text, size_t len,
				  struct canopen_error *error)
{
	size_t key = strcspn(text + 1, "=:@,") + 1;
	bool valued = *text == ':' && text[key] == '=';
	u64 number = 0;
	int err;

	if (*text == '@') {
		err = canopen_consume_number("node", text + 1, len - 1,
					     mirror->all->profile->max_node_id, &number, error);
		mirror->fixed = number;
	} else if (valued && canopen_text_is(text + 1, key - 1, "timeout")) {
		err = canopen_consume_number("timeout", text + key + 1, len - key - 1, U32_MAX,
					     &number, error);
		mirror->timeout_ms = number;
	} else if (valued && canopen_text_is(text + 1, key - 1, "name")) {
		err = canopen_consume_name(mirror, text + key + 1, len - key - 1, error);
	} else {
		err = canopen_unit_set(&mirror->unit, "consumes", " name=NAME timeout=MS", text + 1,
				       len - 1, error);
	}
	return err;
}

static int canopen_consume_parse(struct canopen_mirror *mirror, const char *item,
				 struct canopen_error *error)
{
	size_t len = strcspn(item, "@:,");
	int err = canopen_unit_init(&mirror->unit, mirror->all->profile, "consumes", item, len,
				    error);
	const struct canopen_device *device = mirror->unit.device;

	for (item += len; !err && *item && *item != ','; item += len) {
		len = strcspn(item + 1, "@:,") + 1;
		err = canopen_consume_option(mirror, item, len, error);
	}
	if (err)
		return err;

	if (device->node_id && mirror->fixed && mirror->fixed != device->node_id)
		return canopen_refuse(error, -EINVAL, "consumes: %s is always node %u",
				      device->name, device->node_id);
	mirror->fixed = mirror->fixed ?: device->node_id;
	return 0;
}

static int canopen_consume_check(const struct canopen_mirror *mirror, struct canopen_error *error)
{
	const struct canopen_node *node = mirror->all->service.node;
	const char *device = mirror->unit.device->name;
	const struct canopen_mirror *other;

	if (mirror->fixed == node->id && !node->passive)
		return canopen_refuse(error, -EINVAL, "consumes: %s would be node %u itself",
				      device, node->id);
	for (other = mirror->all->mirrors; other < mirror; other++) {
		if (!strcmp(other->name, mirror->name))
			return canopen_refuse(error, -EINVAL, "consumes: two are named %s",
					      other->name);
		if (canopen_unit_same(&other->unit, &mirror->unit) && other->fixed &&
		    other->fixed == mirror->fixed)
			return canopen_refuse(error, -EINVAL, "consumes: %s@%u is listed twice",
					      device, mirror->fixed);
	}
	return 0;
}

/* Adds the mirrors to the dictionary. The node owns @mirrors, which is NULL without any. */
int canopen_consume(struct canopen_plan *plan, const char *consumes,
		    struct canopen_mirrors **mirrors)
{
	unsigned int count = canopen_list_count(consumes);
	struct canopen_mirrors *all;
	int err = 0;

	if (!count)
		return 0;
	if (count > CANOPEN_MIRRORS_MAX)
		return canopen_refuse(plan->error, -E2BIG, "consumes: more than %d devices",
				      CANOPEN_MIRRORS_MAX);
	all = canopen_service_add(plan->node, struct_size(all, mirrors, count),
				  &canopen_mirrors_ops);
	if (!all)
		return -ENOMEM;
	all->profile = plan->profile;
	*mirrors = all;

	for (; *consumes && !err; consumes = canopen_list_next(consumes)) {
		struct canopen_mirror *mirror = &all->mirrors[all->count++];

		mirror->all = all;
		err = canopen_consume_parse(mirror, consumes, plan->error) ?:
		      canopen_mirror_place(mirror, plan) ?:
		      canopen_consume_check(mirror, plan->error);
	}
	return err;
}
