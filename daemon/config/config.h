// SPDX-License-Identifier: MIT
#pragma once

#include "common/document.h"
#include "common/protocol.h"
#include "config/panel-config.h"

struct config {
    struct panel_config *panels[PANELS_MAX];
    unsigned n_panels;
};

struct config_extras {
    file_check *check;
    const char *trial; /* an additional section, which replaces any with the same name */
};

/*
 * Reads a file, then the *.conf files in PATH.d. Only CONFIG_PATH may be missing. No hardware is
 * accessed. On failure, `errors` has every error and `ret` is empty. `extras` may be NULL.
 */
int config_load(const char *path, const struct config_extras *extras, struct config *ret,
                struct config_errors *errors);

/* The same for the bytes of one file. */
int config_load_bytes(const char *path, const void *data, size_t size, struct config *ret,
                      struct config_errors *errors);

void config_done(struct config *config);

/* modules.c */

/* Adds the settings of a panel's `module` that the panel does not set itself. */
int module_apply(struct document *document, struct section *panel, const char *config_path,
                 struct config_errors *errors);

/* sharing.c: the rules for panels that have lines in common. */

/* Whether two uses, by one panel or two, can be the same line. */
int check_line_sharing(const struct panel_config *a, enum wire_role role_a,
                       const struct panel_config *b, enum wire_role role_b, struct reason *why);

/* Checks the last of `panels`, whose section is given, against itself and those before it. */
void check_shared_lines(struct panel_config *const *panels, unsigned n_panels,
                        const struct section *section, struct config_errors *errors);
