// SPDX-License-Identifier: MIT
/* What is known about the system on which a description will be used. */
#pragma once

#include "import/board.h"

#define LIVE_TREE "/sys/firmware/devicetree/base"

struct machine {
    char model[128];      /* the model name, or "" */
    char compatible[256]; /* from its device tree, separated by spaces; or "" */
    struct gpio_chip_size {
        char label[LABEL_SIZE];
        unsigned n_lines;
    } * chips;
    size_t n_chips;
};

/* Queries the GPIO devices under `root`, or sysfs if those are not accessible. */
struct machine machine_read(const char *root);
void machine_done(struct machine *machine);

/* Returns the number of lines of the GPIO chip with this label, or 0. */
unsigned machine_count_lines(const struct machine *machine, const char *label);

/* numbering.c */

/* Converts a board's lines to the machine's labels and numbers where possible, and adds notes. */
void board_renumber(struct board *board, const struct machine *machine);

/* Returns false if a renumbered board is for a different SoC family than the machine's. */
bool board_suits(const struct board *board, const struct machine *machine);
