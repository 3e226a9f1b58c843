// SPDX-License-Identifier: MIT
/* Reads the description of a panel, and detects its format from the content. */
#pragma once

#include "import/machine.h"

/* Adds at least one board, or fails. `name` is for messages. */
int source_read_stream(FILE *stream, const char *name, struct boards *boards, struct reason *why);

/* The same for a file or a device tree directory. The lines are renumbered for the machine. */
int source_read(const char *path, const struct machine *machine, struct boards *boards,
                struct reason *why);

/* listing.c parses /sys/kernel/debug/gpio, even after it was pasted into a forum. */
bool is_listing(const char *text);

/* This modifies the text. */
void listing_read(char *text, struct boards *boards);
