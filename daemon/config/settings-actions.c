// SPDX-License-Identifier: MIT
/* The setting action.INPUT. */
#include <fnmatch.h>

#include "common/alloc.h"
#include "common/hash.h"
#include "common/nearest.h"
#include "config/compiler.h"

/* The two words that may follow the name of an input that is not a key. */
struct two_ways {
    const char *whose;
    const char *words[2];
    enum action_trigger triggers[2];
};

static const struct two_ways switch_ways = {
    "a switch's", {"on", "off"}, {TRIGGER_SWITCH_ON, TRIGGER_SWITCH_OFF}};
static const struct two_ways encoder_ways = {
    "an encoder's", {"up", "down"}, {TRIGGER_TURN_UP, TRIGGER_TURN_DOWN}};
static const struct two_ways condition_ways = {
    "a condition's", {"on", "off"}, {TRIGGER_CONDITION_ON, TRIGGER_CONDITION_OFF}};

/* `when` is the part of the setting after the input's name, or NULL if there is none. */
static int parse_key_trigger(const struct panel_config *config, const char *when,
                             struct action_config *action, struct reason *why)
{
    action->trigger = TRIGGER_HOLD;
    if (!when)
        return 0;
    if (streq(when, "release") || streq(when, "repeat")) {
        action->trigger = streq(when, "release") ? TRIGGER_RELEASE : TRIGGER_REPEAT;
        return 0;
    }
    if (streq(when, "long")) {
        action->hold_us = config->long_press_us;
        return action->hold_us
                   ? 0
                   : FAIL(why, -EINVAL, "'long-press' is off" REMEDY "give a duration instead");
    }
    if (!*when || !strchr("0123456789", *when))
        return FAIL(
            why, -EINVAL,
            "a key's name can be followed only by long, repeat, release or a duration such as 3s");
    return parse_time_between(when, "10ms", "1h", &action->hold_us, why);
}

static int parse_two_way_trigger(const struct two_ways *ways, const char *when,
                                 struct action_config *action, struct reason *why)
{
    for (size_t i = 0; when && i < ELEMENTSOF(ways->words); i++)
        if (streq(when, ways->words[i])) {
            action->trigger = ways->triggers[i];
            return 0;
        }
    return FAIL(why, -EINVAL, "%s name must be followed by .%s or .%s", ways->whose, ways->words[0],
                ways->words[1]);
}

static int parse_value_trigger(struct compiler *c, const char *name, struct action_config *action,
                               struct reason *why)
{
    int index = compiler_use_value(c, name, why);

    if (index < 0)
        return index;
    if (c->config->values[index].reader != &reader_client)
        return FAIL(why, -EINVAL,
                    "only a value that is defined as 'client' can have a 'changed' action" REMEDY
                    "for other values, use the action of a condition");
    c->config->values[index].action_hash = hash_string(HASH_START, c->setting->value);
    action->trigger = TRIGGER_VALUE_CHANGED;
    action->input = (unsigned)index;
    return 0;
}

static int parse_trigger(struct compiler *c, const char *key, struct action_config *action,
                         struct reason *why)
{
    const struct panel_config *config = c->config;
    const struct {
        const char *first_name;
        size_t count, stride;
        const struct two_ways *ways; /* NULL for the keys */
    } kinds[] = {
        {(const char *)config->keys, KEYS_MAX, sizeof(*config->keys), NULL},
        {(const char *)config->switches, SWITCHES_MAX, sizeof(*config->switches), &switch_ways},
        {(const char *)config->encoders, ENCODERS_MAX, sizeof(*config->encoders), &encoder_ways},
        {(const char *)config->conditions, config->n_conditions, sizeof(*config->conditions),
         &condition_ways},
    };
    _cleanup_free_ char *copy = xstrdup(key);
    char *when = copy, *input = strsep(&when, ".");
    struct nearest nearest = {.word = input};
    int r = -ENOENT;

    if (when && streq(when, "changed"))
        return parse_value_trigger(c, input, action, why);
    /*
     * A knob and its push button may have the same name, so a trigger that does not suit one kind
     * of input is tried on the next.
     */
    for (size_t kind = 0; kind < ELEMENTSOF(kinds); kind++) {
        for (unsigned i = 0; i < kinds[kind].count && r < 0; i++) {
            const char *name = kinds[kind].first_name + i * kinds[kind].stride;

            nearest_consider(&nearest, name);
            action->input = i;
            if (*name && streq(name, input))
                r = kinds[kind].ways ? parse_two_way_trigger(kinds[kind].ways, when, action, why)
                                     : parse_key_trigger(config, when, action, why);
        }
    }
    if (r == -ENOENT && config_find_value(config, input) >= 0)
        return FAIL(why, r, "a value's name must be followed by .changed");
    if (r == -ENOENT && !config->port.readable && !config->port.chip->write_only)
        return FAIL(why, r,
                    "the panel has no key '%.40s', because 'ack = no' disables reading" REMEDY
                    "remove the action or 'ack'",
                    input);
    if (r == -ENOENT)
        return FAIL(why, r, "the panel has no key, switch, encoder or condition '%.40s'%s", input,
                    nearest_hint(&nearest, ""));
    return r;
}

/* Each of these parses what follows the keywords of a verb. */
typedef int verb_parser(struct compiler *c, struct tokens *value, struct action_config *action,
                        struct reason *why);

static int parse_command(struct compiler *c, struct tokens *value, struct action_config *action,
                         struct reason *why)
{
    action->argument = xstrdup(tokens_rest(value));
    return 0;
}

static int parse_page(struct compiler *c, struct tokens *value, struct action_config *action,
                      struct reason *why)
{
    struct nearest nearest = {.word = tokens_rest(value)};

    for (unsigned i = 0; i < c->config->n_pages; i++)
        nearest_consider(&nearest, c->config->pages[i].name);
    if (config_find_page(c->config, nearest.word) < 0)
        return FAIL(why, -ENOENT, "the panel has no page '%.40s'%s", nearest.word,
                    nearest_hint(&nearest, ""));
    action->argument = xstrdup(nearest.word);
    return 0;
}

static int parse_region(struct compiler *c, struct tokens *value, struct action_config *action,
                        struct reason *why)
{
    const char *name = tokens_rest(value);

    if (config_need_region(c->config, name, why) < 0)
        return -ENOENT;
    action->argument = xstrdup(name);
    return 0;
}

static int parse_action_level(struct compiler *c, struct tokens *value,
                              struct action_config *action, struct reason *why)
{
    return parse_brightness(c, tokens_rest(value), &action->level, why);
}

static int parse_timer(struct compiler *c, struct tokens *value, struct action_config *action,
                       struct reason *why)
{
    if (c->config->layout.shape.n_cells == 0)
        return FAIL(why, -EINVAL, "this panel has no digits");
    if (tokens_at_end(value))
        return 0;
    if (parse_timer_duration(tokens_rest(value), &action->timer_us, why) < 0)
        return -EINVAL;
    if (action->verb != ACTION_ADD_TO_TIMER && action->timer_us < 0)
        return FAIL(why, -EINVAL, "only 'timer add' accepts a negative time");
    if ((uint64_t)llabs(action->timer_us) > TIMER_MAX_US)
        return FAIL(why, -ERANGE, "the limit for a timer is " TIMER_MAX_TEXT);
    return 0;
}

static int parse_indicator(struct compiler *c, struct tokens *value, struct action_config *action,
                           struct reason *why)
{
    static const char *const states[] = {"on", "off", "blink", "auto", "toggle"};
    const struct panel_config *config = c->config;
    struct nearest nearest = {.word = tokens_word(value)};
    const char *state = tokens_rest(value);
    bool is_short = strlen(nearest.word) < sizeof(action->target), is_known = false;

    for (unsigned i = 0; i < config->n_indicators && is_short; i++) {
        is_known |= fnmatch(nearest.word, config->indicators[i].name, FNM_CASEFOLD) == 0;
        nearest_consider(&nearest, config->indicators[i].name);
    }
    if (!is_known)
        return FAIL(why, -ENOENT, "the panel has no indicator '%.40s'%s", nearest.word,
                    nearest_hint(&nearest, ""));
    if (parse_choice(state, states, ELEMENTSOF(states), why) < 0)
        return -EINVAL;
    COPY_STRING(action->target, nearest.word);
    action->argument = xstrdup(state);
    return 0;
}

static int parse_value_change(struct compiler *c, struct tokens *value,
                              struct action_config *action, struct reason *why)
{
    int index = compiler_use_value(c, tokens_word(value), why);
    const char *text = tokens_rest(value);

    if (index < 0)
        return index;

    const struct value_config *target = &c->config->values[index];
    if (target->reader != &reader_client)
        return FAIL(why, -EINVAL, "only a value that is defined as 'client' can be changed");
    COPY_STRING(action->target, value_name(target));
    if (action->verb == ACTION_ADD_TO_VALUE)
        return text_is_number(text, &action->amount)
                   ? value_check_amount(target, action->amount, why)
                   : FAIL(why, -EINVAL, "'add' needs a number here, not '%.20s'", text);
    if (value_check_text(target, text, why) < 0)
        return -EINVAL;
    action->argument = xstrdup(text);
    return 0;
}

enum operand {
    OPERAND_NONE,
    OPERAND_OPTIONAL,
    OPERAND_WORDS,
    OPERAND_NUMBER, /* Anything else is more likely a misspelled keyword. */
};

/* The first row that matches is taken. */
static const struct verb {
    const char *keywords, *usage;
    enum operand operand;
    verb_parser *parse;
} verbs[] = {
    [ACTION_RUN] = {"run", "run COMMAND", OPERAND_WORDS, parse_command},
    [ACTION_NEXT_PAGE] = {"page next"},
    [ACTION_NEXT_PAGE_IN] = {"page next in", "page next in REGION", OPERAND_WORDS, parse_region},
    [ACTION_PAGE] = {"page", "page NAME", OPERAND_WORDS, parse_page},
    [ACTION_BRIGHTER] = {"brightness up"},
    [ACTION_DIMMER] = {"brightness down"},
    [ACTION_BRIGHTNESS] = {"brightness", "brightness LEVEL", OPERAND_NUMBER, parse_action_level},
    [ACTION_ON] = {"on"},
    [ACTION_OFF] = {"off"},
    [ACTION_TOGGLE] = {"toggle"},
    [ACTION_START_TIMER] = {"timer", "timer TIME", OPERAND_NUMBER, parse_timer},
    [ACTION_ADD_TO_TIMER] = {"timer add", "timer add TIME", OPERAND_WORDS, parse_timer},
    [ACTION_PAUSE_TIMER] = {"timer pause"},
    [ACTION_RESUME_TIMER] = {"timer resume"},
    [ACTION_TOGGLE_TIMER] = {"timer toggle", "timer toggle [TIME]", OPERAND_OPTIONAL, parse_timer},
    [ACTION_INDICATOR] = {"indicator", "indicator NAME STATE", OPERAND_WORDS, parse_indicator},
    [ACTION_SET_VALUE] = {"set", "set NAME TEXT", OPERAND_WORDS, parse_value_change},
    [ACTION_ADD_TO_VALUE] = {"add", "add NAME N", OPERAND_WORDS, parse_value_change},
    [ACTION_CLEAR] = {"clear"},
};

static bool is_at_verb(const struct tokens *value, const struct verb *verb)
{
    struct tokens ahead = *value;

    if (!tokens_accept(&ahead, verb->keywords))
        return false;
    if (tokens_at_end(&ahead))
        return verb->operand == OPERAND_NONE || verb->operand == OPERAND_OPTIONAL;
    if (verb->operand == OPERAND_NUMBER)
        return strchr("0123456789.+-", *tokens_word(&ahead));
    return verb->operand != OPERAND_NONE;
}

static int parse_verb(struct compiler *c, struct tokens *value, struct action_config *action,
                      struct reason *why)
{
    const char *usages[ELEMENTSOF(verbs)];

    for (size_t i = 0; i < ELEMENTSOF(verbs); i++) {
        if (is_at_verb(value, &verbs[i])) {
            tokens_accept(value, verbs[i].keywords);
            action->verb = (enum action_verb)i;
            return verbs[i].parse ? verbs[i].parse(c, value, action, why) : 0;
        }
        usages[i] = verbs[i].usage ?: verbs[i].keywords;
    }
    if (parse_choice(value->text, usages, ELEMENTSOF(usages), why) < 0)
        return -EINVAL;
    return FAIL(why, -EINVAL, "replace the words in capitals with your own");
}

int set_action(struct compiler *c, const char *name, struct tokens *value, struct reason *why)
{
    struct panel_config *config = c->config;
    struct action_config action = {0};

    if (strlen(name) >= ACTION_NAME_SIZE)
        return FAIL(why, -E2BIG, "the setting is too long");
    if (parse_trigger(c, name, &action, why) < 0)
        return -EINVAL;
    for (unsigned i = 0; i < config->n_actions; i++) {
        const struct action_config *other = &config->actions[i];

        if (other->trigger == action.trigger && other->input == action.input &&
            other->hold_us == action.hold_us)
            return FAIL(why, -EINVAL, "action.%s is already defined for the same duration",
                        other->setting);
        if (other->input == action.input && other->hold_us + action.hold_us == 0 &&
            (BIT(other->trigger) | BIT(action.trigger)) ==
                (BIT(TRIGGER_HOLD) | BIT(TRIGGER_REPEAT)))
            return FAIL(why, -EINVAL,
                        "action.%s runs on the same key press" REMEDY "remove one of them",
                        other->setting);
    }
    if (parse_verb(c, value, &action, why) < 0)
        return -EINVAL;
    COPY_STRING(action.setting, name);
    *APPEND(config->actions, config->n_actions) = action;
    return 0;
}
