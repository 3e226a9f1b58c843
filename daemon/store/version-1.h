// SPDX-License-Identifier: MIT
/* Version 1 of saved state, which had words in fixed places and one checksum for the whole file. */
#pragma once

#include "layout/layout.h"

#define VERSION_1_HEADER "ledpanel-state 1\n"

/*
 * Rewrites such a file as today's records. It does not say what its masks are for, so they are
 * taken to be for `cell_kind`. Returns NULL if the file is damaged. The caller frees the result.
 */
char *version_1_migrate(char *text, enum cell_kind cell_kind);
