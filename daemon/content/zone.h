// SPDX-License-Identifier: MIT
/* Local time in a named zone, such as Asia/Tokyo. NULL and "" are the system's zone. */
#pragma once

#include <time.h>

#include "common/reason.h"

#define ZONE_SIZE 64

int zone_check(const char *zone, struct reason *why);

/* Like localtime_r(). Only the main thread may call it. */
bool zone_local_time(const char *zone, int64_t wall_s, struct tm *ret);

/* How far the local time is ahead of UTC, at any time. */
int64_t zone_offset_s(const char *zone, int64_t wall_s);
