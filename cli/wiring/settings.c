// SPDX-License-Identifier: MIT
#include "wiring/wiring.h"

/* Adds one item to a list: "seg1+seg8", or "-" for no pin. */
static void add_pins(char **list, const char *prefix, uint32_t pins)
{
    FOR_EACH_BIT (pin, pins)
        append_string(list, pin == lowest_bit(pins) ? " " : "+", "%s%u", prefix, pin);
    if (!pins)
        append_string(list, " ", "-");
}

static void add_leds(char **list, const struct wiring *wiring, const struct part *part)
{
    _cleanup_free_ char *leds = NULL;

    for (unsigned grid = 0; grid < 32; grid++)
        FOR_EACH_BIT (seg, part->segs_of_grid[grid])
            append_string(&leds, "+", "%s%u/%s%u", wiring->pin_prefixes[0], grid,
                          wiring->pin_prefixes[1], seg);
    append_string(list, " ", "%s", leds ?: "-");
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

static bool add_as_crossing(struct section *section, const struct wiring *wiring,
                            unsigned digit_axis)
{
    struct crossing crossing = {.digit_axis = digit_axis};
    _cleanup_free_ char *digits = NULL, *segments = NULL;

    if (!find_crossing(wiring, &crossing))
        return false;
    for (unsigned digit = 0; digit < wiring->n_digits; digit++)
        add_pins(&digits, wiring->pin_prefixes[digit_axis], crossing.digits[digit]);
    for (unsigned segment = 0; segment < SEGMENT_COLON; segment++)
        if (is_in_digit(wiring, segment) &&
            (segment != SEGMENT_POINT || crossing.segments[segment]))
            add_pins(&segments, wiring->pin_prefixes[!digit_axis], crossing.segments[segment]);
    section_add(section, "digits", digits);
    section_add(section, "segments", segments);
    return true;
}

static void add_digits(struct section *section, const struct wiring *wiring)
{
    if (wiring->n_digits == 0)
        section_add(section, "digits", "none");
    if (wiring->n_digits == 0 || add_as_crossing(section, wiring, 0) ||
        add_as_crossing(section, wiring, 1))
        return;
    for (unsigned digit = 0; digit < wiring->n_digits; digit++) {
        _cleanup_free_ char *name = xasprintf("digit.%u", digit + 1), *leds = NULL;

        for (unsigned segment = 0; segment < SEGMENT_COLON; segment++)
            if (is_in_digit(wiring, segment))
                add_leds(&leds, wiring, &wiring->segments[digit][segment]);
        section_add(section, name, leds);
    }
}

static void add_matrix_lines(struct section *section, const struct wiring *wiring, const char *name,
                             const uint32_t (*lines)[AXES], unsigned count)
{
    _cleanup_free_ char *pins = NULL;

    for (unsigned i = 0; i < count; i++)
        add_pins(&pins, wiring->pin_prefixes[!lines[i][0]], lines[i][!lines[i][0]]);
    section_add(section, name, pins ?: "");
}

void wiring_add_settings(struct section *section, const struct wiring *wiring)
{
    if (wiring->n_columns > 0) {
        add_matrix_lines(section, wiring, "columns", wiring->columns, wiring->n_columns);
        add_matrix_lines(section, wiring, "rows", wiring->rows, wiring->n_rows);
    } else {
        add_digits(section, wiring);
    }
    for (unsigned i = 0; i < wiring->n_digits + wiring->n_icons; i++) {
        bool is_colon = i < wiring->n_digits;
        const struct part *part =
            is_colon ? &wiring->segments[i][SEGMENT_COLON] : &wiring->icons[i - wiring->n_digits];
        _cleanup_free_ char *name =
            is_colon ? xasprintf("colon.%u", i + 1) : xasprintf("indicator.%s", part->name);
        _cleanup_free_ char *leds = NULL;

        add_leds(&leds, wiring, part);
        if (part->source)
            append_string(&leds, " ", "%s", part->source);
        if (part_is_found(part))
            section_add(section, name, leds);
    }
}
