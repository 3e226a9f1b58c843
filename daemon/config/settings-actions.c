// SPDX-License-Identifier: MIT
/* The setting that says what an input does. */
#include <fnmatch.h>

#include "common/alloc.h"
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
    action->trigger = streq(when ?: "", "release")  ? TRIGGER_RELEASE
                      : streq(when ?: "", "repeat") ? TRIGGER_REPEAT
                                                    : TRIGGER_HOLD;
    if (!when || action->trigger != TRIGGER_HOLD)
        return 0;
    if (streq(when, "long")) {
        action->hold_us = config->long_press_us;
        return action->hold_us
                   ? 0
                   : FAIL(why, -EINVAL, "'long-press' is off" REMEDY "give a time instead");
    }
    if (!*when || !strchr("0123456789", *when))
        return FAIL(why, -EINVAL,
                    "after a key's name comes nothing, long, repeat, release or a time such as 3s");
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
    return FAIL(why, -EINVAL, "after %s name comes .%s or .%s", ways->whose, ways->words[0],
                ways->words[1]);
}

static int parse_trigger(const struct panel_config *config, const char *key,
                         struct action_config *action, struct reason *why)
{
    const struct {
        const char *first_name;
        size_t count, stride;
        const struct two_ways *ways; /* NULL for the keys */
    } kinds[] = {
        {(const char *)config->keys, CHIP_KEYS_MAX, sizeof(*config->keys), NULL},
        {(const char *)config->switches, SWITCHES_MAX, sizeof(*config->switches), &switch_ways},
        {(const char *)config->encoders, ENCODERS_MAX, sizeof(*config->encoders), &encoder_ways},
        {(const char *)config->conditions, config->n_conditions, sizeof(*config->conditions),
         &condition_ways},
    };
    _cleanup_free_ char *copy = xstrdup(key);
    char *when = copy, *input = strsep(&when, ".");
    struct nearest nearest = {.word = input};
    int r = -ENOENT;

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
    if (r == -ENOENT && !config->port.readable && !config->port.chip->write_only)
        return FAIL(why, r,
                    "the panel has no key '%.40s', as nothing is read with 'ack = no'" REMEDY
                    "remove one or the other",
                    input);
    if (r == -ENOENT)
        return FAIL(why, r, "the panel has no key, switch, encoder or condition '%.40s'%s", input,
                    nearest_hint(&nearest, ""));
    return r;
}

static int parse_page_verb(const struct panel_config *config, const char *page,
                           struct action_config *action, struct reason *why)
{
    struct nearest nearest = {.word = page};

    for (unsigned i = 0; i < config->n_pages; i++)
        nearest_consider(&nearest, config->pages[i].name);
    action->verb = strcaseeq(page, "next") ? ACTION_NEXT_PAGE : ACTION_PAGE;
    if (action->verb == ACTION_NEXT_PAGE)
        return config_has_turns(config)
                   ? 0
                   : FAIL(why, -EINVAL, "the panel has no pages that take turns");
    if (config_find_page(config, page) < 0)
        return FAIL(why, -ENOENT, "the panel has no page '%.40s'%s", page,
                    nearest_hint(&nearest, ""));
    action->argument = xstrdup(page);
    return 0;
}

static int parse_timer_verb(const struct panel_config *config, const char *words,
                            struct action_config *action, struct reason *why)
{
    const char *more = after_word(words, "add"), *first = after_word(words, "toggle");
    const char *time = more ?: first ?: words;

    action->verb = more ? ACTION_ADD_TO_TIMER : first ? ACTION_TOGGLE_TIMER : ACTION_START_TIMER;
    if (config->layout.shape.n_cells == 0)
        return FAIL(why, -EINVAL, "this panel has no digits");
    if (first && !*first)
        return 0;
    if (parse_timer_duration(time + strspn(time, " "), &action->timer_us, why) < 0)
        return -EINVAL;
    if (!more && action->timer_us < 0)
        return FAIL(why, -EINVAL, "only 'timer add' takes a negative time");
    return (uint64_t)llabs(action->timer_us) > TIMER_MAX_US
               ? FAIL(why, -ERANGE, "a timer goes up to " TIMER_MAX_TEXT)
               : 0;
}

static int parse_indicator_verb(const struct panel_config *config, char *words,
                                struct action_config *action, struct reason *why)
{
    static const char *const states[] = {"on", "off", "blink", "auto", "toggle"};
    struct nearest nearest = {.word = take_word(&words)};
    bool is_known = false;

    for (unsigned i = 0; i < config->n_indicators; i++) {
        is_known |= fnmatch(nearest.word, config->indicators[i].name, FNM_CASEFOLD) == 0;
        nearest_consider(&nearest, config->indicators[i].name);
    }
    if (!is_known || strlen(nearest.word) >= sizeof(action->target))
        return FAIL(why, -ENOENT, "the panel has no indicator '%.40s'%s", nearest.word,
                    nearest_hint(&nearest, ""));
    if (parse_choice(words, states, ELEMENTSOF(states), why) < 0)
        return -EINVAL;
    COPY_STRING(action->target, nearest.word);
    action->argument = xstrdup(words);
    return 0;
}

static int parse_value_verb(struct compiler *c, char *words, struct action_config *action,
                            struct reason *why)
{
    int index = compiler_use_value(c, take_word(&words), why);

    if (index < 0)
        return index;

    const struct value_config *value = &c->config->values[index];
    if (value->reader != &reader_client)
        return FAIL(why, -EINVAL, "only a value that is defined as 'client' can be changed");
    COPY_STRING(action->target, value_name(value));
    if (action->verb == ACTION_ADD_TO_VALUE)
        return text_is_number(words, &action->amount)
                   ? 0
                   : FAIL(why, -EINVAL, "'add' needs a number here, not '%.20s'", words);
    if (value_check_text(value, words, why) < 0)
        return -EINVAL;
    action->argument = xstrdup(words);
    return 0;
}

static int parse_verb(struct compiler *c, const char *value, struct action_config *action,
                      struct reason *why)
{
    static const char *const phrases[] = {
        [ACTION_RUN] = "run COMMAND",
        [ACTION_NEXT_PAGE] = "page next",
        [ACTION_PAGE] = "page NAME",
        [ACTION_BRIGHTER] = "brightness up",
        [ACTION_DIMMER] = "brightness down",
        [ACTION_BRIGHTNESS] = "brightness LEVEL",
        [ACTION_ON] = "on",
        [ACTION_OFF] = "off",
        [ACTION_TOGGLE] = "toggle",
        [ACTION_START_TIMER] = "timer TIME",
        [ACTION_ADD_TO_TIMER] = "timer add TIME",
        [ACTION_PAUSE_TIMER] = "timer pause",
        [ACTION_RESUME_TIMER] = "timer resume",
        [ACTION_TOGGLE_TIMER] = "timer toggle [TIME]",
        [ACTION_INDICATOR] = "indicator NAME STATE",
        [ACTION_SET_VALUE] = "set NAME TEXT",
        [ACTION_ADD_TO_VALUE] = "add NAME N",
        [ACTION_CLEAR] = "clear",
    };
    _cleanup_free_ char *copy = xstrdup(value);
    char *rest = copy, *first = take_word(&rest);
    int verb = parse_choice(value, phrases, ELEMENTSOF(phrases), why);
    bool takes_level = *rest && strchr("0123456789.+-", *rest);

    if (*rest && strcaseeq(first, "run")) {
        action->argument = xstrdup(rest);
        return 0;
    }
    if (*rest && strcaseeq(first, "page"))
        return parse_page_verb(c->config, rest, action, why);
    /* A phrase with capitals only stands for its kind in the message. */
    if (verb >= 0 && !strpbrk(phrases[verb], "ELT")) {
        action->verb = (enum action_verb)verb;
        return 0;
    }
    if (strcaseeq(first, "timer") &&
        (takes_level || after_word(rest, "add") || after_word(rest, "toggle")))
        return parse_timer_verb(c->config, rest, action, why);
    action->verb = strcaseeq(first, "brightness")  ? ACTION_BRIGHTNESS
                   : strcaseeq(first, "indicator") ? ACTION_INDICATOR
                   : strcaseeq(first, "set")       ? ACTION_SET_VALUE
                                                   : ACTION_ADD_TO_VALUE;
    if (takes_level && action->verb == ACTION_BRIGHTNESS)
        return parse_brightness(c, rest, &action->level, why);
    if (*rest && action->verb == ACTION_INDICATOR)
        return parse_indicator_verb(c->config, rest, action, why);
    if (*rest && (action->verb == ACTION_SET_VALUE || strcaseeq(first, "add")))
        return parse_value_verb(c, rest, action, why);
    return verb < 0 ? verb : FAIL(why, -EINVAL, "put your own in place of the words in capitals");
}

int set_action(struct compiler *c, const struct setting *setting, const char *name,
               struct reason *why)
{
    struct panel_config *config = c->config;
    struct action_config action = {0};

    if (strlen(name) >= ACTION_NAME_SIZE)
        return FAIL(why, -E2BIG, "the setting is too long");
    if (parse_trigger(config, name, &action, why) < 0)
        return -EINVAL;
    for (unsigned i = 0; i < config->n_actions; i++) {
        const struct action_config *other = &config->actions[i];

        if (other->trigger == action.trigger && other->input == action.input &&
            other->hold_us == action.hold_us)
            return FAIL(why, -EINVAL, "action.%s is for the same time held", other->setting);
        if (other->input == action.input && other->hold_us + action.hold_us == 0 &&
            (BIT(other->trigger) | BIT(action.trigger)) ==
                (BIT(TRIGGER_HOLD) | BIT(TRIGGER_REPEAT)))
            return FAIL(why, -EINVAL,
                        "action.%s runs at the same press" REMEDY "remove one of them",
                        other->setting);
    }
    if (parse_verb(c, setting->value, &action, why) < 0)
        return -EINVAL;
    COPY_STRING(action.setting, name);
    *APPEND(config->actions, config->n_actions) = action;
    return 0;
}
