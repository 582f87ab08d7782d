// SPDX-License-Identifier: GPL-2.0-only
/* A display takes no more text than its parameters say (CiA 447-3, 4.2.9.17 and 4.2.9.22). */

#include "profiles/cia447/cia447.h"

/* Above it are "failure" and "not available". */
#define CIA447_CHARACTERS_MAX	0xfd

struct cia447_display {
	struct canopen_service service;
	struct canopen_hook hook;
	struct canopen_entry *characters;	/* of 8 bits each, less one */
};

static u32 cia447_display_check(struct canopen_hook *hook, const struct canopen_write *write)
{
	u64 code = container_of(hook, struct cia447_display, hook)->characters->value.number;

	if (code <= CIA447_CHARACTERS_MAX && canopen_blob_size(write->value.blob) > code + 1)
		return CANOPEN_ABORT_TOO_LONG;
	return 0;
}

static void cia447_display_attach(struct canopen_binder *binder, u16 parameters, u16 text)
{
	struct cia447_display *display = canopen_bind_service(binder, sizeof(*display), NULL);

	if (!display)
		return;
	display->hook.check = cia447_display_check;
	display->characters = canopen_od_find(&binder->node->od, parameters, 3);
	canopen_od_find(&binder->node->od, text, 0)->hook = &display->hook;
}

void cia447_terminal_attach(struct canopen_binder *binder, const struct canopen_unit *unit)
{
	cia447_display_attach(binder, 0x6096, 0x6099);
	cia447_display_attach(binder, 0x609b, 0x609e);
}
