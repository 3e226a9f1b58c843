// SPDX-License-Identifier: MIT
/* The files of a folder, whatever characters its own name has. */
#pragma once

#include "common/macros.h"

struct paths {
    char **items;
    size_t count;
};

/* Adds the paths of the entries that match a pattern, in the order of their names. */
int folder_list(const char *folder, const char *pattern, struct paths *paths);
void paths_done(struct paths *paths);
