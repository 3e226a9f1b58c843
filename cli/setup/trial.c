// SPDX-License-Identifier: MIT
/* Decides which attempts are made, and in what order. */
#include "common/protocol.h"
#include "setup/setup.h"
#include "system/checks.h"
#include "system/programs.h"

static sd_bus *bus;
static char *daemon_at_start;

/*
 * A restarted daemon no longer runs the attempt, so the user's answer would not be about the
 * attempt.
 */
static bool is_same_daemon(void)
{
    _cleanup_free_ char *daemon = name_owner(bus, BUS_NAME);

    if (!streq(daemon, daemon_at_start))
        print_error(
            EXIT_FAILURE,
            "ledpaneld stopped or restarted while the panel was being tried; run setup again");
    return streq(daemon, daemon_at_start);
}

static void watch_daemon(enum ledpanel_bus which)
{
    open_bus(which, &bus);
    daemon_at_start = name_owner(bus, BUS_NAME);
    answer_still_applies = is_same_daemon;
}

static void unwatch_daemon(void)
{
    answer_still_applies = NULL;
    free(TAKE_PTR(daemon_at_start));
    bus = sd_bus_flush_close_unref(bus);
}

static bool is_offline(const struct trial *trial)
{
    return trial->info && *trial->info->problem;
}

static enum outcome try_orientations(struct trial *trial, struct plan *plan)
{
    for (;;) {
        enum outcome outcome = find_orientation(trial, plan) ?: attempt_confirm(trial, plan);

        if (outcome != SETUP_TRY_ANOTHER)
            return outcome;
        outcome = outcome_of(
            ask_yes_no("Check the power supply, and that the wires go to the board's input. Repeat "
                       "these questions? If you answer no, setup tests one pin at a time."));
        if (outcome != SETUP_DONE)
            return outcome;
    }
}

/*
 * A chain's length is always asked for, because a chain that is longer than configured looks almost
 * right.
 */
static enum outcome try_known_wiring(struct trial *trial, struct plan *plan)
{
    bool is_unconfirmed = chip_find(plan->chip)->chains;
    enum outcome outcome =
        is_unconfirmed ? attempt_start_online(trial, plan) : attempt_confirm(trial, plan);

    if (outcome == SETUP_STOPPED || is_offline(trial))
        return outcome;
    if (streq(trial->info->kind, "matrix") && (is_unconfirmed || outcome != SETUP_DONE))
        return try_orientations(trial, plan);
    return is_unconfirmed ? attempt_confirm(trial, plan) : outcome;
}

static enum outcome try_node_order(struct trial *trial, struct plan *plan)
{
    if (plan->source->wiring_by_node_order.n_settings == 0 || !plan_has_wiring(plan) ||
        is_offline(trial))
        return SETUP_TRY_ANOTHER;
    puts("Trying the digits in the order of their nodes.");
    free(TAKE_PTR(plan->notes));
    plan_forget_wiring(plan);
    section_add_all(&plan->wiring, &plan->source->wiring_by_node_order);
    return attempt_confirm(trial, plan);
}

/*
 * These files have the lines that the user has already confirmed, so they are tried without asking
 * again.
 */
static enum outcome try_boxes_like(struct trial *trial, struct plan *plan)
{
    enum outcome outcome = SETUP_TRY_ANOTHER;
    bool bus_cannot_answer = *plan->bus && plan->cannot_answer;
    const struct box *box;
    struct reason unused;

    while (outcome == SETUP_TRY_ANOTHER &&
           (box = boxes_next_like(trial->setup->boxes, plan->source))) {
        struct plan next = *plan;

        COPY_STRING(next.chip, box->board.chip);
        next.khz = box->board.khz;
        next.cannot_answer = box->board.cannot_answer || bus_cannot_answer;
        next.wiring = box->board.wiring;
        next.notes = NULL;

        _cleanup_free_ char *text = plan_format(&next, trial->setup->name);
        if (check_valid(text, &unused) < 0)
            continue;
        print_line("Trying %s, which has the same lines.", box->name);
        outcome = attempt_confirm(trial, &next);
        if (outcome == SETUP_DONE) {
            section_done(&plan->wiring);
            free(plan->notes);
            *plan = next;
            plan->wiring = (struct section){0};
            section_add_all(&plan->wiring, &box->board.wiring);
        }
    }
    return outcome;
}

static enum outcome run_trial(struct trial *trial, struct plan *plan)
{
    enum outcome outcome =
        plan_has_wiring(plan) ? try_known_wiring(trial, plan) : SETUP_TRY_ANOTHER;

    /* A loose wire is the most likely reason why a module does not respond. */
    while (outcome == SETUP_TRY_ANOTHER && !plan->is_from_list && is_offline(trial)) {
        int again = ask_yes_no("Check the wires. Try the same settings again?");

        if (again == 0)
            break;
        outcome = again < 0 ? SETUP_STOPPED : try_known_wiring(trial, plan);
    }
    if (outcome == SETUP_TRY_ANOTHER && plan->source)
        outcome = try_node_order(trial, plan);
    if (outcome == SETUP_TRY_ANOTHER && plan->source)
        outcome = try_boxes_like(trial, plan);
    if (outcome != SETUP_TRY_ANOTHER)
        return outcome;
    if (plan->is_from_list) {
        outcome =
            outcome_of(ask_yes_no("No other file uses these lines. Did anything light up at all?"));
        if (outcome != SETUP_DONE)
            return outcome;
    }
    /* The answers must be typed, perhaps with a remote control, so another file may be easier. */
    if (has_front_end() && plan->source) {
        outcome = outcome_of(ask_yes_no_about(&(struct question){"detect"},
                                              "Detect the chip and its wiring with questions?"));
        if (outcome != SETUP_DONE)
            return outcome;
    }
    return find_chip_and_wiring(trial, plan) ?: attempt_confirm(trial, plan);
}

enum outcome plan_try(const struct setup *setup, struct plan *plan, char **ret_section)
{
    struct trial trial = {setup, setup->command->panel, check_alloc(ledpanel_options_new()), NULL};

    ledpanel_options_set_string(trial.on_top, "layer", "setup");
    ledpanel_options_set_number(trial.on_top, "priority", INT32_MAX - 1);

    /* This starts the daemon if it has stopped since the last trial. */
    ledpanel_list(trial.panel, &(const char *const *){NULL});
    watch_daemon(setup->command->bus);
    enum outcome outcome = run_trial(&trial, plan);
    unwatch_daemon();
    if (outcome == SETUP_DONE && has_front_end()) {
        front_end_send_settings(&trial.info->settings);
    } else if (outcome == SETUP_DONE) {
        if (trial.info->digits > 0)
            section_add(&plan->wiring, "idle", "clock");
        *ret_section = plan_format(plan, setup->name);
    } else {
        ledpanel_try_section(trial.panel, "");
    }
    ledpanel_info_free(trial.info);
    ledpanel_options_free(trial.on_top);
    return outcome;
}
