// SPDX-License-Identifier: MIT
/* Subscribing, and waiting for events. */
#include <poll.h>

#include "private.h"

/* The grab is recorded only once it is held, so that a refused one is not requested again. */
static int grab(struct ledpanel *panel)
{
    int r = call(panel, NULL, INPUT_INTERFACE, "Grab", "");

    if (r >= 0)
        panel->connection.wanted |= LEDPANEL_WANT_GRAB;
    return r;
}

int ledpanel_ungrab(struct ledpanel *panel)
{
    panel->connection.wanted &= ~(unsigned)LEDPANEL_WANT_GRAB;
    return call(panel, NULL, INPUT_INTERFACE, "Ungrab", "");
}

int ledpanel_subscribe(struct ledpanel *panel, unsigned interests)
{
    struct connection *connection = &panel->connection;
    bool wants_grab = interests & LEDPANEL_WANT_GRAB;

    if (wants_grab)
        interests = (interests & ~(unsigned)LEDPANEL_WANT_GRAB) | LEDPANEL_WANT_INPUT;
    /*
     * A subscriber's queries do not start the daemon, so the subscription is recorded before the
     * first query.
     */
    if (interests & LEDPANEL_WANT_NO_START && !connection->wanted)
        connection_subscribe(connection, interests, panel->name ?: "_default");

    /*
     * Signals come from the panel's own path, so the panel's name is queried. That also confirms
     * access. The loop queries once more after subscribing: the reply proves that the bus has
     * installed the matches, and that no reload has renamed the panel in between.
     */
    for (bool is_new = true; is_new;) {
        _cleanup_message_ sd_bus_message *reply = NULL;
        const char *name = "";
        int r = call(panel, &reply, PROPERTIES_INTERFACE, "Get", "ss", PANEL_INTERFACE, "Name");

        if (r == -ECONNREFUSED && interests & LEDPANEL_WANT_NO_START) {
            connection->wanted |= wants_grab ? LEDPANEL_WANT_GRAB : 0;
            return 0;
        }
        if (r < 0)
            return r;
        sd_bus_message_read(reply, "v", "s", &name);
        is_new = connection_subscribe(connection, interests, name);
    }

    int r = interests & LEDPANEL_WANT_FRAMES ? call(panel, NULL, PANEL_INTERFACE, "Watch", "") : 0;
    return r == 0 && wants_grab ? grab(panel) : r;
}

int ledpanel_get_fd(struct ledpanel *panel)
{
    int fd = connection_get_fd(&panel->connection);

    return fd < 0 ? fail(panel, fd, "cannot create a file descriptor: %s", strerror(-fd)) : fd;
}

int ledpanel_next_event(struct ledpanel *panel, const struct ledpanel_event **ret, int timeout_ms)
{
    uint64_t deadline_us = now_us(CLOCK_MONOTONIC) + (uint64_t)MAX(timeout_ms, 0) * USEC_PER_MSEC;

    if (!panel->connection.wanted)
        return fail(panel, -EINVAL, "no events are subscribed; call ledpanel_subscribe() first");

    struct pollfd ready = {.fd = ledpanel_get_fd(panel), .events = POLLIN};
    while (ready.fd >= 0) {
        int r = connection_next_event(&panel->connection, ret);
        uint64_t now = now_us(CLOCK_MONOTONIC);

        if (r == -EBUSY)
            return fail(panel, r, "the grab was lost, because another client has grabbed the keys");
        if (r < 0)
            return fail_denied(panel);
        if (r > 0 || (timeout_ms >= 0 && now >= deadline_us))
            return r;
        if (poll(&ready, 1, timeout_ms < 0 ? -1 : (int)howmany(deadline_us - now, 1000)) < 0) {
            r = -errno;
            return fail(panel, r, "waiting for an event failed: %s", strerror(-r));
        }
    }
    return ready.fd;
}
