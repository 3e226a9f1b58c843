// SPDX-License-Identifier: MIT
#include <inttypes.h>

#include "verbs.h"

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

int verb_keys(struct command *command)
{
    _cleanup_(ledpanel_info_freep) struct ledpanel_info *info = NULL;
    const char *count = command->options[OPTION_COUNT];
    long long wanted = 0, n_presses = 0;

    if (count && parse_integer("--count", count, 1, INT32_MAX, &wanted))
        return EXIT_USAGE;

    if (report(command->panel, ledpanel_get_info(command->panel, &info)) ||
        report(command->panel, ledpanel_subscribe(command->panel, LEDPANEL_WANT_INPUT)))
        return EXIT_FAILURE;
    if (info->keys.count + info->switches.count + info->encoders.count == 0)
        return complain(EXIT_FAILURE,
                        "panel '%s' has no keys; name them with key.NAME in its configuration, or "
                        "add 'keys = all'",
                        info->name);

    while (!count || n_presses < wanted) {
        const struct ledpanel_event *event;

        if (report(command->panel, ledpanel_next_event(command->panel, &event, -1)))
            return EXIT_FAILURE;
        n_presses += streq(event->action, "press");
        /* A script that waits for a key has no use for the end of the one before. */
        if (event->type > LEDPANEL_EVENT_TURN || (count && n_presses == 0))
            continue;
        print_event(event, command->options[OPTION_JSON]);
        if (fflush(stdout) != 0)
            return EXIT_FAILURE;
    }
    return EXIT_SUCCESS;
}
