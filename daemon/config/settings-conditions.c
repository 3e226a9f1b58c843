// SPDX-License-Identifier: MIT
/* The setting that defines a condition, and the use of conditions by name. */
#include "common/alloc.h"
#include "common/hash.h"
#include "common/nearest.h"
#include "config/compiler.h"

#define TESTS_MAX 16

static const char *const operators[] = {
    [TEST_ABOVE] = ">",    [TEST_BELOW] = "<", [TEST_AT_LEAST] = ">=",
    [TEST_AT_MOST] = "<=", [TEST_EQUAL] = "=", [TEST_NOT_EQUAL] = "!=",
};

/* Indicators are compiled before conditions, so all conditions are declared first. */
void declare_conditions(struct compiler *c)
{
    struct panel_config *config = c->config;

    FOR_EACH_SETTING (setting, c->section) {
        const char *name = startswith(setting->name, "condition.");

        if (name && !setting_is_none(setting) && config->n_conditions < CONDITIONS_MAX)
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

/* Adds "mon" or "mon-fri". A range such as "fri-mon" includes the weekend. */
static int add_days(const char *item, unsigned *days, struct reason *why)
{
    static const char *const names[DAYS_A_WEEK] = {"sun", "mon", "tue", "wed", "thu", "fri", "sat"};
    _cleanup_free_ char *copy = xstrdup(item);
    char *until = copy, *from = strsep(&until, "-");
    int day = parse_choice(from, names, DAYS_A_WEEK, why);
    int last = day < 0 ? day : parse_choice(until ?: from, names, DAYS_A_WEEK, why);

    if (last < 0)
        return last;
    for (; day != last; day = (day + 1) % DAYS_A_WEEK)
        *days |= BIT(day);
    *days |= BIT(last);
    return 0;
}

static int parse_times(const char *item, struct window *ret, struct reason *why)
{
    _cleanup_free_ char *copy = xstrdup(item);
    char *until = copy, *from = strsep(&until, "-");
    bool is_to_midnight = streq(until ?: "", "24:00");

    if (!until)
        return FAIL(why, -EINVAL, "write a time of day as [DAYS] HH:MM-HH:MM, without spaces");
    if (parse_time_of_day(from, &ret->from, why) < 0 ||
        (!is_to_midnight && parse_time_of_day(until, &ret->until, why) < 0))
        return -EINVAL;
    if (ret->from == ret->until && !is_to_midnight)
        return FAIL(why, -EINVAL, "%s-%s is never true" REMEDY "a whole day is 00:00-24:00", from,
                    until);
    return 0;
}

static bool ends_test(const struct tokens *tokens, bool is_quoted)
{
    return tokens_at_end(tokens) || tokens_at(tokens, "and") || tokens_at(tokens, "until");
}

/* A quoted keyword does not end the text after "=" or "!=". Elsewhere, quotes are ignored. */
static bool ends_text(const struct tokens *tokens, bool is_quoted)
{
    return !is_quoted && ends_test(tokens, false);
}

static int parse_window(struct tokens *tokens, struct window *ret, struct reason *why)
{
    const char *item = tokens_item(tokens);
    int days = 0;

    for (; !ends_test(tokens, false); item = tokens_item(tokens))
        days = days ?: add_days(item, &ret->days, why);
    ret->days = ret->days ?: BITS(0, DAYS_A_WEEK - 1);
    return parse_times(item, ret, why) ?: days;
}

/* A test is [not] NAME [OPERATOR] [REST]. */
struct test_parts {
    struct tokens at_name;
    const char *name, *operator_text, *rest;
};

static int use_tested_value(struct compiler *c, struct test_parts *parts, struct reason *why)
{
    int value = compiler_use_value(c, parts->name, why);
    struct reason unused;
    unsigned days = 0;

    if (value == -ENOENT && compiler_use_condition(c, parts->name, &unused) >= 0)
        return FAIL(why, value,
                    "a condition cannot refer to another condition" REMEDY
                    "repeat its tests instead");
    if (value == -ENOENT && add_days(tokens_item(&parts->at_name), &days, &unused) == 0)
        return FAIL(why, value,
                    "days need a time range" REMEDY "for the whole day, add 00:00-24:00");
    return value;
}

static int parse_comparison(struct compiler *c, struct test_parts *parts, struct test *test,
                            struct reason *why)
{
    const char *word = streq(parts->operator_text, "==") ? "=" : parts->operator_text;
    int kind = *word ? parse_choice(word, operators, ELEMENTSOF(operators), why) : TEST_PRESENT;
    int value = kind < 0 ? kind : use_tested_value(c, parts, why);

    if (value < 0)
        return value;
    test->kind = (enum test_kind)kind;
    test->value = (unsigned)value;
    COPY_STRING(test->operand, parts->rest);
    test->is_number = text_is_number(test->operand, &test->number);
    if (*word && (!*test->operand || (kind < TEST_EQUAL && !test->is_number)))
        return FAIL(why, -EINVAL, "'%s' needs a number%s after it, not '%.20s'", word,
                    kind < TEST_EQUAL ? "" : " or a text", test->operand);

    const struct value_config *tested = &c->config->values[value];
    if (tested->n_choices == 0 || (kind != TEST_EQUAL && kind != TEST_NOT_EQUAL))
        return 0;

    int choice = value_find_choice(tested, test->operand, why);
    if (choice >= 0)
        COPY_STRING(test->operand, tested->choices[choice]);
    return MIN(choice, 0);
}

static int check_separators(const char *text, struct reason *why)
{
    if (strstr(text, "&&"))
        return FAIL(why, -EINVAL,
                    "'&&' is not supported" REMEDY "write 'and', or put the text in quotes");
    if (strstr(text, "||"))
        return FAIL(
            why, -EINVAL,
            "'||' is not supported" REMEDY
            "tests can be joined only with 'and', so define a condition for each alternative");
    return 0;
}

/*
 * Returns -ENOEXEC for a test that earlier releases may have accepted but misread. At startup, that
 * error only disables the condition.
 */
static int parse_test(struct compiler *c, struct tokens *tokens, struct test *test,
                      struct reason *why)
{
    static const char *const states[] = {"running", "done"};
    size_t start = tokens->next;

    test->is_negated = tokens_accept(tokens, "not");
    if (ends_test(tokens, false))
        return FAIL(why, -EINVAL, "a test is missing, such as temp > 70 or mon-fri 06:30-06:35");

    struct test_parts parts = {.at_name = *tokens};
    parts.name = tokens_name(tokens);
    parts.operator_text = tokens_operator(tokens);

    size_t rest_start = tokens->next;
    bool takes_text = *parts.operator_text && !strpbrk(parts.operator_text, "<>");
    parts.rest = tokens_phrase(tokens, 0, takes_text ? ends_text : ends_test);

    _cleanup_free_ char *text = tokens_since(tokens, start);
    _cleanup_free_ char *unquoted = tokens_unquoted_since(tokens, rest_start);
    test->text = xstrdup(trim(text));
    if (check_separators(parts.name, why) < 0 || check_separators(unquoted, why) < 0)
        return -ENOEXEC;
    if (takes_text && strlen(parts.rest) > VALUE_MAX)
        return FAIL(why, -ENOEXEC,
                    "a value has at most %d bytes, and the text after '%s' is longer", VALUE_MAX,
                    parts.operator_text);
    if (strcasestr(unquoted, " or ") && !strcaseeq(parts.rest, "or"))
        return FAIL(why, -EINVAL,
                    "'or' is not supported" REMEDY "tests can be joined only with 'and'");
    if (takes_text && strpbrk(strchrnul(trim(unquoted), ' '), "<>="))
        reason_set(compiler_warning(c, c->setting->name),
                   "%.32s is compared with the whole text '%.60s'" REMEDY
                   "join tests with 'and', or put the text in quotes",
                   parts.name, parts.rest);
    if (*parts.operator_text || (!*parts.rest && !strchr(parts.name, ':')))
        return parse_comparison(c, &parts, test, why);

    bool has_operator = strpbrk(parts.rest, "<>=!");
    if (!has_operator && strchr(test->text, ':')) {
        test->kind = TEST_TIME;
        return parse_window(&parts.at_name, &test->window, why);
    }
    if (has_operator || !strcaseeq(parts.name, "timer"))
        return FAIL(why, -EINVAL,
                    "'%.40s' is not a valid test" REMEDY "tests can be joined only with 'and'",
                    test->text);

    int state = parse_choice(parts.rest, states, ELEMENTSOF(states), why);
    test->kind = state ? TEST_TIMER_DONE : TEST_TIMER_RUNNING;
    return MIN(state, 0);
}

/* Hashes the parsed test, so that its spelling does not affect the hash. */
static uint64_t hash_test(uint64_t hash, const struct panel_config *config, const struct test *test)
{
    const unsigned numbers[] = {test->kind, test->is_negated, test->window.days, test->window.from,
                                test->window.until};

    if (test->kind <= TEST_PRESENT)
        hash = hash_setting(hash, value_name(&config->values[test->value]), test->operand);
    return hash_bytes(hash, numbers, sizeof(numbers));
}

static int check_condition_name(const struct panel_config *config, const char *name,
                                struct reason *why)
{
    bool is_taken = false;

    for (unsigned i = 0; i < KEYS_MAX; i++)
        is_taken |= strcaseeq(config->keys[i].name, name) ||
                    strcaseeq(config->switches[i % SWITCHES_MAX].name, name) ||
                    strcaseeq(config->encoders[i % ENCODERS_MAX].name, name);
    if (check_name("condition", name, why) < 0)
        return -EINVAL;
    if (is_taken)
        return FAIL(why, -EINVAL, "the name '%s' is already used by a key, a switch or an encoder",
                    name);
    if (streq(name, "text") || streq(name, "clock"))
        return FAIL(why, -EINVAL,
                    "'%s' is a keyword in page settings, so it cannot be the name of a condition",
                    name);
    return 0;
}

int set_condition(struct compiler *c, const char *name, struct tokens *value, struct reason *why)
{
    int index = check_condition_name(c->config, name, why) ?: compiler_use_condition(c, name, why);

    if (index < 0)
        return index == -ENOENT
                   ? FAIL(why, -E2BIG, "a panel has at most %d conditions", CONDITIONS_MAX)
                   : index;

    struct condition_config *condition = &c->config->conditions[index];
    for (const char *separator = "and"; *separator; separator = tokens_word(value)) {
        if (condition->has_until)
            return FAIL(why, -EINVAL, "'until' must come last, and takes one test");
        if (condition->n_tests == TESTS_MAX)
            return FAIL(why, -E2BIG, "a condition has at most %d tests", TESTS_MAX);
        condition->has_until = strcaseeq(separator, "until");

        struct test *test = APPEND(condition->tests, condition->n_tests);
        int r = parse_test(c, value, test, why);
        condition->is_disabled = r == -ENOEXEC;
        if (r < 0)
            return condition->is_disabled ? compiler_tolerate(c, why, "the condition stays off")
                                          : r;
        condition->tests_hash = hash_test(condition->tests_hash ?: HASH_START, c->config, test);
        condition->values |= test->kind <= TEST_PRESENT ? BIT(test->value) : 0;
    }

    condition->tests_hash += condition->has_until;

    unsigned n_and_tests = condition->n_tests - condition->has_until;
    if (!tests_can_hold(c->config, condition->tests, n_and_tests))
        return FAIL(
            why, -EINVAL,
            "this condition can never be true" REMEDY
            "look for tests that contradict each other, or a number outside a value's range");
    if (!tests_can_hold(c->config, condition->tests + n_and_tests, condition->has_until))
        return FAIL(why, -EINVAL,
                    "'%.40s' can never be true, so the condition would stay on forever",
                    condition->tests[n_and_tests].text);
    return 0;
}
