// SPDX-License-Identifier: MIT
/* Reads the description of a panel in any format, which it tells by the content. */
#pragma once

#include "import/machine.h"

/* Adds at least one board, or fails. `name` is for messages. */
int source_read_stream(FILE *stream, const char *name, struct boards *boards, struct reason *why);

/* The same for a file or a tree's folder. Its lines are put in the machine's terms. */
int source_read(const char *path, const struct machine *machine, struct boards *boards,
                struct reason *why);

/* listing.c: /sys/kernel/debug/gpio, also as it looks after being pasted into a forum. */
bool is_listing(const char *text);

/* This modifies the text. */
void listing_read(char *text, struct boards *boards);
