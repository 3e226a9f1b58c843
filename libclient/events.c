// SPDX-License-Identifier: MIT
/* Signals as events. */
#include <poll.h>
#include <stdio.h>
#include <sys/param.h>

#include "private.h"

static void track_key(struct ledpanel *panel, const struct ledpanel_event *key)
{
    for (unsigned i = 0; i < panel->n_held && equal(key->action, "release"); i++)
        if (equal(panel->held[i], key->name))
            memmove(panel->held[i], panel->held[--panel->n_held], sizeof(panel->held[i]));
    if (equal(key->action, "press") && panel->n_held < HELD_KEYS_MAX)
        snprintf(panel->held[panel->n_held++], sizeof(panel->held[0]), "%s", key->name);
}

/* After a restart or a reload, the default panel may be another one. */
static void track_daemon(struct ledpanel *panel)
{
    const char *name, *before = "", *after = "";

    if (sd_bus_message_is_signal(panel->signal, NULL, "NameOwnerChanged") > 0)
        sd_bus_message_read(panel->signal, "sss", &name, &before, &after);
    panel->daemon_left |= *before != '\0';
    panel->must_renew |= *after || equal(sd_bus_message_get_path(panel->signal), MANAGER_PATH);
}

/* Returns whether the signal is an event for the caller. */
static bool decode(struct ledpanel *panel, struct ledpanel_event *event)
{
    const char *member = sd_bus_message_get_member(panel->signal);
    sd_bus_message *signal = panel->signal;

    if (equal(member, "Key")) {
        event->type = LEDPANEL_EVENT_KEY;
        sd_bus_message_read(signal, "sst", &event->name, &event->action, &event->usec);
        track_key(panel, event);
    } else if (equal(member, "Switch")) {
        event->type = LEDPANEL_EVENT_SWITCH;
        sd_bus_message_read(signal, "sbt", &event->name, &event->value, &event->usec);
        event->action = event->value ? "on" : "off";
    } else if (equal(member, "Turn")) {
        event->type = LEDPANEL_EVENT_TURN;
        sd_bus_message_read(signal, "sit", &event->name, &event->value, &event->usec);
        event->action = "turn";
    } else if (equal(member, "TimerDone")) {
        event->type = LEDPANEL_EVENT_TIMER_DONE;
        sd_bus_message_read(signal, "s", &event->name);
    } else {
        track_daemon(panel);
        return panel->wanted & WANT_ANY_CHANGE;
    }
    return true;
}

/* A daemon that stops sends the releases itself; one that is killed cannot. */
static bool release_held_key(struct ledpanel *panel)
{
    panel->daemon_left &= panel->n_held > 0;
    if (panel->daemon_left)
        panel->event = (struct ledpanel_event){LEDPANEL_EVENT_KEY, panel->held[--panel->n_held],
                                               "release", 0, now_us()};
    return panel->daemon_left;
}

/* Returns 1 with an event, or 0 once nothing is left to read. */
static int take_event(struct ledpanel *panel)
{
    for (;;) {
        panel->signal = sd_bus_message_unref(panel->signal);
        panel->event = (struct ledpanel_event){LEDPANEL_EVENT_CHANGED, "", "", 0, 0};
        if (release_held_key(panel))
            return 1;

        int r = subscription_renew(panel);
        if (r < 0 || (r > 0 && panel->wanted & WANT_ANY_CHANGE))
            return r;
        if (!panel->bus)
            return 0;

        r = sd_bus_process(panel->bus, NULL);
        if (r < 0 || sd_bus_is_open(panel->bus) <= 0) {
            bool is_news = panel->matched & WANT_ANY_CHANGE;

            disconnect_bus(panel);
            if (is_news)
                return 1;
        } else if (r == 0 || (panel->signal && decode(panel, &panel->event))) {
            return r > 0;
        }
    }
}

int ledpanel_next_event(struct ledpanel *panel, const struct ledpanel_event **ret, int timeout_ms)
{
    uint64_t deadline_us = now_us() + (uint64_t)MAX(timeout_ms, 0) * 1000;

    if (!panel->wanted)
        return fail(panel, -EINVAL, "no events were asked for; call ledpanel_subscribe() first");

    struct pollfd ready = {.fd = ledpanel_get_fd(panel), .events = POLLIN};
    while (ready.fd >= 0) {
        int r = take_event(panel);
        uint64_t now = now_us();

        subscription_set_alarm(panel);
        if (r > 0)
            *ret = &panel->event;
        if (r != 0 || (timeout_ms >= 0 && now >= deadline_us))
            return r;
        if (poll(&ready, 1, timeout_ms < 0 ? -1 : (int)howmany(deadline_us - now, 1000)) < 0)
            return fail(panel, -errno, "the wait for an event ended: %m");
    }
    return ready.fd;
}
