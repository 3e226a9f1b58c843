// SPDX-License-Identifier: MIT
/*
 * Finding out a board's wiring. All the LEDs of one pin are lit at a time, and the user says what
 * they see. Whatever was seen with both a GRID pin and a SEG pin lies where the two cross.
 */
#pragma once
#include "base/command.h"

#define DIGITS_MAX 32
#define NAMED_MAX 32
#define AXES 2 /* GRID pins, then SEG pins */

enum segment {
    SEGMENT_G = 6,
    SEGMENT_G2 = 7, /* this one to m are on 14-segment digits only */
    SEGMENT_POINT = 14,
    SEGMENT_COLON,
    SEGMENTS,
};

extern const char *const segment_names[SEGMENTS];

/* One answer. */
struct sighting {
    uint32_t whole_digits;
    uint32_t on_all_digits, on_digit[DIGITS_MAX]; /* segments */
    bool has_middle_colon;
    char names[NAMED_MAX][NAME_SIZE];
    unsigned n_names;
};

/* A segment, colon or icon: the pins with which it was seen, and then its LEDs. */
struct part {
    char name[NAME_SIZE];
    uint32_t pins[AXES];
    uint32_t segs_of_grid[32];
};

struct wiring {
    char pin_prefixes[AXES][NAME_SIZE];
    unsigned questions[AXES][32]; /* the number of each pin's question */
    unsigned n_digits, n_icons;
    bool is_fourteen;
    struct part segments[DIGITS_MAX][SEGMENTS], icons[NAMED_MAX];
    char *key_lines;
};

static inline bool part_is_found(const struct part *part)
{
    static const uint32_t none[32];

    return memcmp(part->segs_of_grid, none, sizeof(none)) != 0;
}

static inline bool is_in_digit(const struct wiring *wiring, unsigned segment)
{
    return segment <= SEGMENT_G || segment == SEGMENT_POINT ||
           (wiring->is_fourteen && segment < SEGMENT_POINT);
}

/* answers.c */
int sighting_parse(const char *answer, struct sighting *ret, struct reason *why);

/* `sightings` is by axis and pin number. */
void wiring_from_sightings(struct wiring *wiring, const struct sighting sightings[AXES][32]);

/* check.c. Tells the user what does not add up. */
enum verdict {
    VERDICT_SOUND,
    VERDICT_INCOMPLETE, /* it works without the parts that were seen only once */
    VERDICT_WRONG,
};

enum verdict wiring_check(const struct wiring *wiring);

/* print.c */
void wiring_print(const struct wiring *wiring, const struct ledpanel_info *info);
