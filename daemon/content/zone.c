// SPDX-License-Identifier: MIT
/*
 * The C library supports one time zone at a time, and reads a file whenever it changes. It is
 * therefore switched to a named zone only to find a span: several days in which that zone keeps the
 * same offset. Times within a known span need only arithmetic.
 */
#include "content/zone.h"

#include <ctype.h>

#include "common/alloc.h"

#define ZONE_DIRECTORY "/usr/share/zoneinfo/"
/* Every time zone changes its offset on a quarter hour. */
#define STEP_S 900
#define REACH_S (INT64_C(3) * 86400)
#define SPANS_MAX 128

struct span {
    char zone[ZONE_SIZE], abbreviation[16];
    int64_t from_s, until_s;
    long offset_s;
    int is_summer;
};

int zone_check(const char *zone, struct reason *why)
{
    _cleanup_free_ char *path = xasprintf(ZONE_DIRECTORY "%s", zone);
    bool is_name = isalpha((unsigned char)*zone) && !strchr(zone, '.') && strlen(zone) < ZONE_SIZE;
    _cleanup_(fclosep) FILE *file = is_name ? fopen(path, "re") : NULL;
    char magic[5];

    if (file && fgets(magic, sizeof(magic), file) && streq(magic, "TZif"))
        return 0;
    return FAIL(
        why, -EINVAL,
        "there is no time zone '%.64s'" REMEDY
        "use a name from /usr/share/zoneinfo, such as Asia/Tokyo" BY_SYSTEM(
            ", or install the package tzdata-legacy for an older name such as US/Eastern", ""),
        zone);
}

static bool has_offset(int64_t wall_s, long offset_s)
{
    struct tm local;

    return localtime_r(&(time_t){(time_t)wall_s}, &local) && local.tm_gmtoff == offset_s;
}

static void learn_span(const char *zone, int64_t wall_s, struct span *span)
{
    /* No other thread reads the environment, which a test checks. */
    static char variable[sizeof("TZ=:" ZONE_DIRECTORY) + ZONE_SIZE],
        *only_zone[] = {variable, NULL};
    char **usual = environ;
    struct tm local = {0};

    snprintf(variable, sizeof(variable), "TZ=:" ZONE_DIRECTORY "%s", zone);
    environ = only_zone;
    tzset();
    localtime_r(&(time_t){(time_t)wall_s}, &local);

    *span = (struct span){.offset_s = local.tm_gmtoff, .is_summer = local.tm_isdst};
    COPY_STRING(span->zone, zone);
    COPY_STRING(span->abbreviation, local.tm_zone ?: "");
    span->from_s = wall_s - wall_s % STEP_S;
    span->until_s = span->from_s + STEP_S;
    while (wall_s - span->from_s < REACH_S && has_offset(span->from_s - 1, span->offset_s))
        span->from_s -= STEP_S;
    while (span->until_s - wall_s < REACH_S && has_offset(span->until_s, span->offset_s))
        span->until_s += STEP_S;

    environ = usual;
    tzset();
}

static const struct span *find_span(const char *zone, int64_t wall_s)
{
    static struct span *spans;
    static size_t count, oldest;

    for (const struct span *span = spans; span && span < spans + count; span++)
        if (wall_s >= span->from_s && wall_s < span->until_s && streq(span->zone, zone))
            return span;

    struct span *span = count < SPANS_MAX ? APPEND(spans, count) : &spans[oldest++ % SPANS_MAX];
    learn_span(zone, wall_s, span);
    return span;
}

bool zone_local_time(const char *zone, int64_t wall_s, struct tm *ret)
{
    if (!zone || !*zone)
        return localtime_r(&(time_t){(time_t)wall_s}, ret);

    const struct span *span = find_span(zone, wall_s);
    if (!gmtime_r(&(time_t){(time_t)(wall_s + span->offset_s)}, ret))
        return false;
    ret->tm_gmtoff = span->offset_s;
    ret->tm_isdst = span->is_summer;
    ret->tm_zone = span->abbreviation;
    return true;
}

int64_t zone_offset_s(const char *zone, int64_t wall_s)
{
    struct tm local;

    return zone_local_time(zone, wall_s, &local) ? local.tm_gmtoff : 0;
}
