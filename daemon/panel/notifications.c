// SPDX-License-Identifier: MIT
/*
 * A notification is a layer that is timed only while it is visible. The queue is simply these
 * layers, with the oldest on top, so each one covers those that are waiting.
 */
#include "panel/private.h"

unsigned notifications_update(struct panel *panel, struct moment now)
{
    const struct layers *layers = &panel->state.controls.layers;
    bool is_lit = panel->state.online && panel->state.controls.enabled && !panel->is_asleep;
    unsigned changes = 0;

    LIST_FOR_EACH (layer, layers->top) {
        bool is_visible = is_lit && layer == layers->top;

        if (layer->n_rounds == 0 || is_visible == (layer->plays_us > 0))
            continue;
        layer->content.started_us = now.boot_us;
        layer->plays_us = 0;
        if (is_visible)
            layer->plays_us =
                MAX(MAX(layer->least_ms, 1) * USEC_PER_MSEC,
                    layer->n_rounds *
                        content_round_us(&layer->content, &panel->config->layout.shape, now));
        changes = CHANGED_LAYERS;
    }
    return changes;
}
