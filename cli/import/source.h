// SPDX-License-Identifier: MIT
/* Reads the description of a panel in any format, which it tells by the content. */
#pragma once

#include "import/board.h"

/* Adds at least one board, or fails. `name` is for messages. */
int source_read_stream(FILE *stream, const char *name, struct boards *boards, struct reason *why);

/* The same for a file or a folder. Its lines are put in the terms of the system under `root`. */
int source_read(const char *path, const char *root, struct boards *boards, struct reason *why);
