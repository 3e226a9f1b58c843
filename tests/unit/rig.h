// SPDX-License-Identifier: MIT
/* Ports on chip models, served by the test's own thread on a virtual clock. Nothing sleeps. */
#pragma once

#include "config/config.h"
#include "sim/sim.h"
#include "unit.h"

#define RIG_BOARDS_MAX 4
#define FOR_EACH_CHIP(c) \
    for (const struct chip *c = known_chips; c < known_chips + n_known_chips; c++)

struct board {
    struct panel_config *config;
    struct sim_device *device;
    struct model *model;
    struct port port;
    struct port_request request;
    struct port_status status;
    uint64_t due_ns;
    unsigned n_logged; /* of the model's log, already looked at */

    /* What the scanner has reported. */
    uint32_t keys, switches;
    unsigned n_key_changes;
    int detents;
};

extern struct sim rig_sim;

/* Replaces the rig with the panels of a configuration. Their lines are open; nothing is sent. */
_printf_(1, 2) struct board *rig_load(const char *format, ...);
/* The same for one chip on its own lines, with additional settings for its section. */
_printf_(2, 3) struct board *rig_chip(const char *chip, const char *format, ...);
/* The text of that section, which the caller frees. */
char *rig_section(const char *chip, const char *settings);
/* The first error in such a section, which must have one. It lasts until the next call. */
const char *error_in(const char *chip, const char *settings);
/* One chip with no digits, with all its keys if it has any, and with its first frame sent. */
struct board *rig_bare(const struct chip *chip);
/* Closes the lines and starts again on the same models, as a restarted daemon does. */
void rig_restart(void);
/* The same, with the caller's port instead of the first board's. */
void rig_restart_with(struct port *first_port);
void rig_run(unsigned ms);
int rig_teardown(void **state);

/* These return when the change is on the wire. */
void board_send(struct board *board);
void board_show(struct board *board, const char *text);
void board_show_cells(struct board *board, const uint32_t *cells);
void board_show_leds(struct board *board, const struct led_set *leds);

/* The frames that the model has received since the last look, such as "40 | C0 3F | 8B". */
const char *board_frames(struct board *board);
/* The model's RAM, as "3F 06". */
const char *board_ram(const struct board *board);
/* Some of the LEDs that the board's mode offers; each seed gives others. */
struct led_set board_pattern(const struct board *board, unsigned seed);
bool board_chip_shows(const struct board *board, unsigned index, const struct led_set *leds);
bool board_shows(const struct board *board, const struct led_set *leds); /* on every chip */
void board_set_key(struct board *board, unsigned key_pin, unsigned scan_pin, bool pressed);
/* Call this after changing the model's wires. */
void board_settle(struct board *board);
void assert_no_rule_broken(const struct board *board);

#define RUN_RIG_TESTS(...) RUN_TESTS_THEN(rig_teardown, __VA_ARGS__)
