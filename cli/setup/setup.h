// SPDX-License-Identifier: MIT
/*
 * The verb setup: from a dark panel to a clock on it. A description or a menu gives a plan, the
 * user agrees to its lines, and a trial changes it until the panel looks right. Each file uses only
 * those that are listed before it here.
 */
#pragma once

#include "import/collection.h"

struct setup {
    struct command *command;
    const char *config_path, *root;
    const char *module; /* the one that the command line names, or NULL */
    struct collection *boxes;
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

/* For the result of ask_yes_no(). */
static inline enum outcome outcome_of(int answer)
{
    return answer < 0 ? SETUP_STOPPED : answer ? SETUP_DONE : SETUP_NOT_THIS_WAY;
}

/* lines.c */
void plan_set_bus(struct plan *plan, const char *bus);

/*
 * Takes lines, in order or as "clk=GPIO23": as many as the plan's chip has, or without a chip 2 or
 * 3. Or it takes a bus that suits the chip. Or it changes nothing, and returns false.
 */
bool plan_take_lines(struct plan *plan, char *answer);

/*
 * Whether another running panel has this line or bus, by this name. A clock may be shared, and so
 * may the wire of chips that have addresses.
 */
bool line_is_taken(const struct setup *setup, const struct plan *plan, const char *line,
                   bool is_clock);

/* The addresses of the other panels on the plan's wire, or NULL. The caller frees it. */
char *addresses_beside(const struct setup *setup, const struct plan *plan);

/* permits.c. Runs ledpanel-allow. That is undone when setup ends, unless permits_end() keeps it. */
bool permit_get(const char *device, bool unbind);
void permits_end(bool keep);

/* boxes.c */
enum outcome boxes_choose(struct collection *boxes, const struct box **ret);
void boxes_note_tried(struct collection *boxes, const struct board *board);

/* Returns the likeliest box with a board's lines that has not been tried, or NULL. */
const struct box *boxes_next_like(struct collection *boxes, const struct board *board);

/* agree.c. Shows the lines and what `doctor` finds about them, and asks. The user may name others.
 */
enum outcome plan_agree(const struct setup *setup, struct plan *plan);

/* header.c. Chooses free lines or a bus of a Raspberry Pi, and draws how to wire the chip there. */
bool plan_on_pi_header(const struct setup *setup, struct plan *plan);

/* modules.c. Has the user choose a ready module or name a chip, and say where it is. */
enum outcome plan_from_menu(const struct setup *setup, bool is_raspberry_pi, struct plan *ret);
bool is_module(const struct setup *setup, const char *word);
void print_module_names(const char *config_path); /* those of the menu, one a line */

/* attempt.c. The daemon runs an attempt only while this process is connected. */
struct trial {
    const struct setup *setup;
    struct ledpanel *panel;
    struct ledpanel_options *on_top;
    struct ledpanel_info *info; /* of the last attempt */
};

/* Returns a result of the library. */
int attempt_start(struct trial *trial, const struct plan *plan);

/* Tells the user of an error of the library, and returns SETUP_STOPPED. */
enum outcome attempt_stop(const struct trial *trial, int result);

/* As attempt_start(), but it tells of a refusal, which stops setup, and of an offline panel. */
enum outcome attempt_start_online(struct trial *trial, const struct plan *plan);

/* Starts an attempt, shows figures, and asks whether they look right. */
enum outcome attempt_confirm(struct trial *trial, const struct plan *plan);

/* orient.c. Finds how the matrix of the running attempt is turned, and how it is chained. */
enum outcome find_orientation(struct trial *trial, struct plan *plan);

/* probe.c. Finds the chip, and then its wiring, of which nothing is known. */
enum outcome find_chip_and_wiring(struct trial *trial, struct plan *plan);

/* trial.c. Lights the panel, and asks until its section is right. The caller frees *ret_section. */
enum outcome plan_try(const struct setup *setup, struct plan *plan, char **ret_section);

/* files.c. Writes the section to its own file, and has the daemon take it; or changes nothing. */
enum outcome section_install(const struct setup *setup, const char *section);
