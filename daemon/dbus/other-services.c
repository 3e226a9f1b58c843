// SPDX-License-Identifier: MIT
#include "dbus/private.h"

#include <fcntl.h>

#include "common/log.h"

#define LOGIND "org.freedesktop.login1", "/org/freedesktop/login1", "org.freedesktop.login1.Manager"
#define BLANKING_POLL_US (10 * USEC_PER_MSEC)

static void allow_sleep(struct objects *objects)
{
    closep(&objects->sleep_delay_fd);
    objects->sleep_delay_fd = -1;
}

static METHOD(on_inhibitor)
{
    struct objects *objects = userdata;
    int fd;

    allow_sleep(objects);
    if (sd_bus_message_is_method_error(message, NULL))
        log_debug("A suspend will not wait for the panels to go blank: %s",
                  sd_bus_message_get_error(message)->name);
    else if (sd_bus_message_read(message, "h", &fd) > 0)
        objects->sleep_delay_fd = fcntl(fd, F_DUPFD_CLOEXEC, 3);
    return 0;
}

static int delay_sleep(struct objects *objects)
{
    return sd_bus_call_method_async(objects->connection.bus, NULL, LOGIND, "Inhibit", on_inhibitor,
                                    objects, "ssss", "sleep", "ledpaneld", "To blank the panels",
                                    "delay");
}

/* If a wire thread hangs, logind suspends anyway after a few seconds. */
static void await_blank_panels(void *userdata)
{
    struct objects *objects = userdata;

    FOR_EACH_PANEL (panel, objects->panels) {
        if (!panel_has_sent(panel, panel_serial(panel))) {
            timer_set(&objects->blanking, now_us(CLOCK_MONOTONIC) + BLANKING_POLL_US);
            return;
        }
    }
    allow_sleep(objects);
}

/*
 * Anyone can address a matching signal to us. The bus checks the sender only for a broadcast, so
 * only broadcasts are accepted.
 */
static METHOD(on_prepare_for_sleep)
{
    struct objects *objects = userdata;
    int is_asleep;

    if (sd_bus_message_get_destination(message) ||
        sd_bus_message_read(message, "b", &is_asleep) <= 0)
        return 0;
    panels_set_asleep(objects->panels, is_asleep);
    timer_set(&objects->blanking, is_asleep ? 0 : NEVER);
    if (!is_asleep)
        delay_sleep(objects);
    return 0;
}

static void set_commands_are_run(struct objects *objects, bool are_run)
{
    if (objects->commands_are_run == are_run)
        return;
    objects->commands_are_run = are_run;
    FOR_EACH_PANEL (panel, objects->panels) {
        objects->listener.changed(&objects->listener, panel, CHANGED_WARNINGS);
        /* The command for the last value may still have been in its queue. */
        if (!are_run)
            panel_forget_commands(panel);
    }
    panels_update(objects->panels); /* a condition may have a pending command */
}

static METHOD(on_runner_changed)
{
    const char *name, *before, *after;
    int has_owner;

    if (sd_bus_message_read(message, "b", &has_owner) > 0)
        set_commands_are_run(userdata, has_owner);
    else if (!sd_bus_message_get_destination(message) &&
             sd_bus_message_read(message, "sss", &name, &before, &after) > 0)
        set_commands_are_run(userdata, *after);
    return 0;
}

int other_services_monitor(struct objects *objects)
{
    sd_bus *bus = objects->connection.bus;
    int r = sd_bus_add_match_async(bus, NULL, OWNER_MATCH(ACTIONS_BUS_NAME), on_runner_changed,
                                   NULL, objects);

    if (r >= 0)
        r = sd_bus_call_method_async(bus, NULL, BUS_DRIVER, "NameHasOwner", on_runner_changed,
                                     objects, "s", ACTIONS_BUS_NAME);
    if (r >= 0)
        r = sd_bus_match_signal_async(bus, NULL, LOGIND, "PrepareForSleep", on_prepare_for_sleep,
                                      NULL, objects);
    /* The signal of a resume may have been lost with the old connection. */
    panels_set_asleep(objects->panels, false);
    return r < 0 ? r : delay_sleep(objects);
}

void other_services_init(struct objects *objects)
{
    objects->sleep_delay_fd = -1;
    timer_init(&objects->blanking, CLOCK_MONOTONIC, await_blank_panels, objects);
}

void other_services_done(struct objects *objects)
{
    timer_done(&objects->blanking);
    allow_sleep(objects);
}
