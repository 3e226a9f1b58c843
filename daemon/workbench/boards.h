// SPDX-License-Identifier: MIT
/* A simulated board for each configured panel. */
#pragma once

#include "manager/manager.h"
#include "sim/trace.h"

struct simulated_board {
    char name[NAME_SIZE]; /* of its panel */
    uint64_t fingerprint;
    struct sim_device *device;
};

struct simulator {
    struct sim sim;
    struct trace *trace; /* optional */
    struct panel_set *panels;
    struct simulated_board boards[PANELS_MAX];
    unsigned n_boards;
};

/* Makes the boards match the panels. Like a real chip, a model that stays wired keeps its state. */
void boards_update(struct simulator *simulator);

struct sim_device *boards_find(const struct simulator *simulator, const struct panel *panel);
