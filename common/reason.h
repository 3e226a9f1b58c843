// SPDX-License-Identifier: MIT
#pragma once

#include "common/macros.h"

/* Why a call failed, in words for the user. Always valid UTF-8 without control characters. */
struct reason {
    char text[512];
};

_printf_(2, 3) void reason_set(struct reason *why, const char *format, ...);

/* Fills in the reason and yields the negative errno. */
#define FAIL(why, error, ...) (reason_set(why, __VA_ARGS__), (error))
