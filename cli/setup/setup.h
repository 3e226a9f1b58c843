// SPDX-License-Identifier: MIT
/*
 * The verb setup. A description or the menu provides a plan, the user confirms its lines, and a
 * trial adjusts the plan until the display looks right. Each source file uses only the files that
 * are listed before it here.
 */
#pragma once

#include "import/collection.h"

struct setup {
    struct command *command;
    const char *config_path, *root;
    const char *module; /* the one that the command line names, or NULL */
    struct collection *boxes;
    char name[NAME_SIZE];
    bool replaces; /* a panel with this name is already configured */
    bool is_simulated;
    char default_panel[NAME_SIZE]; /* before setup began; empty if there was none */
};

/* The result of each step. After SETUP_STOPPED, the reason has been printed. */
enum outcome {
    SETUP_DONE,
    SETUP_TRY_ANOTHER,
    SETUP_STOPPED,
};

/* Converts the result of ask_yes_no(). */
static inline enum outcome outcome_of(int answer)
{
    return answer < 0 ? SETUP_STOPPED : answer ? SETUP_DONE : SETUP_TRY_ANOTHER;
}

/* lines.c */
void plan_set_bus(struct plan *plan, const char *bus);

/*
 * Parses an answer with lines, given in order or as "clk=GPIO23", or with a bus that suits the
 * chip. The number of lines must match the plan's chip, or be 2 or 3 if there is no chip yet.
 * Otherwise this returns false and changes nothing.
 */
bool plan_take_lines(struct plan *plan, char *answer);

/*
 * Whether another running panel uses a line or bus with this name. A clock line can be shared, as
 * can the lines of chips that have addresses.
 */
bool line_is_taken(const struct setup *setup, const struct plan *plan, const char *line,
                   bool is_clock);

/* The addresses of the other panels on the plan's wire, or NULL. The caller frees it. */
char *addresses_beside(const struct setup *setup, const struct plan *plan);

/*
 * permissions.c. Runs ledpanel-allow. The change is undone when setup ends, unless
 * permissions_end() keeps it.
 */
bool permission_grant(const char *device, bool unbind);
void permissions_end(bool keep);

/* boxes.c */
enum outcome boxes_choose(struct collection *boxes, const struct box **ret);
void boxes_note_tried(struct collection *boxes, const struct board *board);

/* Returns the most likely untried box that has the same lines as the board, or NULL. */
const struct box *boxes_next_like(struct collection *boxes, const struct board *board);

/* confirm.c. Shows the lines with any problems, and asks the user to confirm or change them. */
enum outcome plan_confirm(const struct setup *setup, struct plan *plan);

/* header.c. Chooses free lines or a bus on a Raspberry Pi, and draws a wiring diagram. */
bool plan_on_pi_header(const struct setup *setup, struct plan *plan);

/* modules.c. Asks the user for a module or a chip, and for its lines. */
enum outcome plan_from_menu(const struct setup *setup, bool is_raspberry_pi, struct plan *ret);
bool is_module(const struct setup *setup, const char *word);
void print_module_names(const char *config_path); /* the menu's modules, one per line */

/* attempt.c. The daemon runs an attempt only while this process is connected. */
struct trial {
    const struct setup *setup;
    struct ledpanel *panel;
    struct ledpanel_options *on_top;
    struct ledpanel_info *info; /* of the last attempt */
};

/* Returns the library's result. */
int attempt_start(struct trial *trial, const struct plan *plan);

/* Prints an error from the library, and returns SETUP_STOPPED. */
enum outcome attempt_stop(const struct trial *trial, int result);

/* Like attempt_start(), but prints an error if the section is rejected or the panel is offline. */
enum outcome attempt_start_online(struct trial *trial, const struct plan *plan);

/* Starts an attempt, shows digits, and asks whether they look right. */
enum outcome attempt_confirm(struct trial *trial, const struct plan *plan);

/* orient.c. Detects the orientation and the chain of the matrix in the running attempt. */
enum outcome find_orientation(struct trial *trial, struct plan *plan);

/* probe.c. Detects an unknown chip, and then its wiring. */
enum outcome find_chip_and_wiring(struct trial *trial, struct plan *plan);

/*
 * trial.c. Tests and adjusts the plan until the user confirms it. The caller frees *ret_section. A
 * front end is sent the result instead.
 */
enum outcome plan_try(const struct setup *setup, struct plan *plan, char **ret_section);

/* files.c. Writes the section to its own file and reloads. On failure, nothing is changed. */
enum outcome section_install(const struct setup *setup, const char *section);
