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
