// SPDX-License-Identifier: MIT
/*
 * Runs the `changed` actions of client values. An action is due while its value differs from the
 * one for which it last ran. That is saved, so the action runs once after a boot, but a reload or a
 * restart neither repeats it nor loses it. Like the actions of conditions, these run from a timer,
 * because an action updates the panel and may change a value again.
 */
#include "panel/private.h"

/* Changes within this time after a run are merged into one more run, for the last of them. */
#define BURST_US (100 * USEC_PER_MSEC)

void values_act(void *userdata)
{
    struct panel *panel = userdata;

    panel->value_actions_us = moment_now().boot_us + BURST_US;
    FOR_EACH_BIT (i, panel->is_paused ? 0 : values_with_due_action(panel)) {
        const struct action_config *action = actions_find(panel, TRIGGER_VALUE_CHANGED, i, 0);
        struct value *value = &panel->values[i];

        /* Clients get the signal for a command now. ledpanel-actions gets it when it starts. */
        value->signalled_hash = values_hash(panel, i);
        if (action->verb != ACTION_RUN || panel->listener->can_run(panel->listener))
            value->acted_hash = value->signalled_hash;
        throttle_request(&panel->save);
        /* The command would be that of the configured panel, whose value has not changed. */
        if (action->verb != ACTION_RUN || !panel->config->is_on_trial)
            actions_carry_out(panel, action);
    }
}

void panel_forget_commands(struct panel *panel)
{
    for (unsigned i = 0; i < panel->config->n_actions; i++) {
        const struct action_config *action = &panel->config->actions[i];

        if (action->trigger == TRIGGER_VALUE_CHANGED && action->verb == ACTION_RUN) {
            panel->values[action->input].acted_hash = 0;
            throttle_request(&panel->save);
        }
    }
}
