// SPDX-License-Identifier: MIT
#pragma once

#include "sources/readers.h"

/* Reads a regular file's first line, without the white space around it. It may block. */
int read_first_line(const char *path, char line[READING_SIZE], struct reason *why);

/* The folder above `path` that the service's unit hides from the daemon, or NULL. */
const char *hidden_folder_of(const char *path);
#define HIDDEN_FOLDER_FORMAT \
    "the service does not see what is in %s" REMEDY "put the file under /run or /var/lib"
