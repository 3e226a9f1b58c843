// SPDX-License-Identifier: MIT
/*
 * The one writer of configuration text. Its arguments may come from a stranger's device tree, and
 * root may load the result. So whatever they hold, each function adds only what its name says.
 * Each appends to *text, which may start as NULL.
 */
#pragma once

#include "common/macros.h"

void write_header(char **text, const char *panel);

/* The daemon reads the same value back, but that what cannot be printed becomes "?". */
_printf_(3, 4) void write_setting(char **text, const char *name, const char *format, ...);

/* A long comment takes several lines. */
_printf_(2, 3) void write_comment(char **text, const char *format, ...);

void write_commented_out(char **text, const char *lines);
