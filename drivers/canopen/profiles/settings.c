// SPDX-License-Identifier: GPL-2.0-only
#include <linux/ctype.h>
#include <linux/kernel.h>

#include "core/node.h"
#include "core/text.h"
#include "profiles/profile.h"

/**
 * struct canopen_setting - one member of struct canopen_settings
 * @name: as the user writes it
 * @parse: takes trimmed text, and changes nothing if it refuses
 * @format: writes a line into a page
 * @offset: of the member
 * @size: of the member
 * @min: of a number
 * @max: of a number
 */
struct canopen_setting {
	const char *name;
	int (*parse)(const struct canopen_setting *setting, void *member, const char *text,
		     size_t len, struct canopen_error *error);
	int (*format)(const void *member, char *text);
	size_t offset;
	size_t size;
	u32 min;
	u32 max;
};

static int canopen_setting_parse_number(const struct canopen_setting *setting, void *member,
					const char *text, size_t len, struct canopen_error *error)
{
	u64 number;
	int err = canopen_text_to_number(CANOPEN_TYPE_UNSIGNED32, text, len, &number);

	if (!err && (number < setting->min || number > setting->max))
		err = -ERANGE;
	if (err)
		return canopen_refuse(error, err, "%s: " CANOPEN_QUOTE " is not a number from %u to %u",
				      setting->name, CANOPEN_QUOTED(text, len), setting->min,
				      setting->max);
	*(u32 *)member = number;
	return 0;
}

static int canopen_setting_format_number(const void *member, char *text)
{
	return sprintf(text, "%u\n", *(const u32 *)member);
}

/* Only printable ASCII gets in, so that a setting can be shown as it is. */
static int canopen_setting_parse_text(const struct canopen_setting *setting, void *member,
				      const char *text, size_t len, struct canopen_error *error)
{
	size_t i;

	if (len >= setting->size)
		return canopen_refuse(error, -ERANGE, "%s: longer than %zu characters",
				      setting->name, setting->size - 1);
	for (i = 0; i < len; i++) {
		if (!isascii(text[i]) || !isprint(text[i]))
			return canopen_refuse(error, -EINVAL, "%s: byte %zu is not printable ASCII",
					      setting->name, i + 1);
	}
	memcpy_and_pad(member, setting->size, text, len, 0);
	return 0;
}

static int canopen_setting_format_text(const void *member, char *text)
{
	return sprintf(text, "%s\n", (const char *)member);
}

/* The name goes into paths, unit names and logs. */
static int canopen_setting_parse_name(const struct canopen_setting *setting, void *member,
				      const char *text, size_t len, struct canopen_error *error)
{
	size_t i;

	for (i = 0; i < len; i++) {
		if (!isalnum(text[i]) && text[i] != '_' && !(i && (text[i] == '-' || text[i] == '.')))
			break;
	}
	if (!len || i < len)
		return canopen_refuse(error, -EINVAL,
				      "name: " CANOPEN_QUOTE " must be letters, digits, '_' and, after the first, '-' or '.'",
				      CANOPEN_QUOTED(text, len));
	return canopen_setting_parse_text(setting, member, text, len, error);
}

static int canopen_setting_parse_interface(const struct canopen_setting *setting, void *member,
					   const char *text, size_t len,
					   struct canopen_error *error)
{
	if (memchr(text, '/', len) || memchr(text, ':', len) || memchr(text, ' ', len))
		return canopen_refuse(error, -EINVAL,
				      "interface: " CANOPEN_QUOTE " cannot name an interface",
				      CANOPEN_QUOTED(text, len));
	return canopen_setting_parse_text(setting, member, text, len, error);
}

static int canopen_setting_parse_profile(const struct canopen_setting *setting, void *member,
					 const char *text, size_t len, struct canopen_error *error)
{
	const struct canopen_profile *profile = canopen_profile_find(text, len, error);

	if (!profile)
		return -EINVAL;
	*(const struct canopen_profile **)member = profile;
	return 0;
}

static int canopen_setting_format_profile(const void *member, char *text)
{
	return sprintf(text, "%s\n", (*(const struct canopen_profile *const *)member)->name);
}

#define SETTING(member, _parse, _format, ...)				\
	{ .name = #member, .parse = canopen_setting_parse_##_parse,	\
	  .format = canopen_setting_format_##_format,			\
	  .offset = offsetof(struct canopen_settings, member),		\
	  .size = sizeof_field(struct canopen_settings, member), __VA_ARGS__ }

static const struct canopen_setting canopen_setting_table[] = {
	SETTING(name, name, text),
	SETTING(interface, interface, text),
	SETTING(node_id, number, number, .min = 1, .max = CANOPEN_NODE_ID_MAX),
	SETTING(profile, profile, profile),
	SETTING(provides, text, text),
	SETTING(consumes, text, text),
	SETTING(heartbeat_ms, number, number, .max = U16_MAX),
	SETTING(autostart, number, number, .max = 1),
	SETTING(vendor_id, number, number, .max = U32_MAX),
	SETTING(product_code, number, number, .max = U32_MAX),
	SETTING(revision, number, number, .max = U32_MAX),
	SETTING(serial, number, number, .max = U32_MAX),
	SETTING(device_name, text, text),
	{}
};

static const struct canopen_setting *canopen_setting_find(const char *name)
{
	const struct canopen_setting *setting;

	for (setting = canopen_setting_table; setting->name; setting++) {
		if (!strcmp(setting->name, name))
			return setting;
	}
	return NULL;
}

int canopen_settings_set(struct canopen_settings *settings, const char *name, const char *text,
			 size_t len, struct canopen_error *error)
{
	const struct canopen_setting *setting = canopen_setting_find(name);

	if (!setting)
		return canopen_refuse(error, -ENOENT, "%s: no such setting", name);
	canopen_text_trim(&text, &len);
	return setting->parse(setting, (void *)settings + setting->offset, text, len, error);
}

int canopen_settings_show(const struct canopen_settings *settings, const char *name, char *text)
{
	const struct canopen_setting *setting = canopen_setting_find(name);

	return setting ? setting->format((const void *)settings + setting->offset, text) : -ENOENT;
}
