// SPDX-License-Identifier: MIT
/*
 * A notification is a layer that counts down only while it is visible. The queue is simply these
 * layers, with the oldest on top. Each one waits for the earlier ones that overlap its region.
 */
#include "panel/private.h"

/*
 * A temporary layer interrupts a notification if it covers any part of it. A lasting layer must
 * cover all of it, or a clock that is always on top would block the queue.
 */
static bool is_covered(const struct panel *panel, const struct layer *layer)
{
    unsigned region = layer_region(panel, layer);

    for (const struct layer *above = panel->state.controls.layers.top; above != layer;
         above = above->next)
        if (layer_removal_us(above) != NEVER && layer_overlaps(panel, above, region))
            return true;
    return stack_covered_until(panel, region, layer);
}

static uint64_t duration_us(const struct panel *panel, const struct layer *layer, struct moment now)
{
    struct shape shape = layer_shape(panel, layer);

    return MAX(MAX(layer->least_ms, 1) * USEC_PER_MSEC,
               layer->n_rounds * content_round_us(&layer->content, &shape, now));
}

unsigned notifications_update(struct panel *panel, struct moment now)
{
    bool is_lit = panel->state.online && panel->state.controls.enabled && !panel->is_asleep;
    uint32_t queued_regions = 0;
    unsigned changes = 0;

    LIST_FOR_EACH (layer, panel->state.controls.layers.top) {
        if (layer->n_rounds == 0)
            continue;

        unsigned region = layer_region(panel, layer);
        layer->is_waiting = false;
        FOR_EACH_BIT (i, queued_regions)
            layer->is_waiting |= layer_overlaps(panel, layer, i);
        /* A notification that is hidden permanently must not block other regions. */
        if (stack_covered_until(panel, region, layer) != NEVER || layer->is_waiting)
            queued_regions |= BIT(region);
        layer->is_waiting |= is_covered(panel, layer);

        bool is_visible = is_lit && !layer->is_waiting;
        if (is_visible == (layer->plays_us > 0))
            continue;
        layer->content.started_us = now.boot_us;
        layer->plays_us = is_visible ? duration_us(panel, layer, now) : 0;
        changes = CHANGED_LAYERS;
    }
    return changes;
}

struct layer *notifications_find_visible(const struct panel *panel, unsigned region)
{
    struct layer *visible[1 + REGIONS_MAX];

    for (unsigned i = 0, count = stack_list_visible(panel, visible); i < count; i++)
        if (visible[i]->n_rounds > 0 && layer_overlaps(panel, visible[i], region))
            return visible[i];
    return NULL;
}

struct layer *notifications_find_last(const struct panel *panel, unsigned region)
{
    struct layer *last = NULL;

    LIST_FOR_EACH (layer, panel->state.controls.layers.top)
        if (layer->n_rounds > 0 && layer_overlaps(panel, layer, region))
            last = layer;
    return last;
}
