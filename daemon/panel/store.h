// SPDX-License-Identifier: MIT
/* Keeps what clients have set in $RUNTIME_DIRECTORY. docs/faults.md has the format. */
#pragma once

#include "panel/private.h"

bool store_is_enabled(void);
void store_save(const struct panel *panel);

/* Restores a new panel's settings, all or nothing. */
void store_load(struct panel *panel);

void store_forget(const struct panel *panel);
