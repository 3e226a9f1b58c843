// SPDX-License-Identifier: MIT
/* Kernels differ in the labels of GPIO chips, and on some Amlogic chips in the numbers of lines. */
#pragma once

#include "import/board.h"

/* Returns the number of lines of the running GPIO chip with this label, or 0. */
typedef unsigned chip_counter(const char *root, const char *label);

/* It asks the device, and without access to that, sysfs under `root`. */
chip_counter count_running_lines;

/* Puts a board's lines in the running kernel's terms as far as that can be told, with notes. */
void board_renumber(struct board *board, chip_counter *count_lines, const char *root);
