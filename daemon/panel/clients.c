// SPDX-License-Identifier: MIT
/* Updates what a panel holds for a client: its layers, its controls and its grab. */
#include "panel/private.h"

void panel_describe_client(struct panel *panel, const char *client, const char *owner)
{
    LIST_FOR_EACH (layer, panel->state.controls.layers.top)
        if (streq(layer->client, client))
            COPY_STRING(layer->owner, owner);
    if (streq(panel->state.grab.client, client))
        COPY_STRING(panel->state.grab.owner, owner);
}

void panel_forget_client(struct panel *panel, const char *client)
{
    unsigned changes = bound_controls_release(panel, client);

    panel_ungrab(panel, client);
    if (layers_remove_bound(&panel->state.controls.layers, client))
        changes |= CHANGED_LAYERS;
    if (changes)
        panel_update(panel, changes);
    /*
     * The layers forget their client, because a restarted bus reuses unique names, and another
     * client could get this one.
     */
    LIST_FOR_EACH (layer, panel->state.controls.layers.top)
        if (streq(layer->client, client))
            *layer->client = '\0';
}
