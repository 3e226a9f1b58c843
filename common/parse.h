// SPDX-License-Identifier: MIT
#pragma once

#include "common/reason.h"

#define TIMER_MAX_US (UINT64_C(10000) * 3600 * 1000000)
#define TIMER_MAX_TEXT "10000 hours"

#define NAME_SIZE 33
#define TEXT_MAX 1024
#define VALUE_MAX 254
#define ROUNDS_MAX 100 /* how often a notification can be repeated */
#define DIGIT_LIST_MAX 128
#define DECIMALS_MAX 20

/* Parses decimal digits only. Returns -EINVAL, or -ERANGE above `max`. */
int parse_unsigned(const char *text, unsigned max, unsigned *ret);

/* Parses "4x2", or "4" for a height of 1. The product must be from 1 to `max`. */
bool parse_size(const char *text, unsigned max, unsigned *ret_width, unsigned *ret_height);

/* Parses a duration such as "250ms", "1.5s" or "1h30m". The unit is required. */
int parse_duration(const char *text, uint64_t *ret_us, struct reason *why);

/* The same, or as a timer shows it ("2:30", "1:00:00"), with an optional sign. */
int parse_timer_duration(const char *text, int64_t *ret_us, struct reason *why);

/* Parses a level from 0 to `max`, or a percentage such as "50%". Returns -EINVAL or -ERANGE. */
int parse_level(const char *text, unsigned max, unsigned *ret);

/*
 * Parses a number with a decimal point or comma. *ret_decimals is the number of digits after the
 * separator, minus any exponent. "inf" and "nan" are accepted.
 */
int parse_decimal(const char *text, double *ret, int *ret_decimals);

/* The same, for a number that must be finite. */
bool text_is_number(const char *text, double *ret);

/* Digits of a display, with bit 0 of the first word on the left. */
struct digit_set {
    uint32_t words[DIGIT_LIST_MAX / 32];
};

static inline bool digit_set_has(const struct digit_set *set, unsigned index)
{
    return set->words[index / 32] & BIT(index % 32);
}

/* Adds a list such as "1,3-4", which counts from 1. Returns false if the text is no such list. */
bool parse_digit_list(const char *text, struct digit_set *set);
#define DIGIT_LIST_FORMAT \
    "%s takes digit positions from 1 (the leftmost) to 128, as in 1,2 or 3-4, not '%.40s'"

/* Validates the name of a panel, layer, key or indicator. `what` is used in the message. */
int check_name(const char *what, const char *name, struct reason *why);

/* Returns the index of `word` in `words`, in any letter case, or -EINVAL with the choices. */
int parse_choice(const char *word, const char *const *words, size_t n_words, struct reason *why);

/* Matches a shell pattern, including extended forms such as @(a|b), ignoring case. */
bool matches_no_case(const char *pattern, const char *text);

/* Removes white space from both ends, in place. */
char *trim(char *text);
