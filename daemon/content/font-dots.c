// SPDX-License-Identifier: MIT
/*
 * A proportional font of seven rows, with descenders in an eighth. A glyph is its columns from the
 * left, in hexadecimal, with b0 on top. All digits are equally wide, so that a clock does not
 * jitter.
 */
#include "content/font.h"

// clang-format off
static const char glyphs[128][2 * DOT_GLYPH_MAX + 1] = {
    ['0'] = "3e413e", ['1'] = "427f40", ['2'] = "714946", ['3'] = "414936", ['4'] = "0f087f",
    ['5'] = "4f4931", ['6'] = "3e4931", ['7'] = "017907", ['8'] = "364936", ['9'] = "46493e",

    ['A'] = "7e09097e", ['B'] = "7f494936", ['C'] = "3e414122", ['D'] = "7f41413e",
    ['E'] = "7f4941", ['F'] = "7f0901", ['G'] = "3e414979", ['H'] = "7f08087f", ['I'] = "417f41",
    ['J'] = "20403f", ['K'] = "7f081463", ['L'] = "7f4040", ['M'] = "7f0204027f",
    ['N'] = "7f04087f", ['O'] = "3e41413e", ['P'] = "7f090906", ['Q'] = "3e41215e",
    ['R'] = "7f091966", ['S'] = "46494931", ['T'] = "017f01", ['U'] = "3f40403f",
    ['V'] = "0f3040300f", ['W'] = "7f2010207f", ['X'] = "631c1c63", ['Y'] = "077807",
    ['Z'] = "71494543",

    ['a'] = "245478", ['b'] = "7f4438", ['c'] = "384444", ['d'] = "38447f", ['e'] = "385458",
    ['f'] = "047e05", ['g'] = "98a47c", ['h'] = "7f0478", ['i'] = "7d", ['j'] = "807d",
    ['k'] = "7f106c", ['l'] = "3f40", ['m'] = "7c04780478", ['n'] = "7c0478", ['o'] = "384438",
    ['p'] = "fc2418", ['q'] = "1824fc", ['r'] = "7c0804", ['s'] = "485424", ['t'] = "043f44",
    ['u'] = "3c407c", ['v'] = "3c403c", ['w'] = "3c4038403c", ['x'] = "6c106c", ['y'] = "9ca07c",
    ['z'] = "64544c",

    [' '] = "0000", ['!'] = "5f", ['"'] = "030003", ['#'] = "143e143e14", ['$'] = "2c6b1a",
    ['%'] = "63180663", ['&'] = "36493650", ['\''] = "03", ['('] = "3e41", [')'] = "413e",
    ['*'] = "2a1c2a", ['+'] = "081c08", [','] = "8060", ['-'] = "080808", ['.'] = "40",
    ['/'] = "601c03", [':'] = "14", [';'] = "4034", ['<'] = "081422", ['='] = "141414",
    ['>'] = "221408", ['?'] = "015906", ['@'] = "3e415d4e", ['['] = "7f41", ['\\'] = "031c60",
    [']'] = "417f", ['^'] = "020102", ['_'] = "404040", ['`'] = "0102", ['{'] = "083641",
    ['|'] = "7f", ['}'] = "413608", ['~'] = "08040804",
};

/* On a wide matrix, these glyphs replace the narrow ones. */
static const char wide_glyphs[128][2 * DOT_GLYPH_MAX + 1] = {
    ['0'] = "3e4141413e", ['1'] = "44427f4040", ['2'] = "6251494946", ['3'] = "2241494936",
    ['4'] = "0f0808087f", ['5'] = "4f49494931", ['6'] = "3e49494930", ['7'] = "0101710907",
    ['8'] = "3649494936", ['9'] = "064949493e",

    ['E'] = "7f494941", ['F'] = "7f090901", ['J'] = "2040403f", ['K'] = "7f081463",
    ['L'] = "7f404040", ['M'] = "7f020c027f", ['N'] = "7f0608307f", ['T'] = "01017f0101",
    ['W'] = "7f2018207f", ['X'] = "6314081463", ['Y'] = "0304780403",

    ['a'] = "20545478", ['b'] = "7f444438", ['c'] = "38444444", ['d'] = "3844447f",
    ['e'] = "38545458", ['f'] = "047e0501", ['g'] = "18a4a47c", ['h'] = "7f040478",
    ['k'] = "7f102844", ['n'] = "7c040478", ['o'] = "38444438", ['p'] = "fc242418",
    ['q'] = "182424fc", ['r'] = "7c080404", ['s'] = "48545424", ['t'] = "043f4444",
    ['u'] = "3c40407c", ['v'] = "0c3040300c", ['w'] = "3c4030403c", ['x'] = "4428102844",
    ['y'] = "1ca0a07c", ['z'] = "6454544c",

    ['$'] = "242a7f2a12", ['%'] = "6313086463", ['+'] = "08083e0808", ['?'] = "02510906",
    ['@'] = "3e415d551e",
};
// clang-format on

static uint32_t hex_digit(char digit)
{
    return (uint32_t)(digit <= '9' ? digit - '0' : digit - 'a' + 10);
}

static const char *find_columns(uint32_t character, bool is_wide)
{
    const struct extra_glyph *extra = extra_glyph_find(character);

    if (is_wide && character == BLANK_DIGIT_CODE)
        return "0000000000";
    if (extra)
        return extra->dots;
    if (character < ' ' || character > '~')
        character = '?';
    return is_wide && *wide_glyphs[character] ? wide_glyphs[character] : glyphs[character];
}

unsigned font_dots(uint32_t character, bool is_wide, uint32_t columns[DOT_GLYPH_MAX])
{
    unsigned n_columns = 0;

    for (const char *hex = find_columns(character, is_wide); *hex; hex += 2)
        columns[n_columns++] = hex_digit(hex[0]) << 4 | hex_digit(hex[1]);
    return n_columns;
}
