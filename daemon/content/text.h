// SPDX-License-Identifier: MIT
/* Plain text (see plain.h) laid out on a display. */
#pragma once

#include "layout/layout.h"

enum align {
    ALIGN_AUTO, /* left, unless a little to the right puts every point and colon on its own LED */
    ALIGN_LEFT,
    ALIGN_CENTER,
    ALIGN_RIGHT,
    ALIGNS,
};

extern const char *const align_names[ALIGNS];

/* How much of the spare room goes before something that is not text. */
static inline unsigned align_offset(enum align align, unsigned spare)
{
    return align == ALIGN_RIGHT ? spare : align == ALIGN_CENTER ? spare / 2 : 0;
}

struct text_style {
    enum align align;
    bool colons_optional; /* a colon without an LED is left out, not given a digit */
    bool points_required; /* a point without an LED does not fit */
    bool hide_colons;     /* they keep their place, and stay dark */
};

/* Draws the text if all of it fits. */
bool text_draw_whole(const struct shape *shape, const char *plain, const struct text_style *style,
                     uint32_t *cells);

/* Where a character begins: in bytes, and in digits or columns. All zeros is the text's start. */
struct text_cursor {
    size_t offset;
    unsigned position;
};

/*
 * Draws text that does not fit, scrolled by `position` digits or columns. The cursor follows the
 * first character in view, so that the next window need not count from the start.
 */
void text_draw_window(const struct shape *shape, const char *plain, const struct text_style *style,
                      unsigned position, struct text_cursor *cursor, uint32_t *cells);

/* The position at which the end of the text is in view. */
unsigned text_last_position(const struct shape *shape, const char *plain,
                            const struct text_style *style);

/* The position at which whatever follows the text would begin. */
unsigned text_count_positions(const struct shape *shape, const char *plain,
                              const struct text_style *style);

/* plain.c */

/*
 * Rewrites UTF-8 in the characters that a display has shapes for. Look-alikes get their plain form,
 * and the rest becomes "?". The caller frees the result.
 */
char *plain_text(const struct shape *shape, const char *utf8);

/* figures.c: pictures that the daemon draws to suit the display. */

/* A digit has two steps, its left side and then its right. A matrix has one a column. */
void bar_draw(const struct shape *shape, double percent, enum align align, uint32_t *cells);

/* A spinner runs clockwise round the edge of the display. */
unsigned spinner_count_frames(const struct shape *shape);
void spinner_draw(const struct shape *shape, unsigned frame, uint32_t *cells);
