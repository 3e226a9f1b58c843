// SPDX-License-Identifier: MIT
/* Starts, reloads and stops the set of panels. */
#pragma once

#include "config/config.h"
#include "panel/set.h"

/* Fill in the set's first group of fields before this. It takes over the panels of `config`. */
int manager_start(struct panel_set *set, struct config *config, struct reason *why);

/* Shows `on-stop` everywhere, and lets go of the lines. */
void manager_stop(struct panel_set *set);

/* Reads everything first, then swaps. On failure nothing changes, and *ret_errors says why. */
int manager_reload(struct panel_set *set, char **ret_errors);

/* Reloads with one more section, in place of the one that was on trial so far; or with "", none. */
int manager_try(struct panel_set *set, const char *section, char **ret_errors);
