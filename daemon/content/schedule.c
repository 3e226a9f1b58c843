// SPDX-License-Identifier: MIT
#include "content/schedule.h"

/* Every time zone changes its offset on a quarter hour, and by at most three hours. */
#define QUARTER_HOUR_S 900
#define QUARTERS_BACK 12

/*
 * Returns the latest local time that has been reached. It does not advance during a repeated hour.
 */
static int64_t furthest_local_s(const char *zone, int64_t wall_s)
{
    int64_t furthest_s = wall_s + zone_offset_s(zone, wall_s);

    for (int64_t i = 0; i < QUARTERS_BACK; i++) {
        int64_t earlier_s = (wall_s / QUARTER_HOUR_S - i) * QUARTER_HOUR_S - 1;

        furthest_s = MAX(furthest_s, earlier_s + zone_offset_s(zone, earlier_s));
    }
    return furthest_s;
}

struct schedule_slot schedule_look_up(const struct schedule *schedule, const char *zone,
                                      int64_t wall_s)
{
    /* One day is added, so that nothing is negative on the first day of 1970. */
    int64_t minute = furthest_local_s(zone, wall_s) / 60 + MINUTES_A_DAY;
    int64_t today = minute - minute % MINUTES_A_DAY, offset_s = zone_offset_s(zone, wall_s);
    unsigned count = MAX(schedule->n_entries, 1), n_begun = 0;

    while (n_begun < count && today + schedule->entries[n_begun].minute <= minute)
        n_begun++;

    unsigned index = (n_begun + count - 1) % count;
    int64_t began = today + schedule->entries[index].minute - (n_begun == 0 ? MINUTES_A_DAY : 0);
    int64_t next =
        today + schedule->entries[n_begun % count].minute - (n_begun == count ? 0 : MINUTES_A_DAY);
    int64_t next_s = 60 * next - offset_s;

    if (zone_offset_s(zone, next_s) != offset_s)
        next_s = MIN(next_s, (wall_s / QUARTER_HOUR_S + 1) * QUARTER_HOUR_S);
    return (struct schedule_slot){index, (unsigned)began, next_s};
}

static int64_t length_of(const struct window *window)
{
    return (window->until + MINUTES_A_DAY - window->from - 1) % MINUTES_A_DAY + 1;
}

/* The latest local minute, up to this one, at which the window would begin on any day. */
static int64_t last_beginning(const struct window *window, int64_t minute)
{
    return minute - (minute + MINUTES_A_DAY - window->from) % MINUTES_A_DAY;
}

bool window_has(const struct window *window, int64_t minute)
{
    const int64_t thursday = 4; /* the first day of 1970 */
    int64_t began = last_beginning(window, minute);
    int64_t day = (began + thursday * MINUTES_A_DAY) / MINUTES_A_DAY % DAYS_A_WEEK;

    return minute - began < length_of(window) && window->days & BIT(day);
}

bool window_is_open(const struct window *window, const char *zone, int64_t wall_s,
                    int64_t *ret_look_again_s)
{
    struct schedule ends = {
        {{MIN(window->from, window->until)}, {MAX(window->from, window->until)}}, 2};
    int64_t offset_s = zone_offset_s(zone, wall_s);
    int64_t old_offset_s = zone_offset_s(zone, wall_s - (int64_t)QUARTERS_BACK * QUARTER_HOUR_S);

    *ret_look_again_s = schedule_look_up(&ends, zone, wall_s).look_again_s;
    if (old_offset_s < offset_s) {
        int64_t minute = (wall_s + old_offset_s) / 60,
                began_s = 60 * last_beginning(window, minute);

        *ret_look_again_s = (wall_s / 60 + 1) * 60;
        if (zone_offset_s(zone, began_s - old_offset_s) == offset_s &&
            zone_offset_s(zone, began_s + 60 * length_of(window) - offset_s - 1) == old_offset_s)
            return window_has(window, minute);
    }
    return window_has(window, furthest_local_s(zone, wall_s) / 60);
}
