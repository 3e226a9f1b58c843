// SPDX-License-Identifier: MIT
/*
 * While a client has grabbed the keys, they only send events. For the actions and the input
 * device, a key that is down when the grab begins is released at that moment. A key that is down at
 * any time during the grab stays grabbed until it is really released.
 */
#include "panel/private.h"

int panel_grab(struct panel *panel, const char *client, const char *owner, struct reason *why)
{
    struct grab *grab = &panel->state.grab;

    if (*grab->client && !streq(grab->client, client))
        return FAIL(why, -EBUSY,
                    "the keys of panel '%s' are already grabbed by %s" REMEDY
                    "stop that program first",
                    panel->config->name, grab->owner);
    COPY_STRING(grab->client, client);
    COPY_STRING(grab->owner, owner);
    FOR_EACH_BIT64 (key, panel->keys.pressed & ~panel->grabbed_keys) {
        uinput_send(panel->uinput, panel->config->keys[key].input, 0);
        if (!(panel->unintended_keys & BIT64(key)))
            actions_on_input(panel, TRIGGER_RELEASE, key);
    }
    panel->grabbed_keys = panel->keys.pressed;
    panel->holding = 0;
    panel->listener->changed(panel->listener, panel, CHANGED_GRAB);
    return 0;
}

void panel_ungrab(struct panel *panel, const char *client)
{
    if (!streq(panel->state.grab.client, client))
        return;
    panel->state.grab = (struct grab){0};
    if (!panel->is_paused)
        panel->listener->changed(panel->listener, panel, CHANGED_GRAB);
}

void panel_inherit_grab(struct panel *panel, const struct panel *predecessor)
{
    panel->state.grab = predecessor->state.grab;
}
