// SPDX-License-Identifier: MIT
/*
 * A counter on the keys "up" and "down", in the caller's own event loop.
 *
 *   cc counter.c $(pkg-config --cflags --libs libledpanel) -o counter
 */
#include <errno.h>
#include <poll.h>
#include <stdio.h>
#include <string.h>

#include <ledpanel.h>

static int take_steps(struct ledpanel *panel, int *count)
{
    const struct ledpanel_event *event;
    int r;

    while ((r = ledpanel_next_event(panel, &event, 0)) > 0)
        if (strcmp(event->action, "press") == 0 || strcmp(event->action, "repeat") == 0)
            *count += (strcmp(event->name, "up") == 0) - (strcmp(event->name, "down") == 0);
    return r;
}

static int run(struct ledpanel *panel, const struct ledpanel_options *options)
{
    struct pollfd events = {.fd = ledpanel_get_fd(panel), .events = POLLIN};
    int count = 0, r = events.fd < 0 ? events.fd : ledpanel_subscribe(panel, LEDPANEL_WANT_INPUT);

    while (r >= 0) {
        /* An offline panel shows the number when it is online again. */
        r = ledpanel_show_number(panel, count, options);
        if (r < 0 && r != -EHOSTDOWN && r != -EMSGSIZE)
            break;
        poll(&events, 1, -1);
        r = take_steps(panel, &count);
    }
    return r;
}

int main(int argc, char **argv)
{
    bool user = argc > 1 && strcmp(argv[1], "--user") == 0;
    struct ledpanel *panel = ledpanel_new(user ? LEDPANEL_BUS_USER : LEDPANEL_BUS_SYSTEM, NULL);
    struct ledpanel_options *options = ledpanel_options_new();

    /* A bound layer is removed when this program exits, even after a crash. */
    if (panel && ledpanel_options_set_string(options, "layer", "counter") == 0 &&
        ledpanel_options_set_flag(options, "bound", true) == 0)
        run(panel, options);

    fprintf(stderr, "counter: %s\n", ledpanel_error(panel));
    ledpanel_options_free(options);
    ledpanel_free(panel);
    return 1;
}
