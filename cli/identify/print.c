// SPDX-License-Identifier: MIT
/* A wiring as a configuration, in the shortest form that is true. */
#include "identify/wiring.h"

static void print_leds(const struct wiring *wiring, const struct part *part)
{
    char separator = ' ';

    for (unsigned grid = 0; grid < 32; grid++) {
        FOR_EACH_BIT (seg, part->segs_of_grid[grid]) {
            printf("%c%s%u/%s%u", separator, wiring->pin_prefixes[0], grid, wiring->pin_prefixes[1],
                   seg);
            separator = '+';
        }
    }
    fputs(part_is_found(part) ? "" : " -", stdout);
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

static bool print_as_crossing(const struct wiring *wiring, unsigned digit_axis)
{
    struct crossing crossing = {.digit_axis = digit_axis};

    if (!find_crossing(wiring, &crossing))
        return false;
    fputs("digits =", stdout);
    for (unsigned digit = 0; digit < wiring->n_digits; digit++)
        print_pins(wiring->pin_prefixes[digit_axis], crossing.digits[digit]);
    fputs("\nsegments =", stdout);
    for (unsigned segment = 0; segment < SEGMENT_COLON; segment++)
        if (is_in_digit(wiring, segment) &&
            (segment != SEGMENT_POINT || crossing.segments[segment]))
            print_pins(wiring->pin_prefixes[!digit_axis], crossing.segments[segment]);
    putchar('\n');
    return true;
}

static void print_digits(const struct wiring *wiring)
{
    if (wiring->n_digits == 0)
        puts("digits = none");
    if (wiring->n_digits == 0 || print_as_crossing(wiring, 0) || print_as_crossing(wiring, 1))
        return;
    for (unsigned digit = 0; digit < wiring->n_digits; digit++) {
        printf("digit.%u =", digit + 1);
        for (unsigned segment = 0; segment < SEGMENT_COLON; segment++)
            if (is_in_digit(wiring, segment))
                print_leds(wiring, &wiring->segments[digit][segment]);
        putchar('\n');
    }
}

/* The settings that are not about LEDs or keys carry over. */
static void print_kept_settings(const struct ledpanel_info *info)
{
    static const char *const kept[] = {
        "chip",       "clk",    "dio",        "stb",     "dout",       "ack",
        "speed",      "bias",   "addressing", "refresh", "brightness", "scan",
        "long-press", "repeat", "pwm.",       "switch.", "encoder."};

    for (size_t k = 0; k < ELEMENTSOF(kept); k++) {
        for (size_t i = 0; i < info->settings.count; i++) {
            const struct ledpanel_item *setting = &info->settings.items[i];
            const char *quote = strpbrk(setting->text, "#;") ? "\"" : "";

            if (startswith(setting->name, kept[k])) {
                print_clean("%s = %s%s%s", setting->name, quote, setting->text, quote);
                putchar('\n');
            }
        }
    }
}

void wiring_print(const struct wiring *wiring, const struct ledpanel_info *info)
{
    print_clean("[panel %s]", info->name);
    putchar('\n');
    print_kept_settings(info);
    print_digits(wiring);
    for (unsigned i = 0; i < wiring->n_digits + wiring->n_icons; i++) {
        bool is_colon = i < wiring->n_digits;
        const struct part *part =
            is_colon ? &wiring->segments[i][SEGMENT_COLON] : &wiring->icons[i - wiring->n_digits];

        if (!part_is_found(part))
            continue;
        if (is_colon)
            printf("colon.%u =", i + 1);
        else
            printf("indicator.%s =", part->name);
        print_leds(wiring, part);
        putchar('\n');
    }
    if (wiring->key_lines)
        puts(wiring->key_lines);
}
