// SPDX-License-Identifier: MIT
#include "panel/follow.h"

#include "base/log.h"
#include "panel/private.h"

static void on_source_change(void *userdata)
{
    FOR_EACH_PANEL (panel, (struct panel_set *)userdata) {
        uint32_t before = panel->sources_lit;

        panel->sources_lit = 0;
        for (unsigned i = 0; i < panel->config->n_indicators; i++) {
            const struct indicator_config *indicator = &panel->config->indicators[i];

            if (indicator->source != SOURCE_NONE &&
                (indicator->source == SOURCE_LINK ? link_has_carrier
                                                  : block_device_is_present)(indicator->pattern))
                panel->sources_lit |= BIT(i);
        }
        panel_update(panel, panel->sources_lit != before ? CHANGED_FRAME : 0);
    }
}

static void on_time_zone(void *userdata)
{
    panels_update(userdata);
}

/* The kernel reports a resume as a setting of the clock. Sending everything again suits both. */
static void on_wall_clock(void *userdata)
{
    panels_resume(userdata);
}

static void keep_watch(struct watch *watch, bool needed, int (*start)(struct watch *),
                       const char *what)
{
    int r = needed ? start(watch) : 0;

    if (r < 0)
        log_warning("Cannot follow %s: %s", what, strerror(-r));
    if (!needed)
        watch_stop(watch);
}

void follow_init(struct panel_set *set)
{
    set->links = set->block_devices = (struct watch){.changed = on_source_change, .userdata = set};
    set->time_zone = (struct watch){.changed = on_time_zone, .userdata = set};
    set->wall_clock = (struct watch){.changed = on_wall_clock, .userdata = set};
}

void follow_update(struct panel_set *set)
{
    uint32_t sources = 0;

    FOR_EACH_PANEL (panel, set)
        for (unsigned i = 0; i < panel->config->n_indicators; i++)
            sources |= BIT(panel->config->indicators[i].source);
    keep_watch(&set->links, sources & BIT(SOURCE_LINK), watch_links, "network links");
    keep_watch(&set->block_devices, sources & BIT(SOURCE_BLOCK), watch_block_devices,
               "block devices");
    keep_watch(&set->wall_clock, *set->panels, watch_wall_clock, "the system clock");
    keep_watch(&set->time_zone, *set->panels, watch_time_zone, "the time zone");
    on_source_change(set);
}
