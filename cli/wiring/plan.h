// SPDX-License-Identifier: MIT
/* A panel's section as `import` reads it, or as `setup` changes it from one attempt to the next. */
#pragma once

#include "wiring/wiring.h"

#define BOARD_LINES 3 /* clk, dio and stb */

struct chain {
    unsigned width, height; /* in chips; 0 unless the chain has been detected */
    bool enters_left, enters_top, is_snake;
};

struct plan {
    char module[ANSWER_SIZE]; /* may be empty */
    char chip[NAME_SIZE];     /* known or guessed; may be empty */
    char *lines[BOARD_LINES]; /* as the configuration names them */
    unsigned n_lines;         /* 0 while they are not known */
    char bus[NAME_SIZE];      /* If this is set, any lines are written as comments. */
    char addresses[64];
    struct chain chain;
    unsigned khz;          /* 0 for auto */
    struct section wiring; /* all further settings */
    char *notes;           /* the comments before the section */
    bool cannot_answer, order_is_guess;
    const char *ack_comment; /* optional */

    const struct board *source; /* NULL for a plan from the menu */
    bool is_from_list;          /* its lines are known only from a box's name */
};

static inline bool plan_has_wiring(const struct plan *plan)
{
    return *plan->module || plan->wiring.n_settings > 0;
}

void plan_forget_wiring(struct plan *plan);

/* The caller frees the result. */
char *plan_format(const struct plan *plan, const char *panel);
void plan_done(struct plan *plan);
