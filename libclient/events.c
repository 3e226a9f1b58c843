// SPDX-License-Identifier: MIT
/* Signals as events, and the descriptor that announces them. */
#include <stdio.h>
#include <sys/epoll.h>
#include <sys/eventfd.h>
#include <time.h>
#include <unistd.h>

#include "private.h"

#define WANT_ANY_CHANGE (LEDPANEL_WANT_CHANGES | LEDPANEL_WANT_FRAMES)
#define OWNER_MATCH \
    "type='signal',sender='org.freedesktop.DBus',member='NameOwnerChanged',arg0='" BUS_NAME "'"

static uint64_t now_us(void)
{
    struct timespec now;

    clock_gettime(CLOCK_MONOTONIC, &now);
    return (uint64_t)now.tv_sec * 1000000 + (uint64_t)now.tv_nsec / 1000;
}

static int poll_for(struct ledpanel *panel, int fd)
{
    return epoll_ctl(panel->poll_fd, EPOLL_CTL_ADD, fd, &(struct epoll_event){.events = EPOLLIN});
}

void events_connected(struct ledpanel *panel)
{
    panel->subscribed = 0;
    if (panel->poll_fd >= 0 && panel->bus)
        poll_for(panel, sd_bus_get_fd(panel->bus));
    events_note_backlog(panel);
}

/* A call reads the signals that come before its answer, and the socket no longer tells of them. */
void events_note_backlog(struct ledpanel *panel)
{
    uint64_t n_queued = 0;

    if (panel->backlog_fd < 0 || !panel->wanted)
        return;
    if (panel->bus)
        sd_bus_get_n_queued_read(panel->bus, &n_queued);
    if (n_queued > 0 || panel->daemon_left || !panel->subscribed)
        eventfd_write(panel->backlog_fd, 1);
}

int ledpanel_get_fd(struct ledpanel *panel)
{
    if (panel->poll_fd >= 0)
        return panel->poll_fd;
    if (panel->backlog_fd < 0)
        panel->backlog_fd = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
    if (panel->backlog_fd >= 0)
        panel->poll_fd = epoll_create1(EPOLL_CLOEXEC);
    if (panel->poll_fd < 0 || poll_for(panel, panel->backlog_fd) < 0)
        return fail(panel, -errno, "cannot make a descriptor: %m");
    if (panel->bus && sd_bus_is_open(panel->bus) > 0)
        poll_for(panel, sd_bus_get_fd(panel->bus));
    events_note_backlog(panel);
    return panel->poll_fd;
}

static int on_signal(sd_bus_message *message, void *userdata, sd_bus_error *error)
{
    struct ledpanel *panel = userdata;

    /* The daemon only broadcasts. Any user could address a forged key to this connection. */
    if (!panel->signal && !sd_bus_message_get_destination(message))
        panel->signal = sd_bus_message_ref(message);
    return 0;
}

static int match(struct ledpanel *panel, const char *path, const char *interface)
{
    return sd_bus_match_signal(panel->bus, NULL, BUS_NAME, path, interface, NULL, on_signal, panel);
}

static int add_matches(struct ledpanel *panel, const char *name, unsigned added)
{
    char path[PATH_SIZE];
    int r = 0;

    path_of(name, path);
    if (!panel->subscribed)
        r = sd_bus_add_match(panel->bus, NULL, OWNER_MATCH, on_signal, panel);
    if (r >= 0 && added & LEDPANEL_WANT_INPUT)
        r = match(panel, path, INPUT_INTERFACE);
    if (r >= 0 && added & LEDPANEL_WANT_TIMERS)
        r = match(panel, path, PANEL_INTERFACE);
    if (r >= 0 && added & WANT_ANY_CHANGE && !(panel->subscribed & WANT_ANY_CHANGE)) {
        r = match(panel, path, PROPERTIES_INTERFACE);
        if (r >= 0)
            r = match(panel, MANAGER_PATH, "org.freedesktop.DBus.ObjectManager");
    }
    events_note_backlog(panel);
    return r < 0 ? fail(panel, r, "cannot subscribe: %s", strerror(-r)) : 0;
}

int ledpanel_subscribe(struct ledpanel *panel, unsigned interests)
{
    _cleanup_message_ sd_bus_message *reply = NULL;
    const char *name = "";

    /* Signals carry the panel's real name. Asking for it also shows that we may have them. */
    int r = call(panel, &reply, PROPERTIES_INTERFACE, "Get", "ss", PANEL_INTERFACE, "Name");
    if (r < 0)
        return r;
    sd_bus_message_read(reply, "v", "s", &name);

    panel->wanted |= interests;
    r = add_matches(panel, name, panel->wanted & ~panel->subscribed);
    if (r < 0)
        return r;
    panel->subscribed = panel->wanted;
    return panel->wanted & LEDPANEL_WANT_FRAMES ? call(panel, NULL, PANEL_INTERFACE, "Watch", "")
                                                : 0;
}

static void track_key(struct ledpanel *panel, const struct ledpanel_event *key)
{
    for (unsigned i = 0; i < panel->n_held && equal(key->action, "release"); i++)
        if (equal(panel->held[i], key->name))
            memmove(panel->held[i], panel->held[--panel->n_held], sizeof(panel->held[i]));
    if (equal(key->action, "press") && panel->n_held < HELD_KEYS_MAX)
        snprintf(panel->held[panel->n_held++], sizeof(panel->held[0]), "%s", key->name);
}

static void track_owner(struct ledpanel *panel)
{
    const char *name, *before = "", *after = "";

    sd_bus_message_read(panel->signal, "sss", &name, &before, &after);
    panel->daemon_left |= *before != '\0';
    if (*after && panel->wanted & LEDPANEL_WANT_FRAMES)
        call(panel, NULL, PANEL_INTERFACE, "Watch", "");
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
        if (equal(member, "NameOwnerChanged"))
            track_owner(panel);
        event->type = LEDPANEL_EVENT_CHANGED;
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
    eventfd_t count;

    if (panel->backlog_fd >= 0)
        eventfd_read(panel->backlog_fd, &count);
    for (;;) {
        panel->signal = sd_bus_message_unref(panel->signal);
        panel->event = (struct ledpanel_event){.name = "", .action = ""};
        if (release_held_key(panel))
            return 1;
        if (sd_bus_is_open(panel->bus) <= 0 || !panel->subscribed) {
            int r = ledpanel_subscribe(panel, 0);

            if (r < 0)
                return r;
        }

        int r = sd_bus_process(panel->bus, NULL);
        if (r < 0 || sd_bus_is_open(panel->bus) <= 0)
            panel->daemon_left = true;
        else if (r == 0)
            return 0;
        else if (panel->signal && decode(panel, &panel->event))
            return 1;
        if (r < 0)
            sd_bus_close(panel->bus);
    }
}

int ledpanel_next_event(struct ledpanel *panel, const struct ledpanel_event **ret, int timeout_ms)
{
    uint64_t deadline_us = now_us() + (uint64_t)(timeout_ms < 0 ? 0 : timeout_ms) * 1000;

    if (!panel->wanted)
        return fail(panel, -EINVAL, "no events were asked for; call ledpanel_subscribe() first");
    for (;;) {
        int r = take_event(panel);
        uint64_t now = now_us();

        if (r > 0) {
            events_note_backlog(panel);
            *ret = &panel->event;
        }
        if (r != 0 || (timeout_ms >= 0 && now >= deadline_us))
            return r;
        r = sd_bus_wait(panel->bus, timeout_ms < 0 ? UINT64_MAX : deadline_us - now);
        if (r < 0)
            return fail(panel, r, "the wait for an event ended: %s", strerror(-r));
    }
}
