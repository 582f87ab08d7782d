// SPDX-License-Identifier: GPL-2.0-only
#include <linux/limits.h>

#include "core/abort.h"
#include "core/field.h"

const struct canopen_coding canopen_off_on_codes = { CANOPEN_WORDS({ 0, "off" }, { 1, "on" }) };
const struct canopen_coding canopen_no_yes_codes = { CANOPEN_WORDS({ 0, "no" }, { 1, "yes" }) };
const struct canopen_coding canopen_byte_codes = { CANOPEN_NUMBERS(0, U8_MAX) };

static bool canopen_word_holds(const struct canopen_coding *coding,
			       const struct canopen_word *named, u8 selector)
{
	return !coding->selected || (selector >= named->first && selector <= named->last);
}

/* The meaning of a field of @number. @word gets its code's, or NULL. */
enum canopen_meaning canopen_code_meaning(const struct canopen_row *row,
					  const struct canopen_field *field, u64 number,
					  const char **word)
{
	const struct canopen_coding *coding = field->coding;
	u32 code = canopen_field_get(field, number);
	u32 all_ones = canopen_mask(field->bits);
	const struct canopen_word *named;

	*word = NULL;
	for (named = coding->words; named && named->word; named++) {
		if (named->code == code && canopen_word_holds(coding, named, number)) {
			*word = named->word;
			return CANOPEN_CODE_WORD;
		}
	}
	if (coding->numbers && code >= coding->low && code <= coding->high)
		return CANOPEN_CODE_NUMBER;

	if (code == all_ones) {
		*word = row->command ? "dont_care" : "unavailable";
		return row->command ? CANOPEN_CODE_DONT_CARE : CANOPEN_CODE_UNAVAILABLE;
	}
	if (code != all_ones - 1 || (row->command && coding->always_implemented))
		return CANOPEN_CODE_RESERVED;
	*word = row->command ? "not_implemented" : "failure";
	return row->command ? CANOPEN_CODE_NOT_IMPLEMENTED : CANOPEN_CODE_FAILURE;
}

/* The bits of the fields of @number that have a meaning */
static u64 canopen_fields_meaning(const struct canopen_row *row, u64 number,
				  enum canopen_meaning meaning)
{
	const struct canopen_field *field;
	const char *word;
	u64 mask = 0;

	for (field = row->fields; field && field->bits; field++) {
		if (canopen_code_meaning(row, field, number, &word) == meaning)
			mask |= canopen_field_mask(field);
	}
	return mask;
}

/* Returns an abort code. */
u32 canopen_strict_check(const struct canopen_row *row, u64 number)
{
	if (canopen_fields_meaning(row, number, CANOPEN_CODE_RESERVED) ||
	    canopen_fields_meaning(row, number, CANOPEN_CODE_FAILURE) ||
	    canopen_fields_meaning(row, number, CANOPEN_CODE_UNAVAILABLE))
		return CANOPEN_ABORT_INVALID;
	return 0;
}

/* Only a command's provider can say that it is not implemented. Returns an abort code. */
u32 canopen_command_check(const struct canopen_row *row, u64 number, bool by_provider)
{
	if (canopen_fields_meaning(row, number, CANOPEN_CODE_RESERVED) ||
	    (!by_provider && canopen_fields_meaning(row, number, CANOPEN_CODE_NOT_IMPLEMENTED)))
		return CANOPEN_ABORT_INVALID;
	return 0;
}

/* The bits of a command that ask for something */
u64 canopen_command_named(const struct canopen_row *row, u64 number)
{
	return ~canopen_fields_meaning(row, number, CANOPEN_CODE_DONT_CARE);
}

/* Fields of @old that are not implemented stay so in @number, but for those in @free. */
u64 canopen_command_keep_marks(const struct canopen_row *row, u64 old, u64 number, u64 free)
{
	u64 marks = canopen_fields_meaning(row, old, CANOPEN_CODE_NOT_IMPLEMENTED) & ~free;

	return (number & ~marks) | (old & marks);
}
