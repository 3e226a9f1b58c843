// SPDX-License-Identifier: MIT
/* The name of a panel and its settings, in the order of the file. */
#pragma once

#include "common/config-errors.h"
#include "common/parse.h"

struct setting {
    char *name;    /* in lower case, under its main name */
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

/* The value "none" removes a setting that a module has made. */
static inline bool setting_is_none(const struct setting *setting)
{
    return strcaseeq(setting->value, "none");
}

const struct setting *section_find(const struct section *section, const char *name);
struct setting *section_add(struct section *section, const char *name, const char *value);

/* Adds the names and the values of all the settings of `other`. */
void section_add_all(struct section *section, const struct section *other);

/*
 * Adds the settings of `base` that `section` lacks. The settings that `base` has come first, in its
 * order.
 */
void section_put_beneath(struct section *section, const struct section *base);

/* It is the same for sections that have the same settings in the same order. */
uint64_t section_hash(const struct section *section);

void section_done(struct section *section);
