/* SPDX-License-Identifier: GPL-2.0-only */
/* Bytes as text that is safe on a terminal and in JSON. @wide means UTF-16LE, else UTF-8. */
#ifndef CANOPENCTL_TEXT_H
#define CANOPENCTL_TEXT_H

#include <stdio.h>

#include "util.h"

void text_print(FILE *out, struct bytes bytes, bool wide);
void text_print_message(FILE *out, const char *message);
void text_print_hex(FILE *out, struct bytes bytes);
bool text_print_json(FILE *out, struct bytes bytes, bool wide);

bool text_parse(const char *text, bool wide, struct bytes *bytes);
bool text_parse_hex(const char *text, struct bytes *bytes);

#endif
