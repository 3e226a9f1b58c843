// SPDX-License-Identifier: MIT
/* The names that boards, datasheets and device trees use for the clock, data and strobe lines. */
#pragma once

#include "common/macros.h"

struct line_alias {
    const char *name;
    const char *setting;
    bool is_accepted; /* valid in a configuration; other aliases are only suggested */
};

/* The list ends with an entry that has no name. */
extern const struct line_alias line_aliases[];

/* Returns NULL if the name is not in the list. */
const struct line_alias *line_alias_find(const char *name);
