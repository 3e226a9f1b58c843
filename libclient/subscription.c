// SPDX-License-Identifier: MIT
/* The matches for a panel's signals, kept up through restarts, and the descriptor for events. */
#include <stdio.h>
#include <sys/epoll.h>
#include <sys/timerfd.h>

#include "private.h"

#define RETRY_US 250000
#define OWNER_MATCH \
    "type='signal',sender='org.freedesktop.DBus',member='NameOwnerChanged',arg0='" BUS_NAME "'"

static int poll_for(struct ledpanel *panel, int fd)
{
    return epoll_ctl(panel->poll_fd, EPOLL_CTL_ADD, fd, &(struct epoll_event){.events = EPOLLIN});
}

static void drop_matches(sd_bus_slot **slots)
{
    for (unsigned i = 0; i < MATCHES_MAX; i++)
        slots[i] = sd_bus_slot_unref(slots[i]);
}

void subscription_forget(struct ledpanel *panel)
{
    drop_matches(panel->matches);
    panel->matched = 0;
    panel->must_renew = panel->wanted != 0;
}

void subscription_connected(struct ledpanel *panel)
{
    if (panel->poll_fd >= 0)
        poll_for(panel, sd_bus_get_fd(panel->bus));
}

/* A call reads the signals that come before its answer, and the socket no longer tells of them. */
void subscription_set_alarm(struct ledpanel *panel)
{
    uint64_t n_queued = 0, when_us = 0;

    if (panel->alarm_fd < 0)
        return;
    if (panel->bus && panel->wanted)
        sd_bus_get_n_queued_read(panel->bus, &n_queued);
    if (n_queued > 0 || panel->daemon_left)
        when_us = 1;
    else if (panel->must_renew)
        when_us = panel->renew_us + 1;

    struct itimerspec alarm = {
        .it_value = {(time_t)(when_us / 1000000), (long)(when_us % 1000000 * 1000)}};
    timerfd_settime(panel->alarm_fd, TFD_TIMER_ABSTIME, &alarm, NULL);
}

int ledpanel_get_fd(struct ledpanel *panel)
{
    if (panel->poll_fd >= 0)
        return panel->poll_fd;

    if (panel->alarm_fd < 0)
        panel->alarm_fd = timerfd_create(CLOCK_MONOTONIC, TFD_CLOEXEC | TFD_NONBLOCK);
    if (panel->alarm_fd >= 0)
        panel->poll_fd = epoll_create1(EPOLL_CLOEXEC);
    if (panel->poll_fd < 0 || poll_for(panel, panel->alarm_fd) < 0)
        return fail(panel, -errno, "cannot make a descriptor: %m");

    if (panel->bus && sd_bus_is_open(panel->bus) > 0)
        subscription_connected(panel);
    subscription_set_alarm(panel);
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

/* The new matches are in place before the old ones go, so that no signal falls between. */
static int replace_matches(struct ledpanel *panel, const char *path, unsigned wanted)
{
    const struct {
        unsigned interests;
        const char *path, *interface;
    } rules[MATCHES_MAX - 1] = {
        {~0U, MANAGER_PATH, PROPERTIES_INTERFACE},
        {LEDPANEL_WANT_INPUT, path, INPUT_INTERFACE},
        {LEDPANEL_WANT_TIMERS, path, PANEL_INTERFACE},
        {WANT_ANY_CHANGE, path, PROPERTIES_INTERFACE},
    };
    sd_bus_slot *slots[MATCHES_MAX] = {0};
    int r = sd_bus_add_match(panel->bus, &slots[MATCHES_MAX - 1], OWNER_MATCH, on_signal, panel);

    for (unsigned i = 0; i < MATCHES_MAX - 1 && r >= 0; i++)
        if (rules[i].interests & wanted)
            r = sd_bus_match_signal(panel->bus, &slots[i], BUS_NAME, rules[i].path,
                                    rules[i].interface, NULL, on_signal, panel);
    drop_matches(r < 0 ? slots : panel->matches);
    if (r < 0)
        return fail(panel, r, "cannot subscribe: %s", strerror(-r));

    memcpy(panel->matches, slots, sizeof(slots));
    snprintf(panel->matched_path, sizeof(panel->matched_path), "%s", path);
    panel->matched = wanted;
    return 0;
}

int ledpanel_subscribe(struct ledpanel *panel, unsigned interests)
{
    _cleanup_message_ sd_bus_message *reply = NULL;
    unsigned wanted = panel->wanted | interests;
    const char *name = "";
    char path[PANEL_PATH_SIZE];

    /* Signals carry the panel's real name. Asking for it also shows that we may have them. */
    int r = call(panel, &reply, PROPERTIES_INTERFACE, "Get", "ss", PANEL_INTERFACE, "Name");
    if (r < 0)
        return r;
    sd_bus_message_read(reply, "v", "s", &name);
    panel_path_of(name, path);

    if (panel->matched != wanted || !equal(path, panel->matched_path))
        r = replace_matches(panel, path, wanted);
    if (r == 0 && wanted & LEDPANEL_WANT_FRAMES)
        r = call(panel, NULL, PANEL_INTERFACE, "Watch", "");
    if (r == 0) {
        panel->wanted = wanted;
        panel->must_renew = false;
    }
    subscription_set_alarm(panel);
    return r;
}

int subscription_renew(struct ledpanel *panel)
{
    if (!panel->must_renew || now_us() < panel->renew_us)
        return 0;

    int r = ledpanel_subscribe(panel, 0);
    /* With matches in place, the daemon or the panel will announce its return. */
    panel->must_renew = !panel->matched;
    panel->renew_us = panel->must_renew ? now_us() + RETRY_US : 0;
    return r == -EACCES ? r : r == 0;
}
