// SPDX-License-Identifier: MIT
/* The name of a panel and its settings, in the order of the file. */
#pragma once

#include "common/config-errors.h"
#include "common/parse.h"

struct setting {
    char *name;    /* the canonical name, in lower case */
    char *value;   /* see setting_value_of() */
    char *written; /* with its quotes; NULL unless it comes from a file */
    struct place place;
    bool is_from_module;
};

struct section {
    char name[NAME_SIZE];
    struct place place;
    struct setting *settings;
    size_t n_settings;
};

#define FOR_EACH_SETTING(item, section)                    \
    for (const struct setting *item = (section)->settings; \
         item && item < (section)->settings + (section)->n_settings; item++)

/* The value "none" removes a setting that is inherited from a module. */
static inline bool setting_is_none(const struct setting *setting)
{
    return strcaseeq(setting->value, "none");
}

const struct setting *section_find(const struct section *section, const char *name);
struct setting *section_add(struct section *section, const char *name, const char *value);

/* Adds the names and the values of all the settings of `other`. */
void section_add_all(struct section *section, const struct section *other);

/*
 * Adds the settings of `base` that `section` lacks. The result lists the names in `base` first, in
 * their order there.
 */
void section_merge_defaults(struct section *section, const struct section *base);

/* Returns a hash of the settings and their order. */
uint64_t section_hash(const struct section *section);

void section_done(struct section *section);
