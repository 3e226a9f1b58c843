// SPDX-License-Identifier: MIT
#include "notify.h"

#include <systemd/sd-daemon.h>

#include "common/log.h"

void notify_status(struct objects *objects)
{
    const char *ready = objects->connection.state == CONNECTION_TRYING ? "" : "READY=1\n";
    const struct panel *offline = NULL;
    unsigned n_panels = 0, n_online = 0;

    FOR_EACH_PANEL (panel, objects->panels) {
        n_panels++;
        n_online += panel_state(panel)->online;
        if (!panel_state(panel)->online && !offline)
            offline = panel;
    }
    if (n_panels == 0)
        sd_notifyf(false, "%sSTATUS=No panel is configured; see ledpaneld.conf(5)", ready);
    else if (offline)
        sd_notifyf(false, "%sSTATUS=%u of %u panels online; %s: %s", ready, n_online, n_panels,
                   panel_config(offline)->name, panel_state(offline)->problem.text);
    else
        sd_notifyf(false, "%sSTATUS=%u of %u panels online", ready, n_online, n_panels);
}

static void on_watchdog(void *userdata)
{
    struct watchdog *watchdog = userdata;

    timer_set(&watchdog->timer, now_us(CLOCK_MONOTONIC) + watchdog->period_us);
    FOR_EACH_PANEL (panel, watchdog->panels) {
        if (panel_is_stuck(panel, watchdog->period_us * NSEC_PER_USEC)) {
            log_error("The wire thread of panel %s is stuck", panel_config(panel)->name);
            return;
        }
    }
    sd_notify(false, "WATCHDOG=1");
}

void watchdog_start(struct watchdog *watchdog, const struct panel_set *panels)
{
    uint64_t timeout_us;

    *watchdog = (struct watchdog){.panels = panels};
    timer_init(&watchdog->timer, CLOCK_MONOTONIC, on_watchdog, watchdog);
    if (sd_watchdog_enabled(false, &timeout_us) > 0) {
        watchdog->period_us = timeout_us / 3;
        on_watchdog(watchdog);
    }
}
