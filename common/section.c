// SPDX-License-Identifier: MIT
#include "common/section.h"

#include "common/alloc.h"
#include "common/hash.h"

const struct setting *section_find(const struct section *section, const char *name)
{
    for (size_t i = 0; i < section->n_settings; i++)
        if (strcaseeq(section->settings[i].name, name))
            return &section->settings[i];
    return NULL;
}

struct setting *section_add(struct section *section, const char *name, const char *value)
{
    struct setting *setting = APPEND(section->settings, section->n_settings);

    setting->name = xstrdup(name);
    setting->value = xstrdup(value);
    return setting;
}

void section_add_all(struct section *section, const struct section *other)
{
    FOR_EACH_SETTING (setting, other)
        section_add(section, setting->name, setting->value);
}

void section_merge_defaults(struct section *section, const struct section *base)
{
    for (size_t i = 0; i < base->n_settings; i++) {
        const struct setting *setting = &base->settings[i];

        if (!section_find(section, setting->name)) {
            struct setting *copy = section_add(section, setting->name, setting->value);

            copy->written = xstrdup(setting->written);
            copy->place = setting->place;
            copy->is_from_module = true;
        }

        size_t index = (size_t)(section_find(section, setting->name) - section->settings);
        struct setting moved = section->settings[index];
        memmove(section->settings + i + 1, section->settings + i, (index - i) * sizeof(moved));
        section->settings[i] = moved;
    }
}

uint64_t section_hash(const struct section *section)
{
    uint64_t hash = HASH_START;

    for (size_t i = 0; i < section->n_settings; i++)
        hash = hash_setting(hash, section->settings[i].name, section->settings[i].value);
    return hash;
}

void section_done(struct section *section)
{
    for (size_t i = 0; i < section->n_settings; i++) {
        free(section->settings[i].name);
        free(section->settings[i].value);
        free(section->settings[i].written);
    }
    free(section->settings);
    *section = (struct section){0};
}
