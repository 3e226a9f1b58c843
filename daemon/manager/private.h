// SPDX-License-Identifier: MIT
/* What the files of manager/ offer each other. */
#pragma once

#include "config/config.h"
#include "manager/manager.h"

/* connect.c: opens the panels' lines, gives each group that shares any one wire thread, and hears
 * from it. */
int connect_init(struct panel_set *set, struct reason *why);
void connect_done(struct panel_set *set);

/* What tells one physical chip from another: its type, and the line that only it is on. */
struct chip_place {
    const struct chip *chip;
    struct gpio_name name;
    struct gpio_address address;
};

struct chip_place chip_place_of(struct panel *panel);
bool chip_place_holds(const struct panel_set *set, const struct chip_place *place,
                      const struct panel_config *config);

/* follow.c: keeps the panels in step with the system: its links, block devices, clock and time
 * zone. */
void follow_init(struct panel_set *set);

/* Watches what the present panels need and nothing else, and brings each panel up to date. */
void follow_update(struct panel_set *set);

/* modes.c: an AIP1721 must keep its mode for as long as it has power, with or without a panel on
 * it. */

/* Remembers the modes that the running panels have sent, and reports any that would change. */
void modes_check(struct panel_set *set, const struct config *config, struct config_errors *errors);
