// SPDX-License-Identifier: MIT
#include "content/clock.h"

#include <ctype.h>
#include <inttypes.h>

#include "common/time.h"
#include "common/utf8.h"
#include "content/font.h"

#define FLAGS "-_0^#EO"
#define SECOND_FIELDS "crsSTX"
#define MINUTE_FIELDS "MR"
#define HOUR_FIELDS "HIkl"
#define NAME_FIELDS "aAbBh"
#define OTHER_FIELDS HOUR_FIELDS NAME_FIELDS "CdDeFgGjmnpPtuUVwWxyYzZ%"
#define TWO_DIGIT_FIELDS HOUR_FIELDS "demMS"

/* In every time zone, the hour, the day and daylight saving time change on a quarter hour. */
#define QUARTER_HOUR_S 900
#define LOOK_AHEAD_STEPS 100

/* Returns the seconds between changes of the finest field, or -EINVAL. */
static int finest_step_s(const char *format, struct reason *why)
{
    int step_s = QUARTER_HOUR_S;

    for (const char *field = format; (field = strchr(field, '%')); field++) {
        const char *start = field++;

        field += MIN(strspn(field, FLAGS), 2);
        if (!*field || !strchr(SECOND_FIELDS MINUTE_FIELDS OTHER_FIELDS, *field))
            return FAIL(why, -EINVAL,
                        "'%.*s' is not a valid field in a clock format" REMEDY
                        "see strftime(3), but omit field widths",
                        (int)(field - start) + 1, start);
        if (strchr(SECOND_FIELDS, *field))
            step_s = 1;
        else if (strchr(MINUTE_FIELDS, *field))
            step_s = MIN(step_s, 60);
    }
    return step_s;
}

int clock_check_format(const char *format, struct reason *why)
{
    if (strlen(format) > CLOCK_FORMAT_MAX)
        return FAIL(why, -E2BIG, "a clock format has at most %d bytes", CLOCK_FORMAT_MAX);
    if (!strchr(format, '%'))
        return FAIL(why, -EINVAL,
                    "the clock format has no fields" REMEDY
                    "try %%H:%%M, or %%-I:%%M for a 12-hour clock");
    return finest_step_s(format, why) < 0 ? -EINVAL : 0;
}

static void format_field(const char *field, const struct tm *local, char *text, size_t size)
{
    if (strchr(NAME_FIELDS, field[strlen(field) - 1]) && day_name_write(field, local, text, size))
        return;
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wformat-nonliteral" /* clock_check_format() has validated it */
    if (strftime(text, size, field, local) == 0)
        *text = '\0';
#pragma GCC diagnostic pop
}

static void dash_out(char *field)
{
    char *out = field;

    for (const char *in = field; *in;) {
        uint32_t character = utf8_next(&in);

        *out++ = (char)(character < 128 && !isalnum((int)character) ? character : '-');
    }
    *out = '\0';
}

enum clock_style {
    PLAIN,
    STEADY, /* a one-digit hour or first field is padded to two digits */
    DASHES,
};

static void format_time(const char *format, const char *zone, time_t seconds,
                        enum clock_style style, char *text)
{
    char *out = text;
    struct tm local;

    *out = '\0';
    if (!zone_local_time(zone, seconds, &local))
        return;
    for (const char *in = format; *in;) {
        size_t length = *in == '%' ? 2 + MIN(strspn(in + 1, FLAGS), 2) : strcspn(in, "%");
        char piece[CLOCK_FORMAT_MAX + 1], value[CLOCK_FORMAT_MAX + 1];

        copy_string(piece, MIN(length + 1, sizeof(piece)), in);
        if (*in == '%')
            format_field(piece, &local, value, sizeof(value));
        /* strftime() would interpret the local time in the system's time zone. */
        if (*in == '%' && piece[strlen(piece) - 1] == 's')
            snprintf(value, sizeof(value), "%" PRId64, (int64_t)seconds);
        if (*in == '%' && style == DASHES)
            dash_out(value);

        const char *shown = *in == '%' ? value : piece;
        bool is_narrow =
            *in == '%' && strlen(value + strspn(value, " ")) == 1 &&
            strchr(in == format ? TWO_DIGIT_FIELDS : HOUR_FIELDS, piece[strlen(piece) - 1]);
        if (strlen(BLANK_DIGIT) + strlen(shown) >= CLOCK_TEXT_SIZE - (size_t)(out - text))
            return;
        out = style == STEADY && is_narrow ? stpcpy(stpcpy(out, BLANK_DIGIT), trim(value))
                                           : stpcpy(out, shown);
        in += strlen(piece);
    }
}

void clock_format_steady(const char *format, const char *zone, uint64_t wall_us,
                         char text[CLOCK_TEXT_SIZE])
{
    format_time(format, zone, (time_t)(wall_us / USEC_PER_SEC), STEADY, text);
}

void clock_format_dashes(const char *format, char text[CLOCK_TEXT_SIZE])
{
    /* At this time every number has its full width. */
    struct tm wide = {.tm_year = 100,
                      .tm_mon = 10,
                      .tm_mday = 22,
                      .tm_hour = 22,
                      .tm_min = 22,
                      .tm_sec = 22,
                      .tm_isdst = -1};

    format_time(format, NULL, mktime(&wide), DASHES, text);
}

uint64_t clock_format(const char *format, const char *zone, uint64_t wall_us,
                      char text[CLOCK_TEXT_SIZE])
{
    struct reason unused;
    time_t step_s = finest_step_s(format, &unused), now = (time_t)(wall_us / USEC_PER_SEC);
    time_t next = now - now % step_s + step_s;
    char later[CLOCK_TEXT_SIZE];

    format_time(format, zone, now, PLAIN, text);
    for (unsigned i = 0; i < LOOK_AHEAD_STEPS; i++, next += step_s) {
        format_time(format, zone, next, PLAIN, later);
        if (!streq(later, text))
            break;
    }
    return (uint64_t)next * USEC_PER_SEC;
}

void timer_format(const struct shape *shape, uint64_t seconds, const struct text_style *style,
                  char text[CLOCK_TEXT_SIZE])
{
    uint64_t minutes = seconds / 60, hours = minutes / 60;
    char forms[5][32] = {[4] = "--"};
    uint32_t cells[CELLS_MAX];

    /* Hours are never written as 1:40, which would look like minutes and seconds. */
    snprintf(forms[1], sizeof(forms[1]), "%02" PRIu64 ":%02" PRIu64, minutes, seconds % 60);
    if (hours > 0) {
        snprintf(forms[0], sizeof(forms[0]), "%" PRIu64 ":%02" PRIu64 ":%02" PRIu64, hours,
                 minutes % 60, seconds % 60);
        snprintf(forms[2], sizeof(forms[2]), "%" PRIu64 "h%02" PRIu64, hours, minutes % 60);
        snprintf(forms[3], sizeof(forms[3]), "%" PRIu64 "h", hours);
    } else {
        /* These forms are for displays with fewer than four digits. */
        snprintf(forms[2], sizeof(forms[2]), "%" PRIu64 ":%02" PRIu64, minutes, seconds % 60);
        snprintf(forms[3], sizeof(forms[3]), "%" PRIu64 "%s", minutes ?: seconds,
                 minutes ? "'" : "");
    }
    for (size_t i = 0; i < ELEMENTSOF(forms); i++) {
        copy_string(text, CLOCK_TEXT_SIZE, forms[i]);
        if (*text && text_draw_whole(shape, text, style, cells))
            return;
    }
}
