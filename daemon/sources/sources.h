// SPDX-License-Identifier: MIT
/* What the daemon follows in the system, by events. Each watch calls back on a possible change. */
#pragma once

#include <systemd/sd-device.h>
#include <systemd/sd-event.h>

#include "common/macros.h"

struct watch {
    void (*changed)(void *userdata);
    void *userdata;
    sd_event_source *source;
    sd_device_monitor *monitor;
};

/* Starting a watch that runs does nothing. */
int watch_links(struct watch *watch);
int watch_block_devices(struct watch *watch);
int watch_wall_clock(struct watch *watch); /* it was set, or the machine resumed */
int watch_time_zone(struct watch *watch);

static inline void watch_stop(struct watch *watch)
{
    watch->source = sd_event_source_disable_unref(watch->source);
    watch->monitor = sd_device_monitor_unref(watch->monitor);
}

bool link_has_carrier(const char *pattern);
bool block_device_is_present(const char *pattern);
