// SPDX-License-Identifier: MIT
#include "wiring/wiring.h"

/* One item of a list, after a space: "seg1+seg8", or "-" for no pin. */
static void print_pins(const char *prefix, uint32_t pins, FILE *out)
{
    FOR_EACH_BIT (pin, pins)
        fprintf(out, "%c%s%u", pin == lowest_bit(pins) ? ' ' : '+', prefix, pin);
    fputs(pins ? "" : " -", out);
}

static void print_leds(const struct wiring *wiring, const struct part *part, FILE *out)
{
    char separator = ' ';

    for (unsigned grid = 0; grid < 32; grid++) {
        FOR_EACH_BIT (seg, part->segs_of_grid[grid]) {
            fprintf(out, "%c%s%u/%s%u", separator, wiring->pin_prefixes[0], grid,
                    wiring->pin_prefixes[1], seg);
            separator = '+';
        }
    }
    fputs(part_is_found(part) ? "" : " -", out);
}

/* A pin for each digit and one for each segment, if that describes every LED. */
struct crossing {
    unsigned digit_axis;
    uint32_t digits[DIGITS_MAX], segments[SEGMENTS];
};

static bool find_crossing(const struct wiring *wiring, struct crossing *crossing)
{
    unsigned n_parts = wiring->n_digits * SEGMENT_COLON, axis = crossing->digit_axis;

    for (unsigned i = 0; i < n_parts; i++) {
        const struct part *part = &wiring->segments[i / SEGMENT_COLON][i % SEGMENT_COLON];

        crossing->digits[i / SEGMENT_COLON] |= part_is_found(part) ? part->pins[axis] : 0;
        crossing->segments[i % SEGMENT_COLON] |= part_is_found(part) ? part->pins[!axis] : 0;
    }
    for (unsigned i = 0; i < n_parts; i++) {
        const struct part *part = &wiring->segments[i / SEGMENT_COLON][i % SEGMENT_COLON];
        uint32_t pins[AXES];

        pins[axis] = crossing->digits[i / SEGMENT_COLON];
        pins[!axis] = crossing->segments[i % SEGMENT_COLON];
        for (unsigned grid = 0; grid < 32; grid++)
            if (part->segs_of_grid[grid] != (pins[0] & BIT(grid) ? pins[1] : 0))
                return false;
    }
    return true;
}

static bool print_as_crossing(const struct wiring *wiring, unsigned digit_axis, FILE *out)
{
    struct crossing crossing = {.digit_axis = digit_axis};

    if (!find_crossing(wiring, &crossing))
        return false;
    fputs("digits =", out);
    for (unsigned digit = 0; digit < wiring->n_digits; digit++)
        print_pins(wiring->pin_prefixes[digit_axis], crossing.digits[digit], out);
    fputs("\nsegments =", out);
    for (unsigned segment = 0; segment < SEGMENT_COLON; segment++)
        if (is_in_digit(wiring, segment) &&
            (segment != SEGMENT_POINT || crossing.segments[segment]))
            print_pins(wiring->pin_prefixes[!digit_axis], crossing.segments[segment], out);
    fputc('\n', out);
    return true;
}

static void print_digits(const struct wiring *wiring, FILE *out)
{
    if (wiring->n_digits == 0)
        fputs("digits = none\n", out);
    if (wiring->n_digits == 0 || print_as_crossing(wiring, 0, out) ||
        print_as_crossing(wiring, 1, out))
        return;
    for (unsigned digit = 0; digit < wiring->n_digits; digit++) {
        fprintf(out, "digit.%u =", digit + 1);
        for (unsigned segment = 0; segment < SEGMENT_COLON; segment++)
            if (is_in_digit(wiring, segment))
                print_leds(wiring, &wiring->segments[digit][segment], out);
        fputc('\n', out);
    }
}

static void print_matrix_lines(const struct wiring *wiring, const char *name,
                               const uint32_t (*lines)[AXES], unsigned count, FILE *out)
{
    fprintf(out, "%s =", name);
    for (unsigned i = 0; i < count; i++)
        print_pins(wiring->pin_prefixes[!lines[i][0]], lines[i][!lines[i][0]], out);
    fputc('\n', out);
}

void wiring_print(const struct wiring *wiring, FILE *out)
{
    if (wiring->n_columns > 0) {
        print_matrix_lines(wiring, "columns", wiring->columns, wiring->n_columns, out);
        print_matrix_lines(wiring, "rows", wiring->rows, wiring->n_rows, out);
    } else {
        print_digits(wiring, out);
    }
    for (unsigned i = 0; i < wiring->n_digits + wiring->n_icons; i++) {
        bool is_colon = i < wiring->n_digits;
        const struct part *part =
            is_colon ? &wiring->segments[i][SEGMENT_COLON] : &wiring->icons[i - wiring->n_digits];

        if (!part_is_found(part))
            continue;
        if (is_colon)
            fprintf(out, "colon.%u =", i + 1);
        else
            fprintf(out, "indicator.%s =", part->name);
        print_leds(wiring, part, out);
        fprintf(out, "%s%s\n", part->source ? " " : "", part->source ?: "");
    }
}
