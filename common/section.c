// SPDX-License-Identifier: MIT
#include "common/section.h"

#include "common/alloc.h"

const struct setting *section_find(const struct section *section, const char *name)
{
    for (size_t i = 0; i < section->n_settings; i++)
        if (streq(section->settings[i].name, name))
            return &section->settings[i];
    return NULL;
}

void section_add(struct section *section, const char *name, const char *value, struct place place)
{
    *APPEND(section->settings, section->n_settings) =
        (struct setting){xstrdup(name), xstrdup(value), place, false};
}

void section_put_beneath(struct section *section, const struct section *base)
{
    for (size_t i = 0; i < base->n_settings; i++) {
        const struct setting *setting = &base->settings[i];

        if (!section_find(section, setting->name)) {
            section_add(section, setting->name, setting->value, setting->place);
            section->settings[section->n_settings - 1].is_from_module = true;
        }

        size_t index = (size_t)(section_find(section, setting->name) - section->settings);
        struct setting moved = section->settings[index];
        memmove(section->settings + i + 1, section->settings + i, (index - i) * sizeof(moved));
        section->settings[i] = moved;
    }
}

void section_done(struct section *section)
{
    for (size_t i = 0; i < section->n_settings; i++) {
        free(section->settings[i].name);
        free(section->settings[i].value);
    }
    free(section->settings);
    *section = (struct section){0};
}
