// SPDX-License-Identifier: MIT
/* The three fonts. They have printable ASCII and the signs of signs.c; all else gives a "?". */
#pragma once

#include "common/macros.h"

#define DOT_FONT_HEIGHT 7
#define DOT_GLYPH_MAX 7

/* It is blank and as wide as a digit, which on a matrix a space is not. */
#define BLANK_DIGIT "\u2007"
#define BLANK_DIGIT_CODE 0x2007

uint32_t font_seven(uint32_t character);
uint32_t font_fourteen(uint32_t character);

/* Writes a glyph's columns, b0 on top, and returns how many there are. */
unsigned font_dots(uint32_t character, bool is_wide, uint32_t columns[DOT_GLYPH_MAX]);

/* A character beyond ASCII with shapes of its own, spelled as in the fonts. */
struct sign {
    uint32_t character;
    const char *seven, *fourteen, *dots;
    const char *on_digits; /* what stands in for it where one of the first two is NULL */
};

const struct sign *sign_find(uint32_t character);
