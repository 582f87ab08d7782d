// SPDX-License-Identifier: GPL-2.0-only
#include <linux/ctype.h>
#include <linux/kernel.h>
#include <linux/math64.h>
#include <linux/overflow.h>

#include "core/node.h"
#include "core/text.h"
#include "core/view.h"

#define CANOPEN_SIGN_MASK	3ULL
#define CANOPEN_SIGN_MINUS	1

/* Digits kept beyond a scale's own, so that a value is rounded once */
#define CANOPEN_GUARD_DIGITS	3

/* Finds a row's views one by one: for each field its code, then its scale. */
bool canopen_view_at(const struct canopen_row *row, unsigned int position,
		     struct canopen_view *view)
{
	const struct canopen_field *field;

	for (field = row->fields; field && field->bits; field++) {
		*view = (struct canopen_view){
			.row = row, .field = field, .scale = &field->coding->scale,
		};
		if (field->name && !position--)
			return true;
		view->scaled = true;
		if (field->coding->scale.unit && !position--)
			return true;
	}
	return false;
}

/* Makes @view use the scale of this moment, which @scale then holds. It takes the lock. */
void canopen_view_derive(struct canopen_node *node, struct canopen_view *view,
			 struct canopen_scale *scale)
{
	if (!view->scaled || !view->scale->derive)
		return;
	*scale = *view->scale;
	spin_lock_bh(&node->lock);
	scale->derive(scale, &node->od, view->row);
	spin_unlock_bh(&node->lock);
	view->scale = scale;
}

u64 canopen_view_mask(const struct canopen_view *view)
{
	u8 sign_shift = view->scaled ? view->scale->sign_shift : 0;

	return canopen_field_mask(view->field) | (sign_shift ? CANOPEN_SIGN_MASK << sign_shift : 0);
}

/* @scaled is what a scaled view's file is called: "scaled" or "unit". */
void canopen_view_name(const struct canopen_view *view, const char *scaled, char *text, size_t size)
{
	if (!view->scaled)
		strscpy(text, view->field->name, size);
	else if (view->scale->own_files)
		snprintf(text, size, "%s_%s", view->field->name, scaled);
	else
		strscpy(text, scaled, size);
}

/* Gives a code's value in units of the last decimal, unless that is unknown or too large. */
static bool canopen_view_apply(const struct canopen_view *view, u32 code, s64 *value)
{
	const struct canopen_scale *scale = view->scale;
	s64 steps = code;

	if (scale->is_signed)
		steps = sign_extend32(code, view->field->bits - 1);
	else if (scale->fold && code > scale->fold)
		steps = (s64)scale->fold - code;
	if (!scale->step || check_mul_overflow(steps + scale->offset, (s64)scale->step, value))
		return false;
	if (scale->divisor) {
		s64 size = div_u64(abs(*value) + (u64)scale->divisor / 2, scale->divisor);

		*value = *value < 0 ? -size : size;
	}
	return true;
}

static int canopen_scale_print(const struct canopen_scale *scale, s64 value, char *text,
			       size_t size)
{
	u64 fraction, whole = div64_u64_rem(abs(value), int_pow(10, scale->decimals), &fraction);
	int len = scnprintf(text, size, "%s%llu", value < 0 ? "-" : "", whole);

	if (scale->decimals)
		len += scnprintf(text + len, size - len, ".%0*llu", scale->decimals, fraction);
	return len;
}

void canopen_view_format(const struct canopen_view *view, u64 number, char *text, size_t size)
{
	const struct canopen_scale *scale = view->scale;
	u8 sign = scale->sign_shift ? number >> scale->sign_shift & CANOPEN_SIGN_MASK : 0;
	u32 code = canopen_field_get(view->field, number);
	const char *word;
	bool plain = canopen_code_meaning(view->row, view->field, number, &word) ==
		CANOPEN_CODE_NUMBER;
	s64 value;

	if (word)
		strscpy(text, word, size);
	else if (!view->scaled)
		snprintf(text, size, "%u", code);
	else if (!plain)
		strscpy(text, "reserved", size);
	else if (sign > CANOPEN_SIGN_MINUS)
		strscpy(text, sign == CANOPEN_SIGN_MASK ? "unavailable" : "failure", size);
	else if (!canopen_view_apply(view, code, &value))
		strscpy(text, "unavailable", size);
	else
		canopen_scale_print(scale, sign ? -value : value, text, size);
}

static int canopen_view_list_numbers(const struct canopen_view *view, char *text, size_t size)
{
	const struct canopen_coding *coding = view->field->coding;
	const struct canopen_scale *scale = view->scale;
	u32 sign_bit = scale->is_signed ? BIT(view->field->bits - 1) : 0;
	s64 low, high;
	int len;

	if (!view->scaled)
		return scnprintf(text, size, "%u..%u ", coding->low, coding->high);
	if (!canopen_view_apply(view, scale->fold ?: coding->high & ~sign_bit, &high) ||
	    !canopen_view_apply(view, sign_bit ?: coding->low, &low))
		return 0;
	if (scale->fold || scale->sign_shift)
		low = -high;
	len = canopen_scale_print(scale, low, text, size);
	len += scnprintf(text + len, size - len, "..");
	len += canopen_scale_print(scale, high, text + len, size - len);
	return len + scnprintf(text + len, size - len, " ");
}

/* Finds the codes that have a word one by one. Returns NULL after the last. */
static const char *canopen_view_word_at(const struct canopen_view *view, unsigned int position,
					u32 *code)
{
	const struct canopen_word *named;
	enum canopen_meaning meaning;
	const char *word;

	for (named = view->field->coding->words; named && named->word; named++) {
		*code = named->code;
		if (!position--)
			return named->word;
	}
	for (*code = canopen_mask(view->field->bits) - 1;; ++*code) {
		meaning = canopen_code_meaning(view->row, view->field,
					       (u64)*code << view->field->shift, &word);
		if (meaning > CANOPEN_CODE_NUMBER && !view->row->strict && !position--)
			return word;
		if (*code == canopen_mask(view->field->bits))
			return NULL;
	}
}

/* Such as "1..253 0=disconnected 254=failure 255=unavailable" */
void canopen_view_list_codes(const struct canopen_view *view, char *text, size_t size)
{
	int len = view->field->coding->numbers ? canopen_view_list_numbers(view, text, size) : 0;
	const char *word;
	unsigned int i;
	u32 code;

	for (i = 0; (word = canopen_view_word_at(view, i, &code)); i++)
		len += scnprintf(text + len, size - len, "%u=%s ", code, word);
	text[len ? len - 1 : 0] = '\0';
}

/* Past this no code can be meant, and one more digit cannot overflow. */
static int canopen_shift_in(s64 *value, int digit)
{
	if (*value > (s64)U32_MAX * 100000)
		return -ERANGE;
	*value = *value * 10 + digit;
	return 0;
}

/* Reads a decimal fraction as a multiple of 10^-@decimals; further digits are cut off. */
static int canopen_parse_decimal(const char *text, size_t len, unsigned int decimals, s64 *value)
{
	bool minus = len && *text == '-', point = false, digits = false;
	size_t i = len && (minus || *text == '+');
	int err = 0;

	for (*value = 0; i < len; i++) {
		if (text[i] == '.' && !point) {
			point = true;
		} else if (!isdigit(text[i])) {
			return -EINVAL;
		} else if (!point || decimals) {
			decimals -= point;
			digits = true;
			err = canopen_shift_in(value, text[i] - '0');
		}
	}
	while (decimals-- && !err)
		err = canopen_shift_in(value, 0);
	if (minus)
		*value = -*value;
	return digits ? err : -EINVAL;
}

/* Rounds to the nearest step. */
static int canopen_view_parse_scaled(const struct canopen_view *view, const char *text, size_t len,
				     u64 *number)
{
	const struct canopen_coding *coding = view->field->coding;
	const struct canopen_scale *scale = view->scale;
	u64 step = scale->step * int_pow(10, CANOPEN_GUARD_DIGITS), sign = 0;
	s64 value, code;
	int err = canopen_parse_decimal(text, len, scale->decimals + CANOPEN_GUARD_DIGITS, &value);

	if (err)
		return err;
	if (!step || check_mul_overflow(value, (s64)(scale->divisor ?: 1), &value))
		return -ERANGE;
	code = div64_u64(abs(value) + step / 2, step);
	if (scale->fold && code > scale->fold)
		return -ERANGE;
	if (value < 0 && code) {
		if (scale->fold)
			code += scale->fold;
		else if (scale->sign_shift)
			sign = (u64)CANOPEN_SIGN_MINUS << scale->sign_shift;
		else
			code = -code;
	}
	code -= scale->offset;
	if (scale->is_signed) {
		if (code != sign_extend64(code, view->field->bits - 1))
			return -ERANGE;
		code &= canopen_mask(view->field->bits);
	}
	if (code < coding->low || code > coding->high)
		return -ERANGE;
	*number = code << view->field->shift | sign;
	return 0;
}

/* Gives the view's bits, in their place. */
int canopen_view_parse(const struct canopen_view *view, const char *text, size_t len, u64 *number)
{
	const char *word;
	unsigned int i;
	u32 code;
	int err;

	canopen_text_trim(&text, &len);
	for (i = 0; (word = canopen_view_word_at(view, i, &code)); i++) {
		if (!canopen_text_is(text, len, word))
			continue;
		/* A sign says nothing of a value that is no number. */
		*number = (u64)code << view->field->shift |
			  (canopen_view_mask(view) & ~canopen_field_mask(view->field));
		return 0;
	}
	if (view->scaled)
		return canopen_view_parse_scaled(view, text, len, number);

	err = canopen_text_to_number(CANOPEN_TYPE_UNSIGNED32, text, len, number);
	if (!err && *number > canopen_mask(view->field->bits))
		err = -ERANGE;
	if (!err)
		*number <<= view->field->shift;
	return err;
}
