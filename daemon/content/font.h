// SPDX-License-Identifier: MIT
/* Glyphs for printable ASCII and the degree sign. Any other character gives the question mark. */
#pragma once

#include "common/macros.h"

/* In plain text, this one byte stands for the degree sign. */
#define PLAIN_DEGREE '\x7f'

#define DOT_FONT_HEIGHT 7
#define DOT_GLYPH_MAX 5

uint32_t font_seven(char character);
uint32_t font_fourteen(char character);

/* Writes a glyph's columns, b0 on top, and returns how many there are. */
unsigned font_dots(char character, uint32_t columns[DOT_GLYPH_MAX]);

/* Rewrites UTF-8 in the fonts' characters, with look-alikes in their plain form. Caller frees. */
char *plain_text(const char *utf8);
