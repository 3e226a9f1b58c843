// SPDX-License-Identifier: MIT
/* Maps each part of a display to its LEDs, as detected by `identify` or read by `import`. */
#pragma once
#include "base/command.h"
#include "common/section.h"

#define DIGITS_MAX 32
#define NAMED_MAX 32
#define AXES 2 /* GRID pins, then SEG pins */

enum segment {
    SEGMENT_G = 6,
    SEGMENT_G2 = 7, /* g2 to m exist only on 14-segment digits */
    SEGMENT_POINT = 14,
    SEGMENT_COLON,
    SEGMENTS,
};

extern const char *const segment_names[SEGMENTS];

/* A segment, colon or icon: the pins that it is on, and then its LEDs. */
struct part {
    char name[NAME_SIZE];
    const char *source; /* an icon's source, or NULL */
    uint32_t pins[AXES];
    uint32_t segs_of_grid[32];
};

struct wiring {
    char pin_prefixes[AXES][NAME_SIZE];
    unsigned n_digits, n_icons;
    bool is_fourteen;
    struct part segments[DIGITS_MAX][SEGMENTS], icons[NAMED_MAX];
    uint32_t columns[DIGITS_MAX][AXES], rows[DIGITS_MAX][AXES]; /* the pins of a matrix */
    unsigned n_columns, n_rows;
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

/* parts.c */

/* Creates an empty wiring whose pins are named grid and seg. The caller frees it. */
struct wiring *wiring_new(void);

/* Adds the icon if it is new. Returns NULL if there is no room. */
struct part *wiring_icon(struct wiring *wiring, const char *name);
void part_add_led(struct part *part, unsigned grid, unsigned seg);
bool parts_overlap(const struct part *a, const struct part *b);

/* Returns the default source for a TV box icon with this name, or NULL. */
const char *usual_source(const char *icon);

/* settings.c. Adds the settings that describe the wiring, in the shortest exact form. */
void wiring_add_settings(struct section *section, const struct wiring *wiring);
