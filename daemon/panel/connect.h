// SPDX-License-Identifier: MIT
/* Opens the panels' lines, gives each group that shares any one wire thread, and hears from it. */
#pragma once

#include "panel/set.h"

int connect_init(struct panel_set *set, struct reason *why);
void connect_done(struct panel_set *set);

/* Opens the lines of every panel that has none, and waits briefly for their first frames. */
void connect_panels(struct panel_set *set);

/* Sends what is pending. Then closes a panel's lines, and those of the panels that share any. */
void disconnect_panel(struct panel_set *set, struct panel *panel);

/* What tells one physical chip from another: its type, and the line that only it is on. */
struct chip_place {
    const struct chip *chip;
    struct gpio_name name;
    struct gpio_address address;
};

struct chip_place chip_place_of(const struct panel *panel);
bool chip_place_holds(const struct panel_set *set, const struct chip_place *place,
                      const struct panel_config *config);
