// SPDX-License-Identifier: MIT
/* The setting that defines a condition, and the use of conditions by name. */
#include <ctype.h>

#include "common/alloc.h"
#include "common/nearest.h"
#include "config/compiler.h"

#define TESTS_MAX 16

static const char *const operators[] = {
    [TEST_ABOVE] = ">",    [TEST_BELOW] = "<", [TEST_AT_LEAST] = ">=",
    [TEST_AT_MOST] = "<=", [TEST_EQUAL] = "=", [TEST_OTHER] = "!=",
};

/* Indicators are compiled before conditions, so every condition gets its place first. */
void declare_conditions(struct compiler *c)
{
    struct panel_config *config = c->config;

    for (size_t i = 0; i < c->section->n_settings; i++) {
        const struct setting *setting = &c->section->settings[i];
        const char *name = startswith(setting->name, "condition.");

        if (name && !strcaseeq(setting->value, "none") && config->n_conditions < CONDITIONS_MAX)
            copy_string(APPEND(config->conditions, config->n_conditions)->name, NAME_SIZE, name);
    }
}

int compiler_use_condition(const struct compiler *c, const char *name, struct reason *why)
{
    struct nearest nearest = {.word = name};

    for (unsigned i = 0; i < c->config->n_conditions; i++) {
        if (strcaseeq(c->config->conditions[i].name, name))
            return (int)i;
        nearest_consider(&nearest, c->config->conditions[i].name);
    }
    return FAIL(why, -ENOENT,
                "there is no condition '%.40s'%s" REMEDY "define it with condition.NAME", name,
                nearest_hint(&nearest, ""));
}

/* Takes "mon-fri" or "sat,sun". A run such as "fri-mon" goes over the week's end. */
static int parse_days(char *text, unsigned *ret, struct reason *why)
{
    static const char *const names[DAYS_A_WEEK] = {"sun", "mon", "tue", "wed", "thu", "fri", "sat"};

    *ret = 0;
    for (char *run, *rest; (run = strtok_r(text, " ,", &rest)); text = NULL) {
        const char *from = strsep(&run, "-");
        int day = parse_choice(from, names, DAYS_A_WEEK, why);
        int last = day < 0 ? day : parse_choice(run ?: from, names, DAYS_A_WEEK, why);

        if (last < 0)
            return last;
        for (; day != last; day = (day + 1) % DAYS_A_WEEK)
            *ret |= BIT(day);
        *ret |= BIT(last);
    }
    *ret = *ret ?: BITS(0, DAYS_A_WEEK - 1);
    return 0;
}

static int parse_window(char *text, struct window *ret, struct reason *why)
{
    char *space = strrchr(text, ' '), *until = space ? space + 1 : text,
         *from = strsep(&until, "-");
    bool is_to_midnight = streq(until ?: "", "24:00");

    if (!until)
        return FAIL(why, -EINVAL, "write a time of day as [DAYS] HH:MM-HH:MM, without spaces");
    if (parse_time_of_day(from, &ret->from, why) < 0 ||
        (!is_to_midnight && parse_time_of_day(until, &ret->until, why) < 0))
        return -EINVAL;
    if (ret->from == ret->until && !is_to_midnight)
        return FAIL(why, -EINVAL, "%s-%s can never hold" REMEDY "a whole day is 00:00-24:00", from,
                    until);
    *(space ?: text) = '\0';
    return parse_days(text, &ret->days, why);
}

static int parse_comparison(struct compiler *c, char *text, struct test *test, struct reason *why)
{
    char *sign = text + strcspn(text, "<>=!"), *operand = sign + strspn(sign, "<>=!");
    _cleanup_free_ char *word = must_have(strndup(sign, (size_t)(operand - sign)));
    int kind = *word ? parse_choice(word, operators, ELEMENTSOF(operators), why) : TEST_PRESENT;

    *sign = '\0';
    if (kind < 0)
        return kind;
    if (strchr(trim(text), ' '))
        return FAIL(why, -EINVAL, "'%.40s' is no test" REMEDY "tests are joined by 'and' alone",
                    trim(text));

    unsigned days;
    struct reason unused;
    int value = compiler_use_value(c, trim(text), why);
    if (value == -ENOENT && compiler_use_condition(c, trim(text), &unused) >= 0)
        return FAIL(why, value, "a condition cannot test another" REMEDY "repeat its tests");
    if (value == -ENOENT && *trim(text) && parse_days(text, &days, &unused) == 0)
        return FAIL(why, value, "days need a time" REMEDY "for all of each day, add 00:00-24:00");
    if (value < 0)
        return value;
    test->kind = (enum test_kind)kind;
    test->value = (unsigned)value;
    COPY_STRING(test->operand, *word ? trim(operand) : "");
    test->is_number = text_is_number(test->operand, &test->number);
    if (*word && (!*test->operand || (kind < TEST_EQUAL && !test->is_number)))
        return FAIL(why, -EINVAL, "'%s' needs a number%s after it, not '%.20s'", word,
                    kind < TEST_EQUAL ? "" : " or a text", test->operand);
    return 0;
}

static int parse_test(struct compiler *c, char *text, struct test *test, struct reason *why)
{
    static const char *const states[] = {"running", "done"};

    test->text = xstrdup(text);
    test->is_negated = after_word(text, "not");
    text += test->is_negated ? strlen("not") : 0;
    text = trim(text);
    if (!*text)
        return FAIL(why, -EINVAL, "a test is missing, such as temp > 70 or mon-fri 06:30-06:35");
    if (strcasestr(text, " or "))
        return FAIL(why, -EINVAL, "there is no 'or'" REMEDY "tests are joined by 'and' alone");
    if (strpbrk(text, "<>=!") || (!strchr(text, ':') && !startswith_no_case(text, "timer ")))
        return parse_comparison(c, text, test, why);
    test->kind = TEST_TIME;
    if (strchr(text, ':'))
        return parse_window(text, &test->window, why);

    int state = parse_choice(text + strlen("timer "), states, ELEMENTSOF(states), why);
    test->kind = state ? TEST_TIMER_DONE : TEST_TIMER_RUNNING;
    return MIN(state, 0);
}

static int check_condition_name(const struct panel_config *config, const char *name,
                                struct reason *why)
{
    bool is_taken = false;

    for (unsigned i = 0; i < CHIP_KEYS_MAX; i++)
        is_taken |= strcaseeq(config->keys[i].name, name) ||
                    strcaseeq(config->switches[i % SWITCHES_MAX].name, name) ||
                    strcaseeq(config->encoders[i % ENCODERS_MAX].name, name);
    if (check_name("condition", name, why) < 0)
        return -EINVAL;
    if (is_taken)
        return FAIL(why, -EINVAL, "a key, a switch or an encoder has the name '%s' too", name);
    if (streq(name, "text") || streq(name, "clock"))
        return FAIL(why, -EINVAL, "a page could not name it, as '%s' begins its content", name);
    return 0;
}

int set_condition(struct compiler *c, const struct setting *setting, const char *name,
                  struct reason *why)
{
    _cleanup_free_ char *copy = xstrdup(setting->value);
    int index = check_condition_name(c->config, name, why) ?: compiler_use_condition(c, name, why);

    if (index < 0)
        return index == -ENOENT
                   ? FAIL(why, -E2BIG, "a panel has at most %d conditions", CONDITIONS_MAX)
                   : index;

    struct condition_config *condition = &c->config->conditions[index];
    for (char *rest = copy, *joint = "and"; *joint;) {
        _cleanup_free_ char *text = xstrdup("");

        if (condition->has_until)
            return FAIL(why, -EINVAL, "'until' comes last, and takes one test");
        if (condition->n_tests == TESTS_MAX)
            return FAIL(why, -E2BIG, "a condition has at most %d tests", TESTS_MAX);
        condition->has_until = strcaseeq(joint, "until");
        while (*(joint = take_word(&rest)) && !strcaseeq(joint, "and") &&
               !strcaseeq(joint, "until"))
            append_string(&text, *text ? " " : "", "%s", joint);

        struct test *test = APPEND(condition->tests, condition->n_tests);
        if (parse_test(c, text, test, why) < 0)
            return -EINVAL;
        condition->values |= test->kind <= TEST_PRESENT ? BIT(test->value) : 0;
    }

    unsigned n_first = condition->n_tests - condition->has_until;
    if (!tests_can_hold(c->config, condition->tests, n_first))
        return FAIL(why, -EINVAL,
                    "this can never hold" REMEDY
                    "look for tests that rule each other out, or a number outside a value's range");
    if (!tests_can_hold(c->config, condition->tests + n_first, condition->has_until))
        return FAIL(why, -EINVAL, "'%.40s' can never hold, so this would stay on for ever",
                    condition->tests[n_first].text);
    return 0;
}
