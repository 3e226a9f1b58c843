// SPDX-License-Identifier: MIT
#pragma once

#include <stdarg.h>

#include "common/macros.h"
#include "common/remedies.h"

#define REASON_SIZE 512

/* Why a call failed, in words for the user. Always valid UTF-8 without control characters. */
struct reason {
    char text[REASON_SIZE];   /* the whole message: the cause, and after a semicolon any remedy */
    char remedy[REASON_SIZE]; /* what the user can do about it, or "" */
};

/* In a format, this ends the cause and begins the remedy: "%s is gone" REMEDY "plug it in". */
#define REMEDY ";\x1F"

_printf_(2, 3) void reason_set(struct reason *why, const char *format, ...);
_printf_(2, 0) void reason_vset(struct reason *why, const char *format, va_list arguments);

/* Fills in the reason and yields the negative errno. */
#define FAIL(why, error, ...) (reason_set(why, __VA_ARGS__), (error))
