// SPDX-License-Identifier: MIT
#include "show/show.h"

#include <inttypes.h>
#include <sys/random.h>

#include "common/time.h"

void follow_make_id(char id[NAME_SIZE])
{
    uint32_t random = (uint32_t)getpid();

    /*
     * Randomness may be unavailable early in a boot. The process ID and the time are then
     * sufficient.
     */
    (void)!getrandom(&random, sizeof(random), GRND_NONBLOCK);
    snprintf(id, NAME_SIZE, "%" PRIx32 "-%" PRIx64, random, now_ns(CLOCK_BOOTTIME));
}

int follow_start(struct command *command)
{
    _cleanup_(ledpanel_info_freep) struct ledpanel_info *info = NULL;

    /* The layer stays on its panel, even if a reload makes another one the default. */
    if (report(command->panel, ledpanel_get_info(command->panel, &info)))
        return EXIT_FAILURE;
    ledpanel_free(command->panel);
    command->panel = open_panel(command, info->name);
    return report(command->panel, ledpanel_subscribe(command->panel, LEDPANEL_WANT_CHANGES));
}

int follow_await_end(const struct command *command, const char *id)
{
    struct ledpanel *panel = command->panel;
    const struct ledpanel_event *event;

    for (;;) {
        int r = ledpanel_get_layer_state(panel, id);

        if (r > 0 && r & LEDPANEL_LAYER_ENDED)
            return EXIT_SUCCESS;
        if (r == 0 && streq(command->verb, "notify"))
            return print_error(EXIT_FAILURE, "the notification was dismissed before it finished");
        if (r == 0)
            return print_error(EXIT_FAILURE,
                               "the layer '%s' was replaced or removed before it finished",
                               layer_of(command));
        /* A restarted daemon keeps its layers, and an event announces its return. */
        if (r > 0 || daemon_is_unavailable(r))
            r = ledpanel_next_event(panel, &event, -1);
        if (r < 0)
            return report(panel, r);
    }
}

int follow_await_removal(const struct command *command, const char *id)
{
    const struct ledpanel_event *event;
    int r;

    while ((r = ledpanel_get_layer_state(command->panel, id)) > 0 && r & LEDPANEL_LAYER_PRESENT &&
           (r = ledpanel_next_event(command->panel, &event, -1)) >= 0)
        ;
    if (r < 0 || option(command, "for") || (shows_once(command) && r & LEDPANEL_LAYER_ENDED))
        return report(command->panel, r);
    return print_error(EXIT_FAILURE, "the layer '%s' was removed", layer_of(command));
}
