// SPDX-License-Identifier: MIT
/* Computes the scroll position of text that is too long for the display. */
#pragma once

#include "content/text.h"

#define SCROLL_MS_MIN 10

enum overflow {
    OVERFLOW_SCROLL,
    OVERFLOW_CLIP,
    OVERFLOW_ERROR,
    OVERFLOW_ONCE,
    OVERFLOW_LOOP,
    OVERFLOWS,
};

extern const char *const overflow_names[OVERFLOWS];

/*
 * Caches everything that depends on the whole text, so that a step processes only the visible part.
 */
struct scroll {
    char *plain; /* NULL while nothing scrolls */
    enum overflow overflow;
    uint64_t step_us;
    uint64_t grid_us;           /* steps are delayed to a multiple of this time */
    unsigned last, loop_length; /* in positions */
    struct text_cursor cursor;
};

/* A step of 0 is the display's default. */
void scroll_init(struct scroll *scroll, const struct shape *shape, const char *plain,
                 const struct text_style *style, enum overflow overflow, unsigned step_ms);
void scroll_done(struct scroll *scroll);

/* The time from the start until the pause at the end is over. */
uint64_t scroll_round_us(const struct scroll *scroll);

/* Returns the position at `now`, and lowers *next_us to the time of the next step. */
unsigned scroll_position(const struct scroll *scroll, uint64_t started_us, uint64_t now,
                         uint64_t *next_us);
