/* SPDX-License-Identifier: GPL-2.0-only */
/* Values as the text that sysfs shows and takes. */
#ifndef CANOPEN_CORE_TEXT_H
#define CANOPEN_CORE_TEXT_H

#include "core/od.h"

/* The longest text of a value, with its newline and NUL, fits in here. */
#define CANOPEN_TEXT_SIZE	4096

void canopen_text_trim(const char **text, size_t *len);
size_t canopen_text_word(const char **text, size_t *len, const char **word);
bool canopen_text_is(const char *text, size_t len, const char *word);
int canopen_text_to_number(u8 type, const char *text, size_t len, u64 *number);

bool canopen_entry_has_text(const struct canopen_entry *entry);
size_t canopen_text_format(u8 type, union canopen_value value, char *text);
int canopen_text_parse(u8 type, const char *text, size_t len, union canopen_value *value);

#endif
