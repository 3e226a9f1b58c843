// SPDX-License-Identifier: MIT
#pragma once

#include "sources/readers.h"

/* Reads a regular file's first line, without the white space around it. It may block. */
int read_first_line(const char *path, char line[READING_SIZE], struct reason *why);
