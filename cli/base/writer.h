// SPDX-License-Identifier: MIT
/*
 * The only writer of configuration text. Its arguments may come from an untrusted device tree, and
 * root may load the result, so no argument can inject an additional setting or section. Each
 * function appends to *text, which may initially be NULL.
 */
#pragma once

#include "common/macros.h"

void write_header(char **text, const char *panel);

/* The daemon reads the same value back, except that unprintable characters become "?". */
_printf_(3, 4) void write_setting(char **text, const char *name, const char *format, ...);

/* A long comment is wrapped over several lines. */
_printf_(2, 3) void write_comment(char **text, const char *format, ...);

void write_commented_out(char **text, const char *lines);
