// SPDX-License-Identifier: MIT
/* The fonts for seven segments, for fourteen segments and for matrices. */
#pragma once

#include "layout/layout.h"

/* This blank is as wide as a digit. On a matrix, a normal space is narrower. */
#define BLANK_DIGIT "\u2007"
#define BLANK_DIGIT_CODE 0x2007

/* These characters are equally wide in every font, so that a clock does not jitter. */
static inline bool font_is_digit(uint32_t character)
{
    return (character >= '0' && character <= '9') || character == BLANK_DIGIT_CODE;
}

/* font-segments.c. These cover printable ASCII and extra-glyphs.c. Anything else is a "?". */
uint32_t font_seven(uint32_t character);
uint32_t font_fourteen(uint32_t character);

/* A non-ASCII character with its own segments, in the same notation as the fonts. */
struct extra_glyph {
    uint32_t character;
    const char *seven, *fourteen;
    const char *on_digits; /* the replacement text where one of the first two is NULL */
};

const struct extra_glyph *extra_glyph_find(uint32_t character);

/* font.c: the fonts of a matrix. */

#define DOT_COLUMNS_MAX 64

/* The picture of one character, with b0 of each column on top. */
struct dots {
    unsigned width;
    uint32_t columns[DOT_COLUMNS_MAX];
};

enum font_style {
    FONT_NORMAL,
    FONT_BOLD,
    FONT_SMALL,
    FONT_LARGE,
    FONT_STYLES,
    FONT_LOADED = FONT_STYLES,
};

struct font_metrics {
    unsigned height;   /* the rows that text needs; descenders may be below them */
    unsigned baseline; /* how many of those rows are above the baseline */
};

/* The glyphs of a font file. A zeroed one, as of a file that has not been loaded, has none. */
struct bitmaps {
    struct font_metrics metrics;
    struct bitmap {
        uint32_t character;
        uint32_t start; /* in `bytes` */
    } * glyphs;         /* sorted by character */
    size_t n_glyphs, n_bytes;
    /* This has each glyph's width, and then its columns in as few bytes as the height needs. */
    uint8_t *bytes;
};

struct font {
    char name[NAME_SIZE];
    enum font_style style;
    const struct font_metrics *metrics;
    const struct bitmaps *bitmaps; /* of a loaded font */
};

extern const struct font built_in_fonts[FONT_STYLES];

/* Returns a matrix's built-in fonts and then its loaded ones, or NULL after the last. */
const struct font *font_at(const struct shape *shape, unsigned index);

/* Finds a font by its name, in any letter case. On a failure, the reason lists the fonts. */
const struct font *font_find(const struct shape *shape, const char *name, struct reason *why);

/* Returns -EOPNOTSUPP if the shape has too few rows for the font. */
int font_check_height(const struct font *font, const struct shape *shape, struct reason *why);

/* Returns the shape's font, or its built-in one if that font is too high or not loaded. */
const struct font *font_of(const struct shape *shape);

/*
 * Draws a character in the shape's font or in a fallback, at its height in the shape. Returns false
 * if no font has it.
 */
bool font_draw(const struct shape *shape, uint32_t character, bool is_wide, struct dots *ret);

/* font-dots.c. Draws a character of a built-in font, and returns false if the font lacks it. */
bool font_draw_built_in(enum font_style style, uint32_t character, bool is_wide, struct dots *ret);

/* bitmaps.c. Set the metrics before adding glyphs, and sort the glyphs before drawing any. */
void bitmaps_add(struct bitmaps *bitmaps, uint32_t character, const struct dots *dots);
void bitmaps_sort(struct bitmaps *bitmaps);
bool bitmaps_draw(const struct bitmaps *bitmaps, uint32_t character, struct dots *ret);
void bitmaps_done(struct bitmaps *bitmaps);
