// SPDX-License-Identifier: MIT
#pragma once

#include "common/protocol.h"
#include "config/panel-config.h"

struct config {
    struct panel_config *panels[PANELS_MAX];
    unsigned n_panels;
};

struct config_extras {
    file_check *check;
    const char *trial; /* one more section, which takes the place of any of the same name */
};

/*
 * Reads a file, then the *.conf files in PATH.d. Only CONFIG_PATH may be missing. Touches no
 * hardware. On failure, `errors` has every mistake and `ret` is empty. `extras` may be NULL.
 */
int config_load(const char *path, const struct config_extras *extras, struct config *ret,
                struct config_errors *errors);

/* The same for the bytes of one file. */
int config_load_bytes(const char *path, const void *data, size_t size, struct config *ret,
                      struct config_errors *errors);

void config_done(struct config *config);
