// SPDX-License-Identifier: MIT
/* Text files as people save them, in one form for the parsers. */
#pragma once

#include "common/reason.h"

#define TEXT_FILE_MAX ((size_t)1024 * 1024)

/*
 * Turns UTF-8 or UTF-16, with or without a byte-order mark, into UTF-8 with "\n" line ends and
 * plain spaces. Bytes that are not UTF-8 pass through: only a parser knows if they are in a
 * comment. The caller frees *ret.
 */
int text_decode(const uint8_t *data, size_t size, char **ret, struct reason *why);

/* Reads and decodes a file. The reason does not repeat the path. */
int text_file_read(const char *path, char **ret, struct reason *why);
