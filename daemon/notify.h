// SPDX-License-Identifier: MIT
/* Readiness, the status line and the watchdog, for the service manager. */
#pragma once

#include "dbus/objects.h"

struct watchdog {
    const struct panel_set *panels;
    struct timer timer;
    uint64_t period_us;
};

void notify_status(struct objects *objects);

/* Pings the watchdog for as long as the main loop and every wire thread make progress. */
void watchdog_start(struct watchdog *watchdog, const struct panel_set *panels);
