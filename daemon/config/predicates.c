// SPDX-License-Identifier: MIT
/*
 * Evaluates the tests of a condition on a value, and checks whether they can ever be true together.
 */
#include <math.h>

#include "config/panel-config.h"

bool test_compare(const struct test *test, const char *text)
{
    double number;
    bool are_numbers = text && test->is_number && text_is_number(text, &number);
    int order = are_numbers ? (number > test->number) - (number < test->number) : 0;
    bool is_equal = are_numbers ? order == 0 : streq(text ?: "", test->operand);

    switch (test->kind) {
    case TEST_ABOVE:
        return order > 0;
    case TEST_BELOW:
        return order < 0;
    case TEST_AT_LEAST:
        return are_numbers && order >= 0;
    case TEST_AT_MOST:
        return are_numbers && order <= 0;
    case TEST_EQUAL:
        return is_equal;
    case TEST_NOT_EQUAL:
        return text && !is_equal;
    case TEST_PRESENT:
    case TEST_TIME:
    case TEST_TIMER_RUNNING:
    case TEST_TIMER_DONE:
        break;
    }
    return text && *text;
}

static bool text_passes(const struct test *tests, unsigned count, unsigned value, const char *text)
{
    for (const struct test *test = tests; test < tests + count; test++)
        if (test->kind <= TEST_PRESENT && test->value == value &&
            test_compare(test, text) == test->is_negated)
            return false;
    return true;
}

/*
 * If any reading passes a value's tests, then so does a reading at or next to one of their
 * operands.
 */
static bool value_can_pass(const struct value_config *config, const struct test *tests,
                           unsigned count, unsigned value)
{
    bool is_number = config->is_number || config->is_rate || config->reader->is_number;

    if (text_passes(tests, count, value, NULL) ||
        (!is_number && text_passes(tests, count, value, "\1")))
        return true;
    for (const struct test *test = tests; test < tests + count; test++) {
        double step = 1e-9 * MAX(fabs(test->number), 1);

        if (!is_number && text_passes(tests, count, value, test->operand))
            return true;
        for (int side = -1; side <= 1; side++) {
            char text[32];

            snprintf(text, sizeof(text), "%.17g",
                     MIN(MAX(test->number + side * step, config->low), config->high));
            if (text_passes(tests, count, value, text))
                return true;
        }
    }
    return false;
}

/* `timer` is the kind of timer test that is true, or any other kind if there is no timer. */
static bool moment_passes(const struct test *tests, unsigned count, int64_t minute,
                          enum test_kind timer)
{
    for (const struct test *test = tests; test < tests + count; test++) {
        bool holds =
            test->kind == TEST_TIME ? window_has(&test->window, minute) : test->kind == timer;

        if (test->kind > TEST_PRESENT && holds == test->is_negated)
            return false;
    }
    return true;
}

/* Whether some minute of the week, with some state of the timer, passes the other tests. */
static bool moment_can_pass(const struct test *tests, unsigned count, bool can_have_timer)
{
    static const enum test_kind timers[] = {TEST_PRESENT, TEST_TIMER_RUNNING, TEST_TIMER_DONE};

    for (int minute = 0; minute < DAYS_A_WEEK * MINUTES_A_DAY; minute++)
        for (size_t i = 0; i < (can_have_timer ? ELEMENTSOF(timers) : 1); i++)
            if (moment_passes(tests, count, minute, timers[i]))
                return true;
    return false;
}

bool tests_can_hold(const struct panel_config *config, const struct test *tests, unsigned count)
{
    for (const struct test *test = tests; test < tests + count; test++)
        if (test->kind <= TEST_PRESENT &&
            !value_can_pass(&config->values[test->value], tests, count, test->value))
            return false;
    return moment_can_pass(tests, count, config->layout.shape.n_cells > 0);
}
