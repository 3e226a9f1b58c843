// SPDX-License-Identifier: MIT
/* Draws content on a display as it looks at a given moment. */
#pragma once

#include "content/content.h"

struct rendering {
    uint32_t cells[CELLS_MAX];
    char text[CLOCK_TEXT_SIZE];
    bool dark;        /* in the dark half of a blink */
    uint64_t next_us; /* when it will look different, or NEVER */
};

/*
 * All blinking follows the wall clock's seconds, so it is in phase. Lowers *next_us to the next
 * change.
 */
bool blink_is_lit(struct moment now, uint64_t *next_us);

/* Checks content against a display. -EMSGSIZE if it does not fit and may not overflow. */
int content_check(const struct content *content, const struct shape *shape, struct moment now,
                  struct reason *why);

/* How long it takes to scroll to the end, or to play all frames. 0 if nothing moves. */
uint64_t content_round_us(const struct content *content, const struct shape *shape,
                          struct moment now);

void content_render(const struct content *content, const struct shape *shape, struct moment now,
                    struct rendering *ret);

/*
 * The same for successive frames. The caller keeps `scroll`, and frees it when the content changes.
 */
void content_animate(const struct content *content, const struct shape *shape, struct moment now,
                     struct scroll *scroll, struct rendering *ret);
