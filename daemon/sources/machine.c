// SPDX-License-Identifier: MIT
/* The built-in values. */
#include <glob.h>
#include <inttypes.h>
#include <sys/statvfs.h>
#include <sys/utsname.h>

#include "common/time.h"
#include "sources/readers.h"

#define CPU_FIRST_WINDOW_US (250 * USEC_PER_MSEC)
#define CPU_LONGEST_WINDOW_US (5 * USEC_PER_SEC)
#define USEC_PER_MINUTE (60 * USEC_PER_SEC)
#define PROC_TEXT_SIZE 512

static int write_number(struct reading *reading, int64_t number, double exact)
{
    reading->is_rounded = true;
    reading->exact = exact;
    snprintf(reading->text, sizeof(reading->text), "%" PRId64, number);
    return 0;
}

static int write_percentage(struct reading *reading, uint64_t part, uint64_t whole)
{
    return write_number(reading, (int64_t)((100 * MIN(part, whole) + whole / 2) / MAX(whole, 1)),
                        100 * (double)MIN(part, whole) / (double)MAX(whole, 1));
}

/* Finds the sensor whose name has one of the words, the earliest word first. */
static bool find_sensor(const char *pattern, const char *const *words, const char *file,
                        char path[PATTERN_SIZE])
{
    _cleanup_(globfree) glob_t names = {0};
    char name[READING_SIZE];
    struct reason unused;

    glob(pattern, 0, NULL, &names);
    for (; *words; words++) {
        for (size_t i = 0; i < names.gl_pathc; i++) {
            const char *found = names.gl_pathv[i];

            snprintf(path, PATTERN_SIZE, "%.*s/%s", (int)(strrchr(found, '/') - found), found,
                     file);
            if (read_first_line(found, name, &unused) == 0 && strcasestr(name, *words))
                return true;
        }
    }
    return false;
}

static int read_temperature(struct reading *reading)
{
    static const char *const words[] = {"cpu",     "soc",  "x86_pkg", "coretemp",
                                        "k10temp", "scpi", NULL};
    static const char *const any[] = {"", NULL};
    static const char zones[] = "/sys/class/thermal/thermal_zone*/type";
    char path[PATTERN_SIZE], *end;

    if (!find_sensor(zones, words, "temp", path) &&
        !find_sensor("/sys/class/hwmon/hwmon*/name", words, "temp1_input", path) &&
        !find_sensor(zones, any, "temp", path))
        return FAIL(&reading->why, -ENOENT,
                    "this machine has no known temperature sensor" REMEDY
                    "name one with 'value.temp = file PATH'");

    int r = read_first_line(path, reading->text, &reading->why);
    long thousandths = strtol(reading->text, &end, 10);
    if (r == 0 && *end)
        r = FAIL(&reading->why, -EINVAL, "%s does not contain a number", path);
    return r
               ?: write_number(reading, (thousandths + (thousandths < 0 ? -500 : 500)) / 1000,
                               (double)thousandths / 1000);
}

/* The kernel generates these files from memory, so reading them never blocks. */
static int read_proc(const char *path, char text[PROC_TEXT_SIZE], struct reason *why)
{
    _cleanup_(fclosep) FILE *file = fopen(path, "re");

    if (!file)
        return FAIL(why, -EIO, "cannot read %s: %m", path);
    text[fread(text, 1, PROC_TEXT_SIZE - 1, file)] = '\0';
    return 0;
}

static int read_load(struct reading *reading)
{
    char text[PROC_TEXT_SIZE];
    int r = read_proc("/proc/loadavg", text, &reading->why);

    if (r == 0)
        snprintf(reading->text, sizeof(reading->text), "%.*s", (int)strcspn(text, " "), text);
    return r;
}

static int read_cpu(struct reading *reading)
{
    enum {
        BUSY,
        TOTAL,
        WHEN
    };
    enum {
        FIELD_IDLE = 3,
        FIELD_IOWAIT = 4,
        FIELDS = 8
    };
    uint64_t before[ELEMENTSOF(reading->memory)], *now = reading->memory;
    char text[PROC_TEXT_SIZE], *cursor = text + strlen("cpu");

    if (read_proc("/proc/stat", text, &reading->why) < 0)
        return -EIO;
    memcpy(before, now, sizeof(before));
    now[BUSY] = now[TOTAL] = 0;
    now[WHEN] = now_us(CLOCK_BOOTTIME);
    for (unsigned field = 0; field < FIELDS; field++) {
        uint64_t ticks = strtoull(cursor, &cursor, 10);

        now[TOTAL] += ticks;
        now[BUSY] += field == FIELD_IDLE || field == FIELD_IOWAIT ? 0 : ticks;
    }
    /*
     * The usage is measured between two readings. If the last reading is missing or old, a second
     * one is taken shortly.
     */
    if (!before[WHEN] || now[WHEN] - before[WHEN] > CPU_LONGEST_WINDOW_US) {
        reading->again_us = CPU_FIRST_WINDOW_US;
        return -EAGAIN;
    }
    return write_percentage(reading, now[BUSY] - before[BUSY], now[TOTAL] - before[TOTAL]);
}

static uint64_t number_after(const char *text, const char *label)
{
    const char *found = strstr(text, label);

    return found ? strtoull(found + strlen(label), NULL, 10) : 0;
}

static int read_memory(struct reading *reading)
{
    char text[PROC_TEXT_SIZE];

    if (read_proc("/proc/meminfo", text, &reading->why) < 0)
        return -EIO;

    uint64_t total = number_after(text, "MemTotal:");
    return write_percentage(reading, total - number_after(text, "MemAvailable:"), total);
}

/* This matches df: it is rounded up, and excludes the blocks that are reserved for root. */
static int read_disk(struct reading *reading)
{
    const char *path = *reading->pattern ? reading->pattern : "/";
    struct statvfs disk;

    if (check_not_hidden(path, &reading->why) < 0)
        return -EACCES;
    if (statvfs(path, &disk) < 0)
        return explain_unreadable(path, errno, &reading->why);

    uint64_t used = disk.f_blocks - disk.f_bfree, size = MAX(used + disk.f_bavail, 1);
    return write_number(reading, (int64_t)howmany(100 * used, size),
                        100 * (double)used / (double)size);
}

static int read_uptime(struct reading *reading)
{
    uint64_t us = now_us(CLOCK_BOOTTIME), minutes = us / USEC_PER_MINUTE, hours = minutes / 60;

    if (hours < 24)
        snprintf(reading->text, READING_SIZE, "%" PRIu64 "h%02" PRIu64, hours, minutes % 60);
    else
        snprintf(reading->text, READING_SIZE, "%" PRIu64 "d%" PRIu64, hours / 24, hours % 24);
    reading->again_us = USEC_PER_MINUTE - us % USEC_PER_MINUTE;
    return 0;
}

static int read_host(struct reading *reading)
{
    struct utsname system;

    uname(&system);
    snprintf(reading->text, READING_SIZE, "%.*s", (int)strcspn(system.nodename, "."),
             system.nodename);
    return 0;
}

const struct reader reader_disk = {"disk", read_disk, true, 10 * USEC_PER_SEC, true};
const struct reader reader_host = {"host", read_host, false, NEVER};
const struct reader reader_time = {"time", NULL, false, NEVER};

const struct reader *const built_in_readers[] = {
    &(const struct reader){"temp", read_temperature, true, 5 * USEC_PER_SEC, true},
    &(const struct reader){"load", read_load, false, 5 * USEC_PER_SEC, true},
    &(const struct reader){"cpu", read_cpu, false, 2 * USEC_PER_SEC, true},
    &(const struct reader){"memory", read_memory, false, 2 * USEC_PER_SEC, true},
    &reader_disk,
    &(const struct reader){"uptime", read_uptime, false, USEC_PER_MINUTE},
    &reader_address,
    &reader_host,
    &reader_time,
    NULL,
};
