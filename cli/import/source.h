// SPDX-License-Identifier: MIT
/* Reads the description of a panel in any format, which it tells by the content. */
#pragma once

#include "import/board.h"

/* Adds at least one board, or fails. `name` is for messages. */
int source_read_stream(FILE *stream, const char *name, struct boards *boards, struct reason *why);

/* The same for a file or a folder. Its lines are put in the terms of the system under `root`. */
int source_read(const char *path, const char *root, struct boards *boards, struct reason *why);

/* listing.c: /sys/kernel/debug/gpio, also as it looks after being pasted into a forum. */
bool is_listing(const char *text);

/* This modifies the text. */
void listing_read(char *text, struct boards *boards);

/* numbering.c: kernels differ in the labels of GPIO chips, and on some Amlogic chips in the numbers
 * of lines. */

/* Returns the number of lines of the running GPIO chip with this label, or 0. */
typedef unsigned chip_counter(const char *root, const char *label);

/* It asks the device, and without access to that, sysfs under `root`. */
chip_counter count_running_lines;

/* Puts a board's lines in the running kernel's terms as far as that can be told, with notes. */
void board_renumber(struct board *board, chip_counter *count_lines, const char *root);
