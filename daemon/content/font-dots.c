// SPDX-License-Identifier: MIT
/*
 * A proportional font of seven rows, with descenders in an eighth. A glyph is its columns from the
 * left, in hexadecimal, with b0 on top. All digits are three wide, so that a clock does not jitter.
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
// clang-format on

static uint32_t hex_digit(char digit)
{
    return (uint32_t)(digit <= '9' ? digit - '0' : digit - 'a' + 10);
}

unsigned font_dots(uint32_t character, uint32_t columns[DOT_GLYPH_MAX])
{
    const struct sign *sign = sign_find(character);
    const char *hex =
        sign ? sign->dots : glyphs[character >= ' ' && character <= '~' ? character : '?'];
    unsigned n_columns = 0;

    for (; *hex; hex += 2)
        columns[n_columns++] = hex_digit(hex[0]) << 4 | hex_digit(hex[1]);
    return n_columns;
}
