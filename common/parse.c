// SPDX-License-Identifier: MIT
#include "common/parse.h"

#include <ctype.h>
#include <fnmatch.h>
#include <math.h>

#include "common/alloc.h"
#include "common/nearest.h"

#define DIGITS "0123456789"
#define LETTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"
#define DURATION_MAX_US 4e12 /* 46 days, which fits 32 bits of milliseconds */

int parse_unsigned(const char *text, unsigned max, unsigned *ret)
{
    if (!*text || text[strspn(text, DIGITS)])
        return -EINVAL;

    unsigned long long value = strtoull(text, NULL, 10);
    if (value > max)
        return -ERANGE;
    *ret = (unsigned)value;
    return 0;
}

bool parse_size(const char *text, unsigned max, unsigned *ret_width, unsigned *ret_height)
{
    _cleanup_free_ char *copy = xstrdup(text);
    char *height = copy, *width = strsep(&height, "xX");

    return parse_unsigned(trim(width), max, ret_width) == 0 &&
           parse_unsigned(height ? trim(height) : "1", max, ret_height) == 0 && *ret_width > 0 &&
           *ret_height > 0 && *ret_width <= max / *ret_height;
}

bool parse_digit_list(const char *text, struct digit_set *set)
{
    _cleanup_free_ char *copy = xstrdup(text);

    for (char *run, *rest = copy; (run = strsep(&rest, ","));) {
        char *from = trim(strsep(&run, "-"));
        unsigned first, last;

        if (parse_unsigned(from, DIGIT_LIST_MAX, &first) < 0 ||
            parse_unsigned(run ? trim(run) : from, DIGIT_LIST_MAX, &last) < 0 || first < 1 ||
            first > last)
            return false;
        for (unsigned i = first - 1; i < last; i++)
            set->words[i / 32] |= BIT(i % 32);
    }
    return true;
}

static double take_unit_us(const char **cursor)
{
    static const struct {
        const char *name;
        double us;
    } units[] = {
        {"us", 1},     {"µs", 1},   {"ms", 1e3},   {"sec", 1e6},   {"s", 1e6},
        {"min", 60e6}, {"m", 60e6}, {"h", 3600e6}, {"d", 86400e6},
    };

    for (size_t i = 0; i < ELEMENTSOF(units); i++) {
        const char *rest = startswith_no_case(*cursor, units[i].name);

        if (rest) {
            *cursor = rest;
            return units[i].us;
        }
    }
    return 0;
}

static int parse_with_units(const char *text, double most_us, const char *most, uint64_t *ret_us,
                            struct reason *why)
{
    const char *cursor = text;
    double total_us = 0;

    do {
        char *end;
        double number = strtod(cursor, &end);

        if (end == cursor || end != cursor + strspn(cursor, DIGITS "."))
            return FAIL(why, -EINVAL, "'%s' is not a time such as 250ms or 5s", text);
        cursor = end + strspn(end, " ");

        double unit_us = take_unit_us(&cursor);
        if (unit_us == 0)
            return FAIL(why, -EINVAL,
                        "the time '%s' needs a unit (us, ms, s, m, h or d), as in 90s or 1h30m",
                        text);
        total_us += number * unit_us;
        cursor += strspn(cursor, " ");
    } while (*cursor);

    if (total_us > most_us)
        return FAIL(why, -ERANGE, "the time '%s' is longer than %s", text, most);
    *ret_us = (uint64_t)(total_us + 0.5); // NOLINT(bugprone-incorrect-roundings): never negative
    return 0;
}

int parse_duration(const char *text, uint64_t *ret_us, struct reason *why)
{
    return parse_with_units(text, DURATION_MAX_US, "46 days", ret_us, why);
}

static int parse_clock_face(const char *text, uint64_t *ret_us, struct reason *why)
{
    const char *cursor = text + strspn(text, DIGITS);
    uint64_t seconds = strtoull(text, NULL, 10);
    bool is_valid = cursor > text && cursor - text <= 6;

    for (unsigned i = 0; i < 2 && is_valid && *cursor; i++) {
        is_valid = *cursor == ':' && strspn(cursor + 1, DIGITS) == 2 && cursor[1] < '6';
        seconds = 60 * seconds + strtoull(cursor + 1, NULL, 10);
        cursor += is_valid ? 3 : 0;
    }
    if (!is_valid || *cursor)
        return FAIL(why, -EINVAL, "'%s' is not a time such as 2:30, 1:00:00 or 90s", text);
    *ret_us = seconds * 1000000;
    return 0;
}

int parse_timer_duration(const char *text, int64_t *ret_us, struct reason *why)
{
    uint64_t us = 0;
    const char *size = text + (*text == '-' || *text == '+');
    int r = strchr(text, ':') ? parse_clock_face(size, &us, why)
                              : parse_with_units(size, TIMER_MAX_US, TIMER_MAX_TEXT, &us, why);

    *ret_us = *text == '-' ? -(int64_t)us : (int64_t)us;
    return r;
}

int parse_level(const char *text, unsigned max, unsigned *ret)
{
    _cleanup_free_ char *digits = check_alloc(strndup(text, strcspn(text, "%")));
    bool is_percentage = streq(text + strlen(digits), "%");
    int r = parse_unsigned(is_percentage ? digits : text, is_percentage ? 100 : max, ret);

    if (r == 0 && is_percentage)
        *ret = (*ret * max + 50) / 100;
    return r;
}

int parse_decimal(const char *text, double *ret, int *ret_decimals)
{
    _cleanup_free_ char *copy = xstrdup(text);
    char *number = trim(copy), *point = strpbrk(number, ".,"), *end;
    const char *exponent = strpbrk(number, "eE");

    if (startswith(number, "−")) {
        number += strlen("−") - 1;
        *number = '-';
    }
    if (point)
        *point = '.';
    *ret = strtod(number, &end);
    if (end == number || *end || strpbrk(number, "xX"))
        return -EINVAL;

    long power = exponent ? strtol(exponent + 1, NULL, 10) : 0;
    *ret_decimals =
        (point ? (int)MIN(strspn(point + 1, DIGITS), 999) : 0) - (int)MAX(MIN(power, 999), -999);
    return 0;
}

bool text_is_number(const char *text, double *ret)
{
    int unused;

    return parse_decimal(text, ret, &unused) >= 0 && isfinite(*ret);
}

int check_name(const char *what, const char *name, struct reason *why)
{
    /* A panel's D-Bus path has "_" in place of "-", so a name with "_" would be ambiguous. */
    bool is_panel = streq(what, "panel");

    if (!*name || *name == '-' || name[strspn(name, LETTERS DIGITS "-_")] ||
        (is_panel && strchr(name, '_')) || strlen(name) >= NAME_SIZE)
        return FAIL(why, -EINVAL,
                    "invalid %s name '%.64s': use 1 to %d letters, digits%s and '-', and do not "
                    "start with '-'",
                    what, name, NAME_SIZE - 1, is_panel ? "" : ", '_'");
    return 0;
}

int parse_choice(const char *word, const char *const *words, size_t n_words, struct reason *why)
{
    _cleanup_free_ char *choices = NULL;

    for (size_t i = 0; i < n_words; i++)
        if (strcaseeq(word, words[i]))
            return (int)i;

    struct nearest nearest = {.word = word};
    for (size_t i = 0; i < n_words; i++) {
        append_string(&choices, i + 1 < n_words ? ", " : " or ", "%s", words[i]);
        nearest_consider(&nearest, words[i]);
    }
    return FAIL(why, -EINVAL, "'%.64s' is not %s%s", word, choices, nearest_hint(&nearest, ""));
}

bool matches_no_case(const char *pattern, const char *text)
{
    return fnmatch(pattern, text, FNM_EXTMATCH | FNM_CASEFOLD) == 0;
}

char *trim(char *text)
{
    while (isspace((unsigned char)*text))
        text++;
    for (char *end = text + strlen(text); end > text && isspace((unsigned char)end[-1]);)
        *--end = '\0';
    return text;
}
