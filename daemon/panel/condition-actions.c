// SPDX-License-Identifier: MIT
/*
 * The actions of conditions run from a timer, because an action updates the panel and may reverse
 * its own condition. Each change of a condition queues an action, and these run in order. An action
 * may have to wait for ledpanel-actions or for the rate limit. Pending actions are saved, so a
 * reload or a restart neither repeats an action nor loses the last one.
 */
#include "panel/private.h"

/*
 * The rate limit is a token bucket: each action uses part of this allowance, which refills over
 * time.
 */
#define ALLOWANCE_US (20 * USEC_PER_SEC)
#define ACTION_COST_US USEC_PER_SEC
#define COMMAND_COST_US (2 * USEC_PER_SEC)

/* Handles the oldest pending change, and returns the time at which to continue. */
static uint64_t run_pending(struct panel *panel, unsigned index, uint64_t now)
{
    struct condition *condition = &panel->conditions[index];
    bool is_on = panel->state.conditions & BIT(index);
    /* The changes alternate, and the last one led to the present state. */
    bool turned_on = condition->n_pending % 2 == 1 ? is_on : !is_on;
    const struct action_config *action =
        actions_find(panel, turned_on ? TRIGGER_CONDITION_ON : TRIGGER_CONDITION_OFF, index, 0);
    bool is_command = action && action->verb == ACTION_RUN;
    bool lacks_runner = is_command && !panel->listener->can_run(panel->listener);

    condition->is_rate_limited = false;
    if (condition->n_pending == 0 ||
        (lacks_runner && condition->is_announced && condition->n_pending == 1))
        return NEVER;
    /*
     * Clients get the signal for a command immediately. ledpanel-actions gets the last one when it
     * starts.
     */
    if (lacks_runner && condition->is_announced)
        action = NULL;
    if (action) {
        uint64_t spent_us =
            MAX(condition->spent_until_us, now) + (is_command ? COMMAND_COST_US : ACTION_COST_US);

        condition->is_rate_limited = spent_us > now + ALLOWANCE_US;
        if (condition->is_rate_limited)
            return spent_us - ALLOWANCE_US;
        condition->spent_until_us = spent_us;
    }
    condition->is_announced = lacks_runner && condition->n_pending == 1;
    if (!condition->is_announced)
        condition->n_pending--;
    throttle_request(&panel->save);
    actions_carry_out(panel, action);
    return 0;
}

void conditions_act(void *userdata)
{
    struct panel *panel = userdata;
    uint64_t now = moment_now().boot_us, next_us = NEVER;

    for (unsigned i = 0; i < panel->config->n_conditions && !panel->is_paused; i++) {
        bool was_rate_limited = panel->conditions[i].is_rate_limited;
        uint64_t again_us = run_pending(panel, i, now);

        next_us = MIN(next_us, again_us);
        if (panel->conditions[i].is_rate_limited != was_rate_limited)
            panel->listener->changed(panel->listener, panel, CHANGED_WARNINGS);
    }
    timer_set(&panel->condition_timer, next_us);
}
