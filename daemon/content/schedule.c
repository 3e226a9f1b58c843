// SPDX-License-Identifier: MIT
#include "content/schedule.h"

#include <time.h>

/* Every zone changes its offset on a quarter of an hour, and by three hours at most. */
#define QUARTER_HOUR_S 900
#define QUARTERS_BACK 12

int64_t zone_offset_s(int64_t wall_s)
{
    struct tm local;

    return localtime_r(&(time_t){(time_t)wall_s}, &local) ? local.tm_gmtoff : 0;
}

/* The latest local time that has been reached, which stands still in an hour that is repeated. */
static int64_t furthest_local_s(int64_t wall_s)
{
    int64_t furthest_s = wall_s + zone_offset_s(wall_s);

    for (int64_t i = 0; i < QUARTERS_BACK; i++) {
        int64_t earlier_s = (wall_s / QUARTER_HOUR_S - i) * QUARTER_HOUR_S - 1;

        furthest_s = MAX(furthest_s, earlier_s + zone_offset_s(earlier_s));
    }
    return furthest_s;
}

struct schedule_slot schedule_look_up(const struct schedule *schedule, int64_t wall_s)
{
    /* One day is added, so that nothing is negative on the first day of 1970. */
    int64_t minute = furthest_local_s(wall_s) / 60 + MINUTES_A_DAY;
    int64_t today = minute - minute % MINUTES_A_DAY, offset_s = zone_offset_s(wall_s);
    unsigned count = MAX(schedule->n_entries, 1), n_begun = 0;

    while (n_begun < count && today + schedule->entries[n_begun].minute <= minute)
        n_begun++;

    unsigned index = (n_begun + count - 1) % count;
    int64_t began = today + schedule->entries[index].minute - (n_begun == 0 ? MINUTES_A_DAY : 0);
    int64_t next =
        today + schedule->entries[n_begun % count].minute - (n_begun == count ? 0 : MINUTES_A_DAY);
    int64_t next_s = 60 * next - offset_s;

    if (zone_offset_s(next_s) != offset_s)
        next_s = MIN(next_s, (wall_s / QUARTER_HOUR_S + 1) * QUARTER_HOUR_S);
    return (struct schedule_slot){index, (unsigned)began, next_s};
}
