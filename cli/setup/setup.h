// SPDX-License-Identifier: MIT
/* The verb setup: from a dark panel to a clock on it. Each file uses only those listed before it.
 */
#pragma once

#include "import/board.h"

struct setup {
    struct command *command;
    const char *config_path, *root;
    const char *module; /* the one that the command line names, or NULL */
    char name[NAME_SIZE];
    bool replaces; /* a panel of this name is in the configuration already */
    bool is_simulated;
    char default_panel[NAME_SIZE]; /* before setup began; empty if there was none */
};

/* The result of each step. After SETUP_STOPPED the user has been told why. */
enum outcome {
    SETUP_DONE,
    SETUP_NOT_THIS_WAY,
    SETUP_STOPPED,
};

/* What is to be tried: the settings of a section, in parts. */
struct plan {
    char chip[NAME_SIZE];     /* known or guessed; may be empty */
    char *lines[BOARD_LINES]; /* as the configuration names them */
    unsigned n_lines;         /* 0 on a bus */
    char *reach;              /* the settings for a bus or a speed, if any */
    char *wiring;             /* all further settings, or NULL if they have to be found out */
    char *notes;
    bool cannot_answer, order_is_guess;
};

/* plan.c */
void plan_from_board(const struct board *board, struct plan *ret);
char *plan_format(const struct setup *setup, const struct plan *plan);

/* Takes as many lines as the plan has, or if that is not known yet, 2 or 3. Or it changes nothing.
 */
bool plan_take_lines(struct plan *plan, char *answer);

/* Whether another running panel has this line, by this name, for anything but a shared clock. */
bool line_is_taken(const struct setup *setup, const char *line, bool is_clock);
void plan_done(struct plan *plan);

/* Shows the lines and what `doctor` finds about them, and asks. The user may name others. */
enum outcome plan_agree(const struct setup *setup, struct plan *plan);

/* modules.c. Has the user choose a ready module or name a chip, and draws how to wire it. */
enum outcome plan_from_menu(const struct setup *setup, bool is_raspberry_pi, struct plan *ret);
bool is_module(const struct setup *setup, const char *word);
void print_module_names(const char *config_path); /* those of the menu, one a line */

/* trial.c. Lights the panel, and asks until its section is right. The caller frees *ret_section. */
enum outcome plan_try(const struct setup *setup, struct plan *plan, char **ret_section);

/* files.c. Writes the section to its own file, and has the daemon take it; or changes nothing. */
enum outcome section_install(const struct setup *setup, const char *section);
