// SPDX-License-Identifier: MIT
#include <inttypes.h>

#include "base/verbs.h"
#include "common/nearest.h"

static void print_event(const struct ledpanel_event *event, bool json)
{
    static const char *const types[] = {
        [LEDPANEL_EVENT_KEY] = "key",
        [LEDPANEL_EVENT_SWITCH] = "switch",
        [LEDPANEL_EVENT_TURN] = "encoder",
    };
    bool is_turn = event->type == LEDPANEL_EVENT_TURN;

    if (json) {
        printf("{\"type\":\"%s\",\"name\":", types[event->type]);
        print_json_string(event->name);
        fputs(",\"action\":", stdout);
        print_json_string(event->action);
        if (is_turn)
            printf(",\"detents\":%d", event->value);
        printf(",\"usec\":%" PRIu64 "}", event->usec);
    } else {
        print_clean("%s %s", event->name, event->action);
        if (is_turn)
            printf(" %+d", event->value);
    }
    putchar('\n');
}

struct filter {
    const char *name, *action; /* NULL for any */
    const char *counted;       /* the action that --count counts; NULL for any */
};

static int make_filter(const struct command *command, const struct ledpanel_info *info,
                       struct filter *ret)
{
    const struct {
        const struct ledpanel_items *list;
        const char *actions[4];
        size_t n_actions;
    } kinds[] = {
        {&info->keys, {"press", "release", "long", "repeat"}, 4},
        {&info->switches, {"on", "off"}, 2},
        {&info->encoders, {"turn"}, 1},
        {&info->conditions, {"on", "off"}, 2},
    };
    _cleanup_free_ char *known = NULL;
    struct nearest nearest = {.word = command->words[0]};
    struct reason why;

    for (size_t i = 0; i < ELEMENTSOF(kinds); i++) {
        for (size_t j = 0; j < kinds[i].list->count; j++) {
            const char *name = kinds[i].list->items[j].name;

            append_string(&known, ", ", "%s", name);
            nearest_consider(&nearest, name);
            if (!strcaseeq(name, command->words[0]))
                continue;
            *ret = (struct filter){name, NULL, kinds[i].list == &info->keys ? "press" : NULL};
            if (command->n_words == 1)
                return EXIT_SUCCESS;
            ret->action = ret->counted = command->words[1];
            return parse_choice(ret->action, kinds[i].actions, kinds[i].n_actions, &why) < 0
                       ? print_error(EXIT_USAGE, "%s", why.text)
                       : EXIT_SUCCESS;
        }
    }
    return print_error(EXIT_FAILURE, "panel '%s' has no input '%s'%s; it has %s", info->name,
                       command->words[0], nearest_hint(&nearest, ""), known);
}

static bool matches(const char *wanted, const char *text)
{
    return !wanted || strcaseeq(wanted, text);
}

int verb_keys(struct command *command)
{
    _cleanup_(ledpanel_info_freep) struct ledpanel_info *info = NULL;
    const char *count = option(command, "count");
    struct filter filter = {.counted = "press"};
    long long wanted = 0, n_counted = 0;

    if (count && parse_integer("--count", count, 1, INT32_MAX, &wanted))
        return EXIT_USAGE;

    if (report(command->panel, ledpanel_get_info(command->panel, &info)) ||
        report(command->panel, ledpanel_subscribe(command->panel, LEDPANEL_WANT_INPUT)))
        return EXIT_FAILURE;
    if (info->keys.count + info->switches.count + info->encoders.count + info->conditions.count ==
        0)
        return print_error(
            EXIT_FAILURE,
            "panel '%s' has no keys; define them with key.NAME or 'keys = all' in its "
            "configuration; the chip's own keys do not work with 'ack = no'",
            info->name);

    int status = command->n_words > 0 ? make_filter(command, info, &filter) : EXIT_SUCCESS;
    if (status == EXIT_SUCCESS && option(command, "grab"))
        status = report(command->panel, ledpanel_subscribe(command->panel, LEDPANEL_WANT_GRAB));
    while (status == EXIT_SUCCESS && (!count || n_counted < wanted)) {
        const struct ledpanel_event *event;

        if (report(command->panel, ledpanel_next_event(command->panel, &event, -1)))
            return EXIT_FAILURE;
        if (event->type > LEDPANEL_EVENT_TURN || !matches(filter.name, event->name) ||
            !matches(filter.action, event->action))
            continue;
        n_counted += matches(filter.counted, event->action);
        /*
         * With --count, output starts at the first press. The release of a key that was already
         * down is skipped.
         */
        if (count && n_counted == 0)
            continue;
        print_event(event, option(command, "json"));
        if (fflush(stdout) != 0)
            return EXIT_FAILURE;
    }
    return status;
}
