// SPDX-License-Identifier: MIT
/* Requests that change an existing timer. */
#include "common/nearest.h"
#include "panel/private.h"

/* Finds a timer, and moves its origin to now, so that `timer_us` is the time on it. */
static struct layer *rebase_timer(struct panel *panel, const char *name, struct reason *why)
{
    struct layers *layers = &panel->state.controls.layers;
    struct nearest nearest = {.word = name};
    uint64_t now = moment_now().boot_us;

    /* A timer that has just reached zero must be announced before it changes. */
    panel_update(panel, 0);
    LIST_FOR_EACH (layer, layers->top) {
        if (layer->content.kind != CONTENT_TIMER)
            continue;
        if (streq(layer->name, name)) {
            layer->content.timer_us = content_timer_us(&layer->content, now);
            layer->content.started_us = now;
            return layer;
        }
        nearest_consider(&nearest, layer->name);
    }
    reason_set(why, "there is no timer in the layer '%.40s'%s", name, nearest_hint(&nearest, ""));
    return NULL;
}

int panel_pause_timer(struct panel *panel, const char *name, bool paused, struct reason *why)
{
    struct layer *layer = rebase_timer(panel, name, why);

    if (!layer)
        return -ENOENT;
    layer->content.paused = paused && !layer->end_announced;
    panel_update(panel, CHANGED_LAYERS);
    return 0;
}

int panel_toggle_timer(struct panel *panel, const char *name, struct reason *why)
{
    const struct layer *layer = layers_find(&panel->state.controls.layers, name);

    return panel_pause_timer(panel, name, layer && !layer->content.paused, why);
}

int panel_add_to_timer(struct panel *panel, const char *name, const char *id, int64_t us,
                       struct reason *why)
{
    struct layer *layer = rebase_timer(panel, name, why);

    if (!layer)
        return -ENOENT;

    uint64_t total_us = (uint64_t)MAX((int64_t)layer->content.timer_us + us, 0);
    if (total_us > TIMER_MAX_US)
        return FAIL(why, -ERANGE, "the limit for a timer is " TIMER_MAX_TEXT);
    /* Adding time to a timer that has ended starts a new run. The new run gets the new id. */
    if (*id && (!*layer->id || (layer->end_announced && total_us > 0)))
        COPY_STRING(layer->id, id);
    layer->end_announced &= total_us == 0;
    layer->content.timer_us = total_us;
    layer->content.longest_us = MAX(layer->content.longest_us, total_us);
    layer->content.paused &= total_us > 0 || layer->content.counts_up;
    if (layer->end_announced)
        layers_note_ended(&panel->state.controls.layers, layer->id);
    else
        layers_forget_ended(&panel->state.controls.layers, layer->id);
    panel_update(panel, CHANGED_LAYERS);
    return 0;
}
