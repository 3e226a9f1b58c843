// SPDX-License-Identifier: MIT
/* Each panel's records in $RUNTIME_DIRECTORY. Without that variable, nothing is kept. */
#pragma once

#include "layout/layout.h"

bool store_is_enabled(void);
void store_save(const char *panel, const char *records);
void store_forget(const char *panel);

/* Returns the records of a file of any version, which the caller frees, or NULL. */
char *store_load(const char *panel, enum cell_kind cell_kind);
