// SPDX-License-Identifier: MIT
/*
 * Glyphs are spelled as the segments that they light.
 *
 *      aaa      aaaaa
 *     f   b    fh i jb     On fourteen segments, g is the
 *      ggg      gg GG      left half of the bar, and G the right.
 *     e   c    ek l mc
 *      ddd      ddddd
 */
#include "content/font.h"

// clang-format off
static const char seven[128][8] = {
    ['0'] = "abcdef", ['1'] = "bc", ['2'] = "abdeg", ['3'] = "abcdg", ['4'] = "bcfg",
    ['5'] = "acdfg", ['6'] = "acdefg", ['7'] = "abc", ['8'] = "abcdefg", ['9'] = "abcdfg",

    ['A'] = "abcefg", ['B'] = "cdefg", ['C'] = "adef", ['D'] = "bcdeg", ['E'] = "adefg",
    ['F'] = "aefg", ['G'] = "acdef", ['H'] = "bcefg", ['I'] = "ef", ['J'] = "bcde",
    ['K'] = "acefg", ['L'] = "def", ['M'] = "aceg", ['N'] = "abcef", ['O'] = "abcdef",
    ['P'] = "abefg", ['Q'] = "abcfg", ['R'] = "eg", ['S'] = "acdfg", ['T'] = "defg",
    ['U'] = "bcdef", ['V'] = "bcdef", ['W'] = "bdfg", ['X'] = "bcefg", ['Y'] = "bcdfg",
    ['Z'] = "abdeg",

    /* The other lowercase letters look like their capitals. */
    ['c'] = "deg", ['g'] = "abcdfg", ['h'] = "cefg", ['i'] = "e", ['j'] = "cd", ['l'] = "ef",
    ['n'] = "ceg", ['o'] = "cdeg", ['u'] = "cde", ['v'] = "cde",

    ['!'] = "bd", ['"'] = "bf", ['#'] = "bcdefg", ['$'] = "acdf", ['%'] = "cfg", ['&'] = "abcdeg",
    ['\''] = "b", ['('] = "adef", [')'] = "abcd", ['*'] = "abf", ['+'] = "efg", [','] = "c",
    ['-'] = "g", ['.'] = "d", ['/'] = "beg", [':'] = "ad", [';'] = "acd", ['<'] = "afg",
    ['='] = "dg", ['>'] = "abg", ['?'] = "abeg", ['@'] = "abdefg", ['['] = "adef", ['\\'] = "cfg",
    [']'] = "abcd", ['^'] = "abf", ['_'] = "d", ['`'] = "f", ['{'] = "bcg", ['|'] = "ef",
    ['}'] = "efg", ['~'] = "a",
};

static const char fourteen[128][9] = {
    ['0'] = "abcdef", ['1'] = "bc", ['2'] = "abdegG", ['3'] = "abcdgG", ['4'] = "bcfgG",
    ['5'] = "acdfgG", ['6'] = "acdefgG", ['7'] = "abc", ['8'] = "abcdefgG", ['9'] = "abcdfgG",

    ['A'] = "abcefgG", ['B'] = "abcdGil", ['C'] = "adef", ['D'] = "abcdil", ['E'] = "adefg",
    ['F'] = "aefg", ['G'] = "acdefG", ['H'] = "bcefgG", ['I'] = "adil", ['J'] = "bcde",
    ['K'] = "efgjm", ['L'] = "def", ['M'] = "bcefhj", ['N'] = "bcefhm", ['O'] = "abcdef",
    ['P'] = "abefgG", ['Q'] = "abcdefm", ['R'] = "abefgGm", ['S'] = "acdGh", ['T'] = "ail",
    ['U'] = "bcdef", ['V'] = "efjk", ['W'] = "bcefkm", ['X'] = "hjkm", ['Y'] = "hjl",
    ['Z'] = "adjk",

    ['b'] = "cdefgG", ['c'] = "degG", ['d'] = "bcdegG", ['h'] = "cefgG", ['i'] = "l", ['l'] = "il",
    ['m'] = "cegGl", ['n'] = "cegG", ['o'] = "cdegG", ['r'] = "egG", ['t'] = "defg", ['u'] = "cde",
    ['v'] = "ek", ['w'] = "cekm",

    ['!'] = "di", ['"'] = "fi", ['#'] = "bcdgGil", ['$'] = "acdfgGil", ['%'] = "cfjk",
    ['&'] = "adeghjm", ['\''] = "i", ['('] = "jm", [')'] = "hk", ['*'] = "gGhijklm", ['+'] = "gGil",
    [','] = "k", ['-'] = "gG", ['.'] = "d", ['/'] = "jk", [':'] = "il", [';'] = "ik", ['<'] = "djk",
    ['='] = "dgG", ['>'] = "dhm", ['?'] = "abGl", ['@'] = "abdefGi", ['['] = "adef", ['\\'] = "hm",
    [']'] = "abcd", ['^'] = "km", ['_'] = "d", ['`'] = "h", ['{'] = "adghk", ['|'] = "il",
    ['}'] = "adGjm", ['~'] = "a",
};
// clang-format on

static const char *look_up(const char *font, size_t stride, uint32_t character)
{
    size_t index = character >= ' ' && character <= '~' ? character : '?';

    if (!font[index * stride] && index >= 'a' && index <= 'z')
        index -= 'a' - 'A';
    return font + index * stride;
}

static uint32_t mask_of(const char *segments, const char *order)
{
    uint32_t mask = 0;

    for (; *segments; segments++)
        mask |= BIT(strchr(order, *segments) - order);
    return mask;
}

uint32_t font_seven(uint32_t character)
{
    const struct extra_glyph *extra = extra_glyph_find(character);
    const char *own = extra ? extra->seven : NULL;

    return mask_of(own ?: look_up((const char *)seven, sizeof(seven[0]), character), "abcdefg");
}

uint32_t font_fourteen(uint32_t character)
{
    const struct extra_glyph *extra = extra_glyph_find(character);
    const char *own = extra ? extra->fourteen : NULL;

    return mask_of(own ?: look_up((const char *)fourteen, sizeof(fourteen[0]), character),
                   "abcdefgGhijklm");
}
