// SPDX-License-Identifier: MIT
/* Parses the user's answers, and records the pins with which each part of the display was seen. */
#include <ctype.h>
#include <fnmatch.h>

#include "identify/identify.h"

/* These words are not icon names. An answer that contains only these means that nothing is lit. */
#define FILLERS "@(|-|n|no|not|none|nothing|dark|digit?(s)|segment?(s)|and|all|of|the|is|are|lit)"

/*
 * Consumes the longest segment name at *cursor and returns its bit, or returns 0 if there is none.
 */
static uint32_t take_segment(const char **cursor)
{
    const char *end = startswith(*cursor, "g1");
    uint32_t bit = end ? BIT(SEGMENT_G) : 0;

    if (**cursor == '.' || **cursor == ':')
        return BIT(*(*cursor)++ == '.' ? SEGMENT_POINT : SEGMENT_COLON);

    for (unsigned i = 0; i < SEGMENTS; i++) {
        const char *rest = startswith(*cursor, segment_names[i]);

        if (rest && (!end || rest > end)) {
            end = rest;
            bit = BIT(i);
        }
    }
    *cursor = end ?: *cursor;
    return bit;
}

static int parse_digit_word(const char *word, struct observation *observation, struct reason *why)
{
    char *end;
    unsigned long digit = strtoul(word, &end, 10);
    const char *rest = end;

    if (digit < 1 || digit > DIGITS_MAX)
        return FAIL(why, -EINVAL, "digits are numbered from 1, on the left, to %d", DIGITS_MAX);
    if (!*rest)
        observation->whole_digits |= BIT(digit - 1);
    while (*rest) {
        uint32_t bit = take_segment(&rest);

        if (!bit)
            return FAIL(why, -EINVAL,
                        "'%.20s' is not a segment, and an icon's name must start with a letter",
                        rest);
        observation->on_digit[digit - 1] |= bit;
    }
    return 0;
}

static int parse_word(char *word, struct observation *observation, struct reason *why)
{
    const char *rest = word;
    uint32_t bit = take_segment(&rest);

    if (isdigit((unsigned char)*word))
        return parse_digit_word(word, observation, why);
    if (bit == BIT(SEGMENT_COLON) && !*rest) {
        observation->has_middle_colon = true;
    } else if (bit && !*rest) {
        observation->on_all_digits |= bit;
    } else {
        if (check_name("icon", word, why) < 0)
            return -EINVAL;
        if (observation->n_names == NAMED_MAX)
            return FAIL(why, -E2BIG, "a panel has at most %d icons", NAMED_MAX);
        COPY_STRING(observation->names[observation->n_names], word);
        observation->n_names++;
    }
    return 0;
}

/* Parses "row 3", "column3" or "col 3". Returns 0 for any other word. */
static int parse_matrix_word(const char *word, char **rest, struct observation *observation,
                             struct reason *why)
{
    const char *row = startswith(word, "row");
    const char *digits = row ?: startswith(word, "column") ?: startswith(word, "col");
    unsigned number;

    if (!digits || digits[strspn(digits, "0123456789")])
        return 0;
    if (parse_unsigned(*digits ? digits : strsep(rest, " ,\t") ?: "", DIGITS_MAX, &number) < 0 ||
        number == 0)
        return FAIL(why, -EINVAL, "rows and columns are numbered from 1, at the top left, to %d",
                    DIGITS_MAX);
    *(row ? &observation->rows : &observation->columns) |= BIT(number - 1);
    return 1;
}

int observation_parse(const char *answer, struct observation *ret, struct reason *why)
{
    _cleanup_free_ char *copy = xstrdup(answer);

    *ret = (struct observation){0};
    for (char *c = copy; *c; c++)
        *c = (char)tolower((unsigned char)*c);
    for (char *word, *rest = copy; (word = strsep(&rest, " ,\t"));) {
        int r = fnmatch(FILLERS, word, FNM_EXTMATCH) == 0
                    ? 1
                    : parse_matrix_word(word, &rest, ret, why);

        if (r < 0 || (r == 0 && parse_word(word, ret, why) < 0))
            return -EINVAL;
    }
    return 0;
}

static void measure(struct wiring *wiring, const struct observation *observation)
{
    uint32_t segments = observation->on_all_digits;

    for (unsigned digit = 0; digit < DIGITS_MAX; digit++) {
        segments |= observation->on_digit[digit];
        if (observation->whole_digits & BIT(digit) || observation->on_digit[digit])
            wiring->n_digits = MAX(wiring->n_digits, digit + 1);
    }
    wiring->is_fourteen |= (segments & BITS(SEGMENT_G2, SEGMENT_POINT - 1)) != 0;
}

static void note(struct wiring *wiring, const struct observation *observation, unsigned axis,
                 unsigned pin)
{
    for (unsigned digit = 0; digit < wiring->n_digits; digit++) {
        uint32_t segments = observation->on_all_digits | observation->on_digit[digit];

        /*
         * "All of digit 2" may include a decimal point. The point counts only if it is also seen
         * with a pin of the other axis.
         */
        if (observation->whole_digits & BIT(digit))
            segments |= BITS(0, SEGMENT_POINT);
        if (observation->has_middle_colon && digit + 1 == MAX(wiring->n_digits / 2, 1))
            segments |= BIT(SEGMENT_COLON);
        FOR_EACH_BIT (segment, segments) {
            struct part *part = &wiring->segments[digit][segment];

            snprintf(part->name, sizeof(part->name), "%u%s", digit + 1, segment_names[segment]);
            part->pins[axis] |= BIT(pin);
        }
    }
    FOR_EACH_BIT (column, observation->columns) {
        wiring->columns[column][axis] |= BIT(pin);
        wiring->n_columns = MAX(wiring->n_columns, column + 1);
    }
    FOR_EACH_BIT (row, observation->rows) {
        wiring->rows[row][axis] |= BIT(pin);
        wiring->n_rows = MAX(wiring->n_rows, row + 1);
    }
    for (unsigned i = 0; i < observation->n_names; i++) {
        struct part *icon = wiring_icon(wiring, observation->names[i]);

        if (icon)
            icon->pins[axis] |= BIT(pin);
    }
}

void wiring_from_observations(struct wiring *wiring,
                              const struct observation observations[AXES][32])
{
    wiring->n_digits = wiring->n_icons = wiring->n_columns = wiring->n_rows = 0;
    wiring->is_fourteen = false;
    memset(wiring->segments, 0, sizeof(wiring->segments));
    memset(wiring->columns, 0, sizeof(wiring->columns));
    memset(wiring->rows, 0, sizeof(wiring->rows));
    memset(wiring->icons, 0, sizeof(wiring->icons));

    for (unsigned i = 0; i < AXES * 32; i++)
        measure(wiring, &observations[i / 32][i % 32]);
    for (unsigned i = 0; i < AXES * 32; i++)
        note(wiring, &observations[i / 32][i % 32], i / 32, i % 32);
}
