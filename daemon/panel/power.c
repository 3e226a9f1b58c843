// SPDX-License-Identifier: MIT
/* Whether the display is on, and its brightness by the time of day. */
#include "panel/private.h"

#define JUMP_US (2 * (int64_t)USEC_PER_SEC)

static bool time_has_jumped(const struct power *power, struct moment now)
{
    int64_t drift_us = (int64_t)(now.wall_us - power->looked.wall_us) -
                       (int64_t)(now.boot_us - power->looked.boot_us);

    /*
     * A new time zone changes the offset of a past moment, but daylight saving time does not. This
     * distinguishes the two.
     */
    return power->looked.boot_us &&
           (llabs(drift_us) > JUMP_US ||
            zone_offset_s(now.zone, (int64_t)(power->looked.wall_us / USEC_PER_SEC)) !=
                power->zone_offset_s);
}

/*
 * An "off" entry has no level. If a client turns the display on meanwhile, it gets the level of the
 * entry before.
 */
static unsigned level_at(const struct panel_config *config, unsigned index)
{
    const struct schedule *schedule = &config->schedule;

    for (unsigned i = 0; i < schedule->n_entries; i++) {
        int level =
            schedule->entries[(index + schedule->n_entries - i) % schedule->n_entries].level;

        if (level >= 0)
            return (unsigned)level;
    }
    return config->brightness;
}

static unsigned follow_schedule(struct panel *panel, struct moment now, uint64_t *next_us)
{
    int64_t wall_s = (int64_t)(now.wall_us / USEC_PER_SEC);
    struct schedule_slot slot = schedule_look_up(&panel->config->schedule, now.zone, wall_s);
    struct power *power = &panel->power;
    bool is_new = slot.began != power->entry_began || time_has_jumped(power, now);

    *next_us =
        MIN(*next_us, now.boot_us + (uint64_t)slot.look_again_s * USEC_PER_SEC - now.wall_us);
    power->schedule_off = panel->config->schedule.entries[slot.index].level < 0;
    power->entry_began = slot.began;
    power->looked = now;
    power->zone_offset_s = zone_offset_s(now.zone, wall_s);
    if (!is_new)
        return 0;
    power->client_on = false;
    power->has_scheduled_level = true;
    panel->state.controls.brightness = level_at(panel->config, slot.index);
    return CHANGED_BRIGHTNESS;
}

unsigned power_update(struct panel *panel, struct moment now, uint64_t *next_us)
{
    const struct power *power = &panel->power;
    bool *enabled = &panel->state.controls.enabled, before = *enabled;
    unsigned changes = panel->config->schedule.n_entries ? follow_schedule(panel, now, next_us) : 0;

    *enabled = !power->client_off && (!power->schedule_off || power->client_on);
    return changes | (*enabled != before ? CHANGED_ENABLED : 0);
}

unsigned panel_brightness_limit(const struct panel *panel)
{
    unsigned max = panel->config->port.chip->max_brightness;

    return *panel->bound.limit_client ? MIN(panel->bound.brightness_limit, max) : max;
}
