// SPDX-License-Identifier: MIT
/* The system that a description is to be used on, as far as that can be seen. */
#pragma once

#include "import/board.h"

#define LIVE_TREE "/sys/firmware/devicetree/base"

struct machine {
    char model[128];      /* what it calls itself, or "" */
    char compatible[256]; /* those of its device tree, with spaces between; or "" */
    struct gpio_chip_size {
        char label[LABEL_SIZE];
        unsigned n_lines;
    } * chips;
    size_t n_chips;
};

/* It asks the GPIO devices under `root`, and without access to those, sysfs. */
struct machine machine_read(const char *root);
void machine_done(struct machine *machine);

/* Returns the number of lines of the GPIO chip with this label, or 0. */
unsigned machine_count_lines(const struct machine *machine, const char *label);

/* numbering.c */

/* Puts a board's lines in the machine's terms as far as that can be told, with notes. */
void board_renumber(struct board *board, const struct machine *machine);

/* False if a board that has been renumbered is for another family of SoC than the machine's. */
bool board_suits(const struct board *board, const struct machine *machine);
