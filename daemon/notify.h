// SPDX-License-Identifier: MIT
/* Readiness, the status line and the watchdog, for the service manager. */
#pragma once

#include "dbus/service.h"

struct watchdog {
    const struct manager *manager;
    struct timer timer;
    uint64_t period_us;
};

void notify_status(struct service *service);

/* Pats the watchdog for as long as the main loop and every wire thread make progress. */
void watchdog_start(struct watchdog *watchdog, const struct manager *manager);
