// SPDX-License-Identifier: MIT
/*
 * The three fonts. They cover printable ASCII and the characters in extra-glyphs.c, and show
 * anything else as "?".
 */
#pragma once

#include "common/macros.h"

#define DOT_FONT_HEIGHT 7
#define DOT_GLYPH_MAX 7

/* This blank is as wide as a digit. On a matrix, a normal space is narrower. */
#define BLANK_DIGIT "\u2007"
#define BLANK_DIGIT_CODE 0x2007

uint32_t font_seven(uint32_t character);
uint32_t font_fourteen(uint32_t character);

/* Writes a glyph's columns, b0 on top, and returns how many there are. */
unsigned font_dots(uint32_t character, bool is_wide, uint32_t columns[DOT_GLYPH_MAX]);

/* A non-ASCII character with its own shapes, in the same notation as the fonts. */
struct extra_glyph {
    uint32_t character;
    const char *seven, *fourteen, *dots;
    const char *on_digits; /* the replacement text where one of the first two is NULL */
};

const struct extra_glyph *extra_glyph_find(uint32_t character);
