// SPDX-License-Identifier: MIT
/* Finds things in a panel's configuration, for the compiler and for the running panel. */
#include "common/alloc.h"
#include "common/nearest.h"
#include "config/panel-config.h"

int config_find_name(const struct panel_config *config, const char *what, const char *name,
                     const void *items, size_t n_items, size_t item_size, struct reason *why)
{
    _cleanup_free_ char *known = NULL;
    struct nearest nearest = {.word = name};

    for (size_t i = 0; i < n_items; i++) {
        const char *item = (const char *)items + i * item_size;

        if (*item && strcaseeq(item, name))
            return (int)i;
        if (*item) {
            append_string(&known, ", ", "%s", item);
            nearest_consider(&nearest, item);
        }
    }
    return FAIL(why, -ENOENT, "panel '%s' has no %s '%.40s'%s; it has %s", config->name, what, name,
                nearest_hint(&nearest, ""), known ?: "none in its configuration");
}

const struct part_config *config_find_part(const struct panel_config *config, enum part_kind kind,
                                           unsigned index)
{
    for (unsigned i = 0; i < config->n_parts; i++)
        if (config->parts[i].kind == kind && config->parts[i].index == index)
            return &config->parts[i];
    return NULL;
}

int config_find_value(const struct panel_config *config, const char *name)
{
    for (unsigned i = 0; i < config->n_values; i++)
        if (strcaseeq(value_name(&config->values[i]), name) && *name)
            return (int)i;
    return -ENOENT;
}

int config_find_page(const struct panel_config *config, const char *name)
{
    for (unsigned i = 0; i < config->n_pages; i++)
        if (strcaseeq(config->pages[i].name, name))
            return (int)i;
    return -ENOENT;
}

int config_find_region(const struct panel_config *config, const char *name)
{
    for (unsigned i = 0; i < config->n_regions; i++)
        if (strcaseeq(config->regions[i].name, name))
            return (int)i;
    return -ENOENT;
}

int config_need_region(const struct panel_config *config, const char *name, struct reason *why)
{
    return *name ? config_find_name(config, "region", name, config->regions, config->n_regions,
                                    sizeof(*config->regions), why)
                 : WHOLE_DISPLAY;
}

bool config_has_turns(const struct panel_config *config, unsigned region)
{
    for (unsigned i = 0; i < config->n_pages; i++)
        if (config->pages[i].region == region &&
            (config->pages[i].turn == PAGE_IN_TURN || config->pages[i].turn == PAGE_WHILE))
            return true;
    return false;
}

bool config_awaits_fonts(const struct panel_config *config)
{
    for (unsigned i = 0; i < config->layout.shape.n_loaded_fonts; i++)
        if (config->font_files[i]->is_loading)
            return true;
    return false;
}
