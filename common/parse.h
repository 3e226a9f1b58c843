// SPDX-License-Identifier: MIT
#pragma once

#include "common/reason.h"

#define NAME_SIZE 33

/* Decimal digits and nothing else. -EINVAL, or -ERANGE above `max`. */
int parse_unsigned(const char *text, unsigned max, unsigned *ret);

/* "250ms", "1.5s", "1h30m". The unit is required. */
int parse_duration(const char *text, uint64_t *ret_us, struct reason *why);

/* The names of panels, layers, keys and indicators. `what` is for the message. */
int check_name(const char *what, const char *name, struct reason *why);

/* Returns the index of `word` in `words`, in any letter case, or -EINVAL with the choices. */
int parse_choice(const char *word, const char *const *words, size_t n_words, struct reason *why);

/* Cuts white space off both ends, in place. */
char *trim(char *text);
