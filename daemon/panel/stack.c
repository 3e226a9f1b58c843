// SPDX-License-Identifier: MIT
/*
 * Content is stacked in this order, from the bottom: the idle content or the rotating page of the
 * whole display, the rotating pages of the regions in the order of the file, and the layers. Each
 * covers all of its region, so at most one of them is visible for each region.
 */
#include "panel/private.h"

unsigned layer_region(const struct panel *panel, const struct layer *layer)
{
    return (unsigned)config_find_region(panel->config, layer->region);
}

struct shape layer_shape(const struct panel *panel, const struct layer *layer)
{
    return region_shape_for(&panel->config->regions[layer_region(panel, layer)], &layer->content);
}

bool layer_overlaps(const struct panel *panel, const struct layer *layer, unsigned region)
{
    const struct region *regions = panel->config->regions;

    return regions_overlap(&regions[layer_region(panel, layer)], &regions[region]);
}

struct layer *stack_find_role(const struct panel *panel, unsigned region, const char *role)
{
    char name[LAYER_NAME_SIZE];

    layer_name_of_role(panel->config->regions[region].name, role, name);
    return layers_find(&panel->state.controls.layers, name);
}

struct layer *stack_top_over(const struct panel *panel, unsigned region)
{
    LIST_FOR_EACH (layer, panel->state.controls.layers.top)
        if (!layer->is_waiting && layer_overlaps(panel, layer, region))
            return layer;
    return NULL;
}

/* `filled_us` has the time until which each region is filled by content other than layers. */
static uint64_t covered_until(const struct panel *panel, unsigned region, const struct layer *below,
                              uint64_t filled_us[1 + REGIONS_MAX])
{
    const struct panel_config *config = panel->config;
    uint64_t until_us = 0;

    for (const struct layer *layer = panel->state.controls.layers.top; layer != below;
         layer = layer->next) {
        uint64_t *own_us = &filled_us[layer_region(panel, layer)];

        *own_us = MAX(*own_us, layer->is_waiting ? 0 : layer_removal_us(layer));
    }
    for (unsigned i = 0; i < config->n_regions; i++) {
        uint32_t lasting = 0;

        for (unsigned j = 0; j < config->n_regions; j++)
            lasting |= filled_us[j] >= filled_us[i] ? BIT(j) : 0;
        if (filled_us[i] > until_us && regions_cover(config->regions, lasting, region))
            until_us = filled_us[i];
    }
    return until_us;
}

uint64_t stack_covered_until(const struct panel *panel, unsigned region, const struct layer *layer)
{
    return covered_until(panel, region, layer, (uint64_t[1 + REGIONS_MAX]){0});
}

uint64_t stack_rotation_covered_until(const struct panel *panel, unsigned region)
{
    uint64_t filled_us[1 + REGIONS_MAX] = {0};

    for (unsigned i = region + 1; i < panel->config->n_regions; i++)
        filled_us[i] = panel->rotations[i].current >= 0 ? NEVER : 0;
    return covered_until(panel, region, NULL, filled_us);
}

unsigned stack_list_visible(const struct panel *panel, struct layer *ret[1 + REGIONS_MAX])
{
    uint32_t filled = 0;
    unsigned count = 0;

    LIST_FOR_EACH (layer, panel->state.controls.layers.top) {
        unsigned region = layer_region(panel, layer);

        if (layer->is_waiting)
            continue;
        if (!regions_cover(panel->config->regions, filled, region))
            ret[count++] = layer;
        filled |= BIT(region);
    }
    return count;
}
