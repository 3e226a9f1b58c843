// SPDX-License-Identifier: MIT
/* Whether the system's time has been synchronised. There is no event for that, so it is polled. */
#include <sys/timex.h>

#include "base/timer.h"
#include "common/log.h"
#include "sources/sources.h"

#define FIRST_PAUSE_US USEC_PER_SEC
#define LONGEST_PAUSE_US (20 * USEC_PER_SEC)
/* This is the initial value of timex.maxerror, and only a time service lowers it. */
#define UNSYNCED_ERROR_US 16000000

static bool has_been_synced, has_warned;
static uint64_t pause_us;

/* This fails in the systemd service, whose ProtectClock= blocks even a read with adjtimex(). */
static int ask_kernel(void)
{
    struct timex clock = {0};

    if (adjtimex(&clock) < 0)
        return -errno;
    has_been_synced |= clock.maxerror < UNSYNCED_ERROR_US;
    return 0;
}

bool clock_is_synced(void)
{
    if (!has_been_synced)
        ask_kernel();
    return has_been_synced;
}

static void finish(struct watch *watch)
{
    has_been_synced = true;
    watch_stop(watch);
    watch->changed(watch->userdata);
}

static int on_answer(sd_bus_message *reply, void *userdata, sd_bus_error *unused)
{
    int is_synced = false;

    if (sd_bus_message_is_method_error(reply, SD_BUS_ERROR_SERVICE_UNKNOWN)) {
        log_warning("Cannot tell whether the time is synchronised, because systemd-timedated is "
                    "not available; clocks are shown as usual");
        is_synced = true;
    } else if (sd_bus_message_is_method_error(reply, NULL) && !has_warned) {
        log_warning("systemd-timedated did not report whether the time is synchronised (%s); "
                    "clocks are shown as unsynchronised until it does",
                    sd_bus_message_get_error(reply)->name);
        has_warned = true;
    }
    if (is_synced || (sd_bus_message_read(reply, "v", "b", &is_synced) > 0 && is_synced))
        finish(userdata);
    return 0;
}

/* A failure needs no handling, because the next poll tries again. */
static void ask_timedated(struct watch *watch)
{
    if (sd_bus_is_open(watch->bus) <= 0) {
        watch->bus = sd_bus_close_unref(watch->bus);
        if (sd_bus_open_system(&watch->bus) < 0)
            return;
        sd_bus_attach_event(watch->bus, event_loop(), SD_EVENT_PRIORITY_NORMAL);
    }
    sd_bus_call_method_async(watch->bus, NULL, "org.freedesktop.timedate1",
                             "/org/freedesktop/timedate1", "org.freedesktop.DBus.Properties", "Get",
                             on_answer, watch, "ss", "org.freedesktop.timedate1",
                             "NTPSynchronized");
}

static int on_poll_timer(sd_event_source *source, uint64_t usec, void *userdata)
{
    sd_event_source_set_time_relative(source, pause_us);
    pause_us = MIN(2 * pause_us, LONGEST_PAUSE_US);
    sd_event_source_set_enabled(source, SD_EVENT_ONESHOT);
    if (ask_kernel() < 0)
        ask_timedated(userdata);
    else if (has_been_synced)
        finish(userdata);
    return 0;
}

int watch_clock_sync(struct watch *watch)
{
    pause_us = FIRST_PAUSE_US;
    return clock_is_synced() ? 0
                             : sd_event_add_time(event_loop(), watch->sources, CLOCK_MONOTONIC, 0,
                                                 USEC_PER_MSEC, on_poll_timer, watch);
}
