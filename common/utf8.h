// SPDX-License-Identifier: MIT
#pragma once

#include "common/macros.h"

#define UTF8_INVALID UINT32_MAX

/* Decodes and consumes one character. An invalid byte is consumed alone, and gives UTF8_INVALID. */
uint32_t utf8_next(const char **cursor);

/* Returns the number of bytes written, four at most. */
size_t utf8_encode(uint32_t character, char *out);

bool utf8_is_valid(const char *string);

/*
 * Replaces characters that could control a terminal or forge a log line with '?'. Returns `string`.
 */
char *utf8_make_printable(char *string);
