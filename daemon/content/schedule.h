// SPDX-License-Identifier: MIT
/* A list of local times of day, each in force until the next. The time is always an argument. */
#pragma once

#include "common/macros.h"

#define SCHEDULE_ENTRIES_MAX 48
#define MINUTES_A_DAY 1440

struct schedule {
    struct schedule_entry {
        unsigned minute;
        int level;                   /* negative for off */
    } entries[SCHEDULE_ENTRIES_MAX]; /* from the earliest */
    unsigned n_entries;
};

struct schedule_slot {
    unsigned index;
    unsigned began; /* in local minutes since 1970, which tells it from that of any other day */
    int64_t look_again_s;
};

/*
 * Finds the entry in force. One in the hour that daylight saving skips begins when that is over,
 * and one in the hour that it repeats begins only the first time.
 */
struct schedule_slot schedule_look_up(const struct schedule *schedule, int64_t wall_s);

/* How far the local time is ahead of UTC, at any time. */
int64_t zone_offset_s(int64_t wall_s);
