// SPDX-License-Identifier: MIT
/* Text that is too long for the display, at any time since it was set. */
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

struct scroll {
    const struct shape *shape;
    const char *plain;
    const struct text_style *style;
    enum overflow overflow;
    unsigned step_ms; /* 0 for the display's default */
};

/* The time from the start until the pause at the end is over. */
uint64_t scroll_round_us(const struct scroll *scroll);

/* Returns the time since the start at which the next step comes, or NEVER. */
uint64_t scroll_draw(const struct scroll *scroll, uint64_t elapsed_us, uint32_t *cells);
