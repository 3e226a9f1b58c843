// SPDX-License-Identifier: MIT
/*
 * A condition is a switch that the daemon operates. Its state follows its tests immediately, within
 * panel_update(). Its actions run a moment later, in condition-actions.c.
 */
#include "panel/private.h"

/* Further changes cancel out in pairs. */
#define PENDING_MAX 4

static bool timer_is(const struct panel *panel, enum test_kind kind, uint64_t now)
{
    const struct layer *layer = layers_find(&panel->state.controls.layers, DEFAULT_LAYER);

    if (!layer || layer->content.kind != CONTENT_TIMER)
        return false;

    bool is_done = !layer->content.counts_up && content_timer_us(&layer->content, now) == 0;
    return kind == TEST_TIMER_DONE ? is_done : !is_done && !layer->content.paused;
}

static bool holds(const struct panel *panel, const struct test *test, struct moment now,
                  uint64_t *next_us)
{
    int64_t again_s;

    if (test->kind <= TEST_PRESENT)
        return test_compare(test, panel_value_text(panel, test->value)) != test->is_negated;
    if (test->kind != TEST_TIME)
        return timer_is(panel, test->kind, now.boot_us) != test->is_negated;

    bool is_open =
        window_is_open(&test->window, now.zone, (int64_t)(now.wall_us / USEC_PER_SEC), &again_s);
    *next_us = MIN(*next_us, now.boot_us + (uint64_t)again_s * USEC_PER_SEC - now.wall_us);
    return is_open != test->is_negated;
}

/* Returns the test that keeps a condition off, or NULL if it is on. */
static const struct test *find_failing_test(const struct panel *panel, unsigned index,
                                            struct moment now, uint64_t *next_us)
{
    const struct condition_config *config = &panel->config->conditions[index];
    const struct test *until = config->tests + config->n_tests - config->has_until;
    bool is_latched = config->has_until && panel->state.conditions & BIT(index) &&
                      !panel->conditions[index].is_edited;

    for (const struct test *test = config->tests; test < until && !is_latched; test++)
        if (!holds(panel, test, now, next_us))
            return test;
    return config->has_until && holds(panel, until, now, next_us) ? until : NULL;
}

/*
 * Until its first reading, a value is unknown rather than missing, and so is an unsynchronised
 * time. The condition then keeps its state, so that a restart neither triggers nor repeats an
 * alarm.
 */
static bool can_decide(const struct panel *panel, const struct condition_config *config)
{
    if (config->is_disabled)
        return false;
    for (unsigned i = 0; i < config->n_tests; i++)
        if (config->tests[i].kind == TEST_TIME && panel->is_time_unsynced)
            return false;
    FOR_EACH_BIT (i, config->values)
        if (!panel->values[i].is_known)
            return false;
    return true;
}

uint32_t conditions_values(const struct panel *panel)
{
    uint32_t values = 0;

    for (unsigned i = 0; i < panel->config->n_conditions; i++)
        values |= panel->config->conditions[i].values;
    return values;
}

/* Returns the values that a test compares with <, >, <= or >=, but that are not numbers. */
static uint32_t find_non_numbers(const struct panel *panel)
{
    uint32_t values = 0;
    double unused;

    for (unsigned i = 0; i < panel->config->n_conditions; i++) {
        const struct condition_config *config = &panel->config->conditions[i];

        for (unsigned j = 0; j < config->n_tests && !config->is_disabled; j++) {
            const struct test *test = &config->tests[j];
            const char *text =
                test->kind < TEST_EQUAL ? panel_value_text(panel, test->value) : NULL;

            if (text && *text && !text_is_number(text, &unused))
                values |= BIT(test->value);
        }
    }
    return values;
}

unsigned conditions_update(struct panel *panel, struct moment now, uint64_t *next_us)
{
    uint32_t before = panel->state.conditions, non_numbers = find_non_numbers(panel);
    unsigned changes = non_numbers != panel->non_numbers ? CHANGED_WARNINGS : 0;

    panel->non_numbers = non_numbers;
    for (unsigned i = 0; i < panel->config->n_conditions; i++) {
        struct condition *condition = &panel->conditions[i];

        if (!can_decide(panel, &panel->config->conditions[i]))
            continue;
        condition->failing_test = find_failing_test(panel, i, now, next_us);
        if (condition->is_edited)
            throttle_request(&panel->save);
        condition->is_edited = false;
        if (!condition->failing_test == !!(before & BIT(i)))
            continue;
        panel->state.conditions ^= BIT(i);
        condition->is_dismissed = false;
        condition->n_pending =
            condition->n_pending < PENDING_MAX ? condition->n_pending + 1 : PENDING_MAX - 1;
        panel->listener->switched(panel->listener, panel, panel->config->conditions[i].name,
                                  !condition->failing_test, now_us(CLOCK_MONOTONIC));
    }
    for (const struct condition *condition = panel->conditions;
         condition < panel->conditions + panel->config->n_conditions; condition++)
        if (condition->n_pending > 0 && !condition->is_rate_limited &&
            (!condition->is_announced || condition->n_pending > 1 ||
             panel->listener->can_run(panel->listener)))
            timer_set(&panel->condition_timer, 0);
    return changes | (panel->state.conditions != before ? CHANGED_CONDITIONS : 0);
}
