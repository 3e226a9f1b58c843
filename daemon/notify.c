// SPDX-License-Identifier: MIT
#include "notify.h"

#include <systemd/sd-daemon.h>

#include "base/log.h"

void notify_status(struct service *service)
{
    const char *ready = service->is_trying ? "" : "READY=1\n";
    const struct panel *offline = NULL;
    unsigned n_panels = 0, n_online = 0;

    LIST_FOR_EACH (panel, service->manager->panels) {
        n_panels++;
        n_online += panel->online;
        if (!panel->online && !offline)
            offline = panel;
    }
    if (n_panels == 0)
        sd_notifyf(false, "%sSTATUS=No panel is configured; see ledpaneld.conf(5)", ready);
    else if (offline)
        sd_notifyf(false, "%sSTATUS=%u of %u panels online; %s: %s", ready, n_online, n_panels,
                   offline->config->name, offline->problem.text);
    else
        sd_notifyf(false, "%sSTATUS=%u of %u panels online", ready, n_online, n_panels);
}

static void on_watchdog(void *userdata)
{
    struct watchdog *watchdog = userdata;

    timer_set(&watchdog->timer, now_us(CLOCK_MONOTONIC) + watchdog->period_us);
    LIST_FOR_EACH (panel, watchdog->manager->panels) {
        if (panel->worker && !worker_is_alive(panel->worker, watchdog->period_us * NSEC_PER_USEC)) {
            log_error("The wire thread of panel %s is stuck", panel->config->name);
            return;
        }
    }
    sd_notify(false, "WATCHDOG=1");
}

void watchdog_start(struct watchdog *watchdog, const struct manager *manager)
{
    uint64_t timeout_us;

    *watchdog = (struct watchdog){.manager = manager};
    timer_init(&watchdog->timer, CLOCK_MONOTONIC, on_watchdog, watchdog);
    if (sd_watchdog_enabled(false, &timeout_us) > 0) {
        watchdog->period_us = timeout_us / 3;
        on_watchdog(watchdog);
    }
}
