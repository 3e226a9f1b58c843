// SPDX-License-Identifier: MIT
/* The name of a panel and its settings, in the order of the file. */
#pragma once

#include "common/config-errors.h"
#include "common/parse.h"

struct setting {
    char *name; /* in lower case, under its main name */
    char *value;
    struct place place;
    bool is_from_module;
};

struct section {
    char name[NAME_SIZE];
    struct place place;
    struct setting *settings;
    size_t n_settings;
};

const struct setting *section_find(const struct section *section, const char *name);
void section_add(struct section *section, const char *name, const char *value, struct place place);

/* Adds the settings of `base` that `section` lacks. All settings that `base` has come first, in its
 * order.
 */
void section_put_beneath(struct section *section, const struct section *base);

void section_done(struct section *section);
