// SPDX-License-Identifier: MIT
/* The interfaces between the files of manager/. */
#pragma once

#include "config/config.h"
#include "manager/manager.h"

/*
 * connect.c: opens the panels' lines, starts one wire thread for each group, and collects its
 * results.
 */
int connect_init(struct panel_set *set, struct reason *why);
void connect_done(struct panel_set *set);

#define LINE_HELD_FORMAT                                                                       \
    "GPIO line %s is held by %s" REMEDY "stop that program, or if it is a driver, " BY_SYSTEM( \
        "run: sudo ledpanelctl doctor", RUN_SETUP)

/*
 * parts.c: the same for the parts of a panel. The first opens those that are closed, and the second
 * closes those that have failed. Each returns false if a part must be retried.
 */
bool connect_parts(const struct panel_set *set, struct panel *panel);
bool collect_parts(const struct panel_set *set, struct panel *panel);

/* Identifies a physical chip by its type and by the line that it shares with no other chip. */
struct chip_place {
    const struct chip *chip;
    struct gpio_name name;
    struct gpio_address address;
};

struct chip_place chip_place_of(struct panel *panel);
bool chip_place_holds(const struct panel_set *set, const struct chip_place *place,
                      const struct panel_config *config);

/*
 * monitor.c: keeps the panels in step with the system's links, block devices, clock and time zone.
 */
void monitor_init(struct panel_set *set);

/* Monitors only what the current panels need, and updates each panel. */
void monitor_update(struct panel_set *set);

/*
 * modes.c: an AIP1721 must keep its mode for as long as it has power, even if its panel is removed.
 */

/* Remembers the modes that the running panels have sent, and reports any that would change. */
void modes_check(struct panel_set *set, const struct config *config, struct config_errors *errors);
