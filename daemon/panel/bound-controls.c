// SPDX-License-Identifier: MIT
/*
 * Controls that last only while their client is connected, so that a client that crashes leaves no
 * icon lit and no display dimmed. Like bound layers, they survive a reload but not a restart.
 */
#include "panel/private.h"

int panel_bind_indicator(struct panel *panel, const char *pattern, const char *state,
                         const char *client, struct reason *why)
{
    int r = panel_set_indicator(panel, pattern, state, why);

    if (r < 0)
        return r;
    FOR_EACH_BIT (i, indicators_match(panel->config, pattern))
        COPY_STRING(panel->bound.indicator_clients[i], client);
    throttle_request(&panel->save);
    return 0;
}

int panel_limit_brightness(struct panel *panel, unsigned level, const char *client,
                           struct reason *why)
{
    if (check_brightness(panel->config, level, why) < 0)
        return -ERANGE;
    COPY_STRING(panel->bound.limit_client, client);
    panel->bound.brightness_limit = level;
    panel_update(panel, CHANGED_BRIGHTNESS);
    return 0;
}

unsigned bound_controls_release(struct panel *panel, const char *client)
{
    struct bound_controls *bound = &panel->bound;
    unsigned changes = 0;

    for (unsigned i = 0; i < panel->config->n_indicators; i++) {
        if (streq(bound->indicator_clients[i], client)) {
            *bound->indicator_clients[i] = '\0';
            panel->state.controls.indicators[i] = INDICATOR_AUTO;
            changes |= CHANGED_INDICATORS;
        }
    }
    if (streq(bound->limit_client, client)) {
        *bound->limit_client = '\0';
        changes |= CHANGED_BRIGHTNESS;
    }
    return changes;
}

void bound_controls_inherit(struct panel *panel, const struct panel *predecessor)
{
    const struct bound_controls *old = &predecessor->bound;
    struct reason unused;

    COPY_STRING(panel->bound.limit_client, old->limit_client);
    panel->bound.brightness_limit = old->brightness_limit;
    for (unsigned i = 0; i < predecessor->config->n_indicators; i++) {
        const char *name = predecessor->config->indicators[i].name;
        int index = CONFIG_FIND(panel->config, "indicator", name, indicators, &unused);

        if (index >= 0 && *old->indicator_clients[i]) {
            COPY_STRING(panel->bound.indicator_clients[index], old->indicator_clients[i]);
            panel->state.controls.indicators[index] = predecessor->state.controls.indicators[i];
        }
    }
}
