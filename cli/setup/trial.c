// SPDX-License-Identifier: MIT
/* Which attempts are made, and in what order. */
#include "setup/setup.h"

/* A chain is asked about at once, as one that is longer than its setting would look nearly right.
 */
static enum outcome try_known_wiring(struct trial *trial, struct plan *plan)
{
    enum outcome outcome = chip_find(plan->chip)->chains ? attempt_start_online(trial, plan)
                                                         : attempt_confirm(trial, plan);

    if (outcome == SETUP_STOPPED || *trial->info->problem)
        return outcome;

    bool is_unconfirmed = chip_find(plan->chip)->chains;
    if (streq(trial->info->kind, "matrix") && (is_unconfirmed || outcome != SETUP_DONE))
        return find_orientation(trial, plan) ?: attempt_confirm(trial, plan);
    return is_unconfirmed ? attempt_confirm(trial, plan) : outcome;
}

static enum outcome run_trial(struct trial *trial, struct plan *plan)
{
    enum outcome outcome = plan->wiring ? try_known_wiring(trial, plan) : SETUP_NOT_THIS_WAY;

    /* A loose wire is the likeliest reason for a module that does not answer. */
    while (outcome == SETUP_NOT_THIS_WAY && trial->info && *trial->info->problem) {
        int again = ask_yes_no("Try the same again, after you have checked the wires?");

        if (again == 0)
            break;
        outcome = again < 0 ? SETUP_STOPPED : try_known_wiring(trial, plan);
    }
    if (outcome != SETUP_NOT_THIS_WAY)
        return outcome;
    return find_chip_and_wiring(trial, plan) ?: attempt_confirm(trial, plan);
}

enum outcome plan_try(const struct setup *setup, struct plan *plan, char **ret_section)
{
    struct trial trial = {setup, setup->command->panel, must_have(ledpanel_options_new()), NULL};

    ledpanel_options_set_string(trial.on_top, "layer", "setup");
    ledpanel_options_set_number(trial.on_top, "priority", INT32_MAX - 1);

    enum outcome outcome = run_trial(&trial, plan);
    if (outcome == SETUP_DONE) {
        *ret_section = plan_format(setup, plan);
        if (trial.info->digits > 0)
            write_setting(ret_section, "idle", "clock");
    } else {
        ledpanel_try_section(trial.panel, "");
    }
    ledpanel_info_free(trial.info);
    ledpanel_options_free(trial.on_top);
    return outcome;
}
