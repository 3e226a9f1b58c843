// SPDX-License-Identifier: MIT
#pragma once

#include "layout/layout.h"

/*
 * Rewrites UTF-8 in the characters that a display has shapes for. Look-alikes get their plain form,
 * and the rest becomes "?". The caller frees the result.
 */
char *plain_text(const struct shape *shape, const char *utf8);
