// SPDX-License-Identifier: MIT
/*
 * A list of local times of day, each of which applies until the next. The time is always an
 * argument.
 */
#pragma once

#include "content/zone.h"

#define SCHEDULE_ENTRIES_MAX 48
#define MINUTES_A_DAY 1440
#define DAYS_A_WEEK 7

struct schedule {
    struct schedule_entry {
        unsigned minute;
        int level;                   /* negative for off */
    } entries[SCHEDULE_ENTRIES_MAX]; /* from the earliest */
    unsigned n_entries;
};

struct schedule_slot {
    unsigned index;
    unsigned began; /* in local minutes since 1970, so that each day's entry differs */
    int64_t look_again_s;
};

/*
 * Finds the current entry. An entry in the hour that daylight saving time skips begins after that
 * hour. An entry in the repeated hour begins only the first time.
 */
struct schedule_slot schedule_look_up(const struct schedule *schedule, const char *zone,
                                      int64_t wall_s);

/* A range of the day, which may cross midnight. If both ends are equal, it is a whole day. */
struct window {
    unsigned from, until; /* in minutes */
    unsigned days;        /* on which it begins, with bit 0 for Sunday */
};

/* `minute` is a local time, counted from 1970. */
bool window_has(const struct window *window, int64_t minute);

/*
 * A window in the hour that daylight saving time repeats opens only once. A window that lies
 * entirely in the skipped hour opens that much later, so that an alarm still rings.
 */
bool window_is_open(const struct window *window, const char *zone, int64_t wall_s,
                    int64_t *ret_look_again_s);
