// SPDX-License-Identifier: MIT
/* Lays out plain text, as returned by plain_text(), on a display. */
#pragma once

#include "layout/layout.h"

enum align {
    /* Left, or slightly to the right if that puts every point and colon on its own LED. */
    ALIGN_AUTO,
    ALIGN_LEFT,
    ALIGN_CENTER,
    ALIGN_RIGHT,
    ALIGNS,
};

extern const char *const align_names[ALIGNS];

/* Returns how much of the spare space goes before content that is not text. */
static inline unsigned align_offset(enum align align, unsigned spare)
{
    return align == ALIGN_RIGHT ? spare : align == ALIGN_CENTER ? spare / 2 : 0;
}

struct text_style {
    enum align align;
    bool colons_optional; /* a colon without an LED is omitted instead of using a digit */
    bool points_required; /* a point without an LED does not fit */
    bool hide_colons;     /* colons keep their position, but are not lit */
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
 * Draws text that does not fit, scrolled by `position` digits or columns. The cursor tracks the
 * first visible character, so that the next call does not have to count from the start.
 */
void text_draw_window(const struct shape *shape, const char *plain, const struct text_style *style,
                      unsigned position, struct text_cursor *cursor, uint32_t *cells);

/* Returns the position at which the end of the text is visible. */
unsigned text_last_position(const struct shape *shape, const char *plain,
                            const struct text_style *style);

/* The position at which whatever follows the text would begin. */
unsigned text_count_positions(const struct shape *shape, const char *plain,
                              const struct text_style *style);

/* plain.c */

/*
 * Converts UTF-8 to the characters that a display has glyphs for. Similar characters get their
 * plain form, and all others become "?". The caller frees the result.
 */
char *plain_text(const struct shape *shape, const char *utf8);

/* graphics.c: the bar and the spinner, which are drawn to fit the display. */

/* A digit has two steps: its left side and then its right. A matrix has one step per column. */
void bar_draw(const struct shape *shape, double percent, enum align align, uint32_t *cells);

/* A spinner runs clockwise around the edge of the display. */
unsigned spinner_count_frames(const struct shape *shape);
void spinner_draw(const struct shape *shape, unsigned frame, uint32_t *cells);
