// SPDX-License-Identifier: MIT
#include "control/follow.h"

#include <inttypes.h>
#include <sys/random.h>

#include "common/time.h"

const char *layer_of(const struct command *command)
{
    const char *layer = command->options[OPTION_LAYER];

    return layer && *layer ? layer : command->options[OPTION_FOR] ? "notice" : "default";
}

int follower_start(struct follower *follower, struct command *command,
                   struct ledpanel_options *options)
{
    _cleanup_(ledpanel_info_freep) struct ledpanel_info *info = NULL;
    uint32_t random = (uint32_t)getpid();

    /* Early in a boot there may be no randomness, and then the process and the time suffice. */
    (void)!getrandom(&random, sizeof(random), GRND_NONBLOCK);
    follower->command = command;
    snprintf(follower->id, sizeof(follower->id), "%" PRIx32 "-%" PRIx64, random,
             now_ns(CLOCK_BOOTTIME));
    ledpanel_options_set_string(options, "id", follower->id);

    /* The layer stays on its panel, even if a reload makes another one the default. */
    if (report(command->panel, ledpanel_get_info(command->panel, &info)))
        return EXIT_FAILURE;
    ledpanel_free(command->panel);
    command->panel = open_panel(command, info->name);
    return report(command->panel, ledpanel_subscribe(command->panel, LEDPANEL_WANT_CHANGES));
}

int follower_await_end(const struct follower *follower)
{
    struct ledpanel *panel = follower->command->panel;
    const struct ledpanel_event *event;

    for (;;) {
        int r = ledpanel_get_layer_state(panel, follower->id);

        if (r > 0 && r & LEDPANEL_LAYER_ENDED)
            return EXIT_SUCCESS;
        if (r == 0)
            return complain(EXIT_FAILURE, "the layer '%s' was replaced or removed before its end",
                            layer_of(follower->command));
        /* A daemon that restarts keeps its layers, and the event of its return comes by itself. */
        if (r > 0 || daemon_is_away(r))
            r = ledpanel_next_event(panel, &event, -1);
        if (r < 0)
            return report(panel, r);
    }
}

int follower_await_removal(const struct follower *follower)
{
    const struct command *command = follower->command;
    const struct ledpanel_event *event;
    int r;

    while ((r = ledpanel_get_layer_state(command->panel, follower->id)) > 0 &&
           r & LEDPANEL_LAYER_PRESENT && (r = ledpanel_next_event(command->panel, &event, -1)) >= 0)
        ;
    if (r < 0 || command->options[OPTION_FOR])
        return report(command->panel, r);
    return complain(EXIT_FAILURE, "the layer '%s' is gone", layer_of(command));
}
