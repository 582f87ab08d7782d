/* SPDX-License-Identifier: GPL-2.0-only */
/* Words for the protocol's and the module's codes. */
#ifndef CANOPENCTL_CODES_H
#define CANOPENCTL_CODES_H

#include <stdint.h>

const char *abort_meaning(uint32_t code);
const char *state_word(uint64_t state);
const char *link_word(uint64_t link);
const char *source_word(uint64_t source);

#endif
