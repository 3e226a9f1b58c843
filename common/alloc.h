// SPDX-License-Identifier: MIT
/* Allocations are small and bounded, so running out of memory ends the process. */
#pragma once

#include <stdarg.h>

#include "common/macros.h"

#define NEW(type, n) ((type *)check_alloc(calloc(MAX((size_t)(n), 1), sizeof(type))))

/* Adds a zeroed element to a heap array, and returns it. */
#define APPEND(array, count)                                                    \
    ((array) = check_alloc(reallocarray(array, (count) + 1, sizeof(*(array)))), \
     memset(&(array)[count], 0, sizeof(*(array))), &(array)[(count)++])

__attribute__((returns_nonnull)) void *check_alloc(void *allocation);
char *xstrdup(const char *string);
_printf_(1, 2) char *xasprintf(const char *format, ...);
_printf_(1, 0) char *xvasprintf(const char *format, va_list arguments);

/* Appends to a heap string, which may be NULL; `separator` goes between the old and the new. */
_printf_(3, 4) void append_string(char **string, const char *separator, const char *format, ...);
