// SPDX-License-Identifier: MIT
#include "manager/private.h"

#include "common/log.h"
#include "panel/owner.h"

static void on_source_change(void *userdata)
{
    FOR_EACH_PANEL (panel, (struct panel_set *)userdata)
        panel_refresh_sources(panel);
}

static void on_time_changed(void *userdata)
{
    panels_update(userdata);
}

/*
 * The kernel reports a resume in the same way as a change of the clock. A chip may have lost power
 * during a suspend, so everything is sent again.
 */
static void on_wall_clock(void *userdata)
{
    struct panel_set *set = userdata;

    /* A time service that sets the clock has most likely synchronised it, so ask at once. */
    if (set->clock_sync.is_running) {
        watch_stop(&set->clock_sync);
        set->clock_sync.is_running = watch_clock_sync(&set->clock_sync) >= 0;
    }
    panels_resume(set);
}

/* A line that waits for edges is not accessed, and older kernels do not report that it is gone. */
static void on_gpio_chip(void *userdata)
{
    FOR_EACH_PANEL (panel, (struct panel_set *)userdata)
        if (panel_config(panel)->n_parts > 0)
            panel_resend(panel);
}

static void keep_watch(struct watch *watch, bool needed, int (*start)(struct watch *),
                       const char *what)
{
    int r = needed && !watch->is_running ? start(watch) : 0;

    if (r < 0)
        log_warning("Cannot monitor %s: %s", what, strerror(-r));
    watch->is_running = true;
    if (r < 0 || !needed)
        watch_stop(watch);
}

void monitor_init(struct panel_set *set)
{
    set->network = set->block_devices = set->host_name =
        (struct watch){.changed = on_source_change, .userdata = set};
    set->time_zone = set->clock_sync = (struct watch){.changed = on_time_changed, .userdata = set};
    set->wall_clock = (struct watch){.changed = on_wall_clock, .userdata = set};
    set->gpio_chips = (struct watch){.changed = on_gpio_chip, .userdata = set};
}

void monitor_update(struct panel_set *set)
{
    bool needs_network = false, needs_host = false, needs_sync = false, has_parts = false;
    uint32_t sources = 0;

    FOR_EACH_PANEL (panel, set) {
        for (unsigned i = 0; i < panel_config(panel)->n_indicators; i++) {
            sources |= BIT(panel_config(panel)->indicators[i].source);
            needs_network |=
                follows_links(panel_config(panel), &panel_config(panel)->indicators[i]);
        }
        for (unsigned i = 0; i < panel_config(panel)->n_values; i++) {
            needs_network |= panel_config(panel)->values[i].reader == &reader_address;
            needs_host |= panel_config(panel)->values[i].reader == &reader_host;
        }
        needs_sync |= panel_config(panel)->unsynced_clock != UNSYNCED_SHOW;
        has_parts |= panel_config(panel)->n_parts > 0;
    }
    keep_watch(&set->network, needs_network, watch_network, "the network");
    keep_watch(&set->block_devices, sources & (BIT(SOURCE_BLOCK) | BIT(SOURCE_SD_CARD)),
               watch_block_devices, "block devices");
    keep_watch(&set->gpio_chips, has_parts, watch_gpio_chips, "GPIO chips");
    keep_watch(&set->host_name, needs_host, watch_host_name, "the host name");
    keep_watch(&set->wall_clock, *set->panels, watch_wall_clock, "the system clock");
    keep_watch(&set->time_zone, *set->panels, watch_time_zone, "the time zone");
    keep_watch(&set->clock_sync, needs_sync, watch_clock_sync, "the clock's synchronisation");
    on_source_change(set);
}
