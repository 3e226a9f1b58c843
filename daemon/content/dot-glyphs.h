// SPDX-License-Identifier: MIT
/* The drawings of the built-in matrix fonts. dot-glyphs.c describes their notation. */
#pragma once

#include <uchar.h>

#include "common/macros.h"

#define DOT_GLYPH_MAX 9

enum dot_set {
    DOTS_NARROW,
    DOTS_WIDE,
    DOTS_SHORT, /* only letters that can have an accent above them */
    DOTS_SMALL, /* capitals, digits and punctuation, in rows 2 to 6 */
};

/* These return NULL if there is no such drawing. An accent is a combining character. */
const char *dot_glyph_find(enum dot_set set, uint32_t character);
const char *dot_accent_find(uint32_t accent, unsigned letter_width);

/* Returns the character that follows this one in a string of pairs, or else the same character. */
uint32_t pairs_look_up(const char32_t *pairs, uint32_t character);

/* Returns the Latin or Cyrillic letter that looks exactly like a letter, or else the same letter.
 */
uint32_t same_shape(uint32_t character);
