// SPDX-License-Identifier: MIT
/*
 * Makes the built-in matrix fonts from the drawings in dot-glyphs.c. An accented letter without a
 * drawing of its own is composed of a letter and an accent. The bold and the large font are
 * computed from the normal one.
 */
#include <utf8proc.h>

#include "content/dot-glyphs.h"
#include "content/font.h"

#define TOP_ROWS BITS(0, 2)
#define COMMA_BELOW 0x0326
#define CEDILLA 0x0327
#define NARROW_BOLD_DIGIT_WIDTH 5

static uint32_t hex_digit(char digit)
{
    return (uint32_t)(digit <= '9' ? digit - '0' : digit - 'a' + 10);
}

static bool read_drawing(const char *hex, struct dots *ret)
{
    ret->width = 0;
    for (; hex && *hex; hex += 2)
        ret->columns[ret->width++] = hex_digit(hex[0]) << 4 | hex_digit(hex[1]);
    return hex;
}

static uint32_t rows_of(const struct dots *dots)
{
    uint32_t rows = 0;

    for (unsigned x = 0; x < dots->width; x++)
        rows |= dots->columns[x];
    return rows;
}

/* Centres the narrower of two pictures on the wider one. */
static void overlay(struct dots *dots, struct dots *other)
{
    const struct dots *narrow = dots->width < other->width ? dots : other;
    struct dots *wide = narrow == dots ? other : dots;

    for (unsigned x = 0; x < narrow->width; x++)
        wide->columns[(wide->width - narrow->width) / 2 + x] |= narrow->columns[x];
    if (wide != dots)
        *dots = *wide;
}

/* Draws a letter in a form that leaves a blank row below an accent, if it has such a form. */
static bool draw_under(enum dot_set set, uint32_t letter, uint32_t accent_rows, struct dots *ret)
{
    uint32_t needed = (accent_rows | accent_rows << 1) & TOP_ROWS;

    letter = same_shape(letter);
    if (needed && (letter == 'i' || letter == 'j'))
        letter = letter == 'i' ? U'ı' : U'ȷ';
    if (!read_drawing(dot_glyph_find(set, letter), ret))
        return false;
    if (set != DOTS_SMALL && rows_of(ret) & needed && dot_glyph_find(DOTS_SHORT, letter))
        read_drawing(dot_glyph_find(DOTS_SHORT, letter), ret);
    return !(rows_of(ret) & accent_rows);
}

static bool compose(enum dot_set set, uint32_t character, struct dots *ret)
{
    utf8proc_int32_t parts[2];
    struct dots accent;

    if (utf8proc_decompose_char((utf8proc_int32_t)character, parts, ELEMENTSOF(parts),
                                UTF8PROC_DECOMPOSE, NULL) != 2)
        return false;

    uint32_t letter = (uint32_t)parts[0], mark = (uint32_t)parts[1];
    /* Unicode gives these Latvian letters a cedilla, but they are written with a comma. */
    if (mark == CEDILLA && letter < 128 && strchr("GKLNRklnr", (int)letter))
        mark = COMMA_BELOW;
    if (!read_drawing(dot_accent_find(mark, 1), &accent) ||
        !draw_under(set, letter, rows_of(&accent), ret))
        return false;
    read_drawing(dot_accent_find(mark, ret->width), &accent);
    overlay(ret, &accent);
    return true;
}

/*
 * Each dot spreads to the right, unless that would close a gap. The gaps between two stems and in
 * the middle of a glyph are widened first, so that the strokes on both sides become thicker.
 */
static void embolden(struct dots *dots)
{
    uint32_t wide[2 * DOT_GLYPH_MAX + 3] = {0};
    const uint32_t *columns = dots->columns;
    unsigned width = 0;

    for (unsigned x = 0; x < dots->width; x++) {
        bool is_inside = x > 0 && x + 1 < dots->width;
        uint32_t gap = is_inside ? columns[x - 1] & ~columns[x] & columns[x + 1] : 0;
        bool is_stem = columns[x] & columns[x] >> 1 & columns[x] >> 2;

        wide[++width] = columns[x];
        if (gap & gap >> 1 || (gap && 2 * x + 1 == dots->width && !is_stem))
            wide[++width] = columns[x];
    }
    dots->width = width + 1;
    for (unsigned x = 0; x < dots->width; x++)
        dots->columns[x] = wide[x + 1] | (wide[x] & ~wide[x + 2]);
}

static uint32_t spread_rows(uint32_t column)
{
    uint32_t spread = 0;

    FOR_EACH_BIT (y, column)
        spread |= BIT(2 * y);
    return spread;
}

/*
 * Doubles a column, and fills the corners where its dots touch those of a neighbour diagonally. A
 * hole of one dot stays open.
 */
static uint32_t double_column(uint32_t column, uint32_t neighbour, uint32_t opposite)
{
    uint32_t holes = neighbour & opposite & column << 1 & column >> 1;
    uint32_t only_own = column & ~neighbour, only_other = neighbour & ~column & ~holes;

    return 3 * spread_rows(column) | spread_rows(only_other & only_own << 1) |
           spread_rows(only_other & only_own >> 1) << 1;
}

static void enlarge(struct dots *dots)
{
    uint32_t small[DOT_GLYPH_MAX + 2] = {0};

    memcpy(small + 1, dots->columns, dots->width * sizeof(*small));
    for (size_t x = 0; x < dots->width; x++) {
        dots->columns[2 * x] = double_column(small[x + 1], small[x], small[x + 2]);
        dots->columns[2 * x + 1] = double_column(small[x + 1], small[x + 2], small[x]);
    }
    dots->width *= 2;
}

bool font_draw_built_in(enum font_style style, uint32_t character, bool is_wide, struct dots *ret)
{
    enum dot_set set = is_wide ? DOTS_WIDE : DOTS_NARROW;

    if (style == FONT_SMALL)
        set = DOTS_SMALL;
    /* The capital of the micro sign looks like M, which means mega. */
    if (style == FONT_SMALL && character != U'µ')
        character = (uint32_t)utf8proc_toupper((utf8proc_int32_t)character);
    if (!read_drawing(dot_glyph_find(set, character), ret) && !compose(set, character, ret))
        return false;
    /* Arrows and pictures would only be blurred. */
    if (style == FONT_BOLD && character < U'←')
        embolden(ret);
    if (style == FONT_BOLD && font_is_digit(character))
        overlay(ret, &(struct dots){.width = NARROW_BOLD_DIGIT_WIDTH});
    if (style == FONT_LARGE)
        enlarge(ret);
    return true;
}
