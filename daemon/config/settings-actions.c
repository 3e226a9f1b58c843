// SPDX-License-Identifier: MIT
/* The setting that says what an input does. */
#include "common/alloc.h"
#include "common/nearest.h"
#include "config/compiler.h"

/* Reads the part of the setting after an input's name. `when` is NULL if there is none. */
typedef int trigger_parser(const struct panel_config *config, const char *when,
                           struct action_config *action, struct reason *why);

static int parse_key_trigger(const struct panel_config *config, const char *when,
                             struct action_config *action, struct reason *why)
{
    action->trigger = when && streq(when, "release") ? TRIGGER_RELEASE : TRIGGER_HOLD;
    if (!when || action->trigger == TRIGGER_RELEASE)
        return 0;
    if (streq(when, "long")) {
        action->hold_us = config->long_press_us;
        return action->hold_us
                   ? 0
                   : FAIL(why, -EINVAL, "'long-press' is off" REMEDY "give a time instead");
    }
    if (!*when || !strchr("0123456789", *when))
        return FAIL(why, -EINVAL,
                    "after a key's name comes nothing, long, release or a time such as 3s");
    return parse_time_between(when, "10ms", "1h", &action->hold_us, why);
}

static int parse_switch_trigger(const struct panel_config *config, const char *when,
                                struct action_config *action, struct reason *why)
{
    action->trigger = streq(when ?: "", "on") ? TRIGGER_SWITCH_ON : TRIGGER_SWITCH_OFF;
    return action->trigger == TRIGGER_SWITCH_ON || streq(when ?: "", "off")
               ? 0
               : FAIL(why, -EINVAL, "after a switch's name comes .on or .off");
}

static int parse_encoder_trigger(const struct panel_config *config, const char *when,
                                 struct action_config *action, struct reason *why)
{
    action->trigger = streq(when ?: "", "up") ? TRIGGER_TURN_UP : TRIGGER_TURN_DOWN;
    return action->trigger == TRIGGER_TURN_UP || streq(when ?: "", "down")
               ? 0
               : FAIL(why, -EINVAL, "after an encoder's name comes .up or .down");
}

static int parse_trigger(const struct panel_config *config, const char *key,
                         struct action_config *action, struct reason *why)
{
    const struct {
        const char *first_name;
        size_t count, stride;
        trigger_parser *parse;
    } kinds[] = {
        {(const char *)config->keys, CHIP_KEYS_MAX, sizeof(*config->keys), parse_key_trigger},
        {(const char *)config->switches, SWITCHES_MAX, sizeof(*config->switches),
         parse_switch_trigger},
        {(const char *)config->encoders, ENCODERS_MAX, sizeof(*config->encoders),
         parse_encoder_trigger},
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
                r = kinds[kind].parse(config, when, action, why);
        }
    }
    if (r == -ENOENT && !config->port.readable && !config->port.chip->write_only)
        return FAIL(why, r,
                    "the panel has no key '%.40s', as nothing is read with 'ack = no'" REMEDY
                    "remove one or the other",
                    input);
    if (r == -ENOENT)
        return FAIL(why, r, "the panel has no key, switch or encoder '%.40s'%s", input,
                    nearest_hint(&nearest, ""));
    return r;
}

static int parse_page_verb(const struct panel_config *config, const char *page,
                           struct action_config *action, struct reason *why)
{
    struct nearest nearest = {.word = page};
    bool has_turns = false;

    for (unsigned i = 0; i < config->n_pages; i++) {
        nearest_consider(&nearest, config->pages[i].name);
        has_turns |= config->pages[i].turn == PAGE_IN_TURN;
    }
    action->verb = strcaseeq(page, "next") ? ACTION_NEXT_PAGE : ACTION_PAGE;
    if (action->verb == ACTION_NEXT_PAGE)
        return has_turns ? 0 : FAIL(why, -EINVAL, "the panel has no pages that take turns");
    if (config_find_page(config, page) < 0)
        return FAIL(why, -ENOENT, "the panel has no page '%.40s'%s", page,
                    nearest_hint(&nearest, ""));
    action->argument = xstrdup(page);
    return 0;
}

static int parse_verb(const struct panel_config *config, const char *value,
                      struct action_config *action, struct reason *why)
{
    static const char *const phrases[] = {
        [ACTION_RUN] = "run COMMAND",
        [ACTION_NEXT_PAGE] = "page next",
        [ACTION_PAGE] = "page NAME",
        [ACTION_BRIGHTER] = "brightness up",
        [ACTION_DIMMER] = "brightness down",
        [ACTION_TOGGLE] = "toggle",
        [ACTION_ADD_TO_TIMER] = "timer add TIME",
        [ACTION_PAUSE_TIMER] = "timer pause",
        [ACTION_RESUME_TIMER] = "timer resume",
        [ACTION_CLEAR] = "clear",
    };
    const char *command = after_word(value, "run"), *page = after_word(value, "page");
    const char *time = after_word(value, "timer add");

    if (command && *command) {
        action->argument = xstrdup(command + strspn(command, " "));
        return 0;
    }
    if (page && *page)
        return parse_page_verb(config, page, action, why);

    int verb = time ? ACTION_ADD_TO_TIMER : parse_choice(value, phrases, ELEMENTSOF(phrases), why);
    if (verb < 0)
        return verb;
    action->verb = (enum action_verb)verb;
    if (time && config->layout.shape.n_cells == 0)
        return FAIL(why, -EINVAL, "this panel has no digits");
    if (time && parse_timer_duration(time + strspn(time, " "), &action->timer_us, why) < 0)
        return -EINVAL;
    return (uint64_t)llabs(action->timer_us) > TIMER_MAX_US
               ? FAIL(why, -ERANGE, "a timer goes up to " TIMER_MAX_TEXT)
               : 0;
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
    }
    if (parse_verb(config, setting->value, &action, why) < 0)
        return -EINVAL;
    COPY_STRING(action.setting, name);
    *APPEND(config->actions, config->n_actions) = action;
    return 0;
}
