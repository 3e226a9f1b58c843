// SPDX-License-Identifier: MIT
/* The rules for panels that have lines in common. */
#pragma once

#include "config/panel-config.h"

/* Whether two uses, by one panel or two, can be the same line. */
int check_line_sharing(const struct panel_config *a, enum wire_role role_a,
                       const struct panel_config *b, enum wire_role role_b, struct reason *why);

/* Checks the last of `panels`, whose section is given, against itself and those before it. */
void check_shared_lines(struct panel_config *const *panels, unsigned n_panels,
                        const struct section *section, struct config_errors *errors);
