// SPDX-License-Identifier: MIT
#include "content/text.h"

#include <utf8proc.h>

#include "common/alloc.h"
#include "common/utf8.h"
#include "content/dot-glyphs.h"
#include "content/font.h"

#define ZERO_WIDTH_JOINER 0x200D

/* U+00C0 to U+017F without their accents. */
static const char latin[] = "AAAAAAACEEEEIIIIDNOOOOOxOUUUUYPsaaaaaaaceeeeiiiidnooooo/ouuuuypy"
                            "AaAaAaCcCcCcCcDdDdEeEeEeEeEeGgGgGgGgHhHhIiIiIiIiIiJjJjKkkLlLlLlL"
                            "lLlNnNnNnnNnOoOoOoOoRrRrRrSsSsSsSsTtTtTtUuUuUuUuUuUuWwYyYZzZzZzs";
_Static_assert(sizeof(latin) == 0x180 - 0xC0 + 1, "one letter a code point");

struct replacement {
    uint32_t first, last;
    char plain[4];
};

// clang-format off
/* Spaces and control characters. Some fonts have visible glyphs for these, which are not wanted. */
static const struct replacement blanks[] = {
    {0x0000, 0x001F, " "},     {0x007F, 0x00A0, " "},     {0x00AD, 0x00AD, ""},
    {0x0300, 0x036F, ""},      {0x2000, 0x2006, " "},     {0x2008, 0x200A, " "},
    {0x200B, 0x200F, ""},      {0x202A, 0x202E, ""},      {0x202F, 0x202F, " "},
    {0x2060, 0x2069, ""},      {0x3000, 0x3000, " "},     {0xFE00, 0xFE0F, ""},
    {0xFEFF, 0xFEFF, ""},      {0},
};

static const struct replacement look_alikes[] = {
    {0x00AB, 0x00AB, "\""},    {0x00B2, 0x00B2, "2"},     {0x00B3, 0x00B3, "3"},
    {0x00B4, 0x00B4, "'"},     {0x00B5, 0x00B5, "u"},     {0x00B9, 0x00B9, "1"},
    {0x00BA, 0x00BA, "°"},     {0x00BB, 0x00BB, "\""},    {0x00C6, 0x00C6, "AE"},
    {0x00DF, 0x00DF, "ss"},    {0x00E6, 0x00E6, "ae"},    {0x0152, 0x0152, "OE"},
    {0x0153, 0x0153, "oe"},    {0x02DA, 0x02DA, "°"},     {0x03BC, 0x03BC, "u"},
    {0x2010, 0x2015, "-"},     {0x2018, 0x201B, "'"},     {0x201C, 0x201F, "\""},
    {0x2026, 0x2026, "..."},   {0x2032, 0x2032, "'"},     {0x2033, 0x2033, "\""},
    {0x2044, 0x2044, "/"},     {0x2103, 0x2103, "°C"},    {0x2109, 0x2109, "°F"},
    {0x2116, 0x2116, "No"},    {0x2212, 0x2212, "-"},     {0x2236, 0x2236, ":"},
    {0x3002, 0x3002, "."},     {0xFE63, 0xFE63, "-"},     {0},
};

/* Cyrillic and Greek letters, each followed by a character that has a similar shape. */
static const char32_t similar_shapes[] =
    U"З3УYҐГҺhёeѐeўyїiүyґГ"
    U"αaγyηnιiκkνvρpςcτtυuχxωw";
// clang-format on

/*
 * Segments have few lowercase letters, so those without a Latin equivalent are shown as capitals.
 */
static uint32_t capital_of(uint32_t letter)
{
    if ((letter >= U'а' && letter <= U'я') || (letter >= U'α' && letter <= U'ω'))
        return letter - 0x20;
    return letter >= U'ѐ' && letter <= U'џ' ? letter - 0x50 : letter;
}

static uint32_t without_accents(uint32_t character)
{
    utf8proc_int32_t parts[4];
    utf8proc_ssize_t count = utf8proc_decompose_char((utf8proc_int32_t)character, parts,
                                                     ELEMENTSOF(parts), UTF8PROC_DECOMPOSE, NULL);

    /* A Hangul syllable has parts too, and so does a symbol with a stroke, such as "not equal". */
    return count > 1 && count <= (utf8proc_ssize_t)ELEMENTSOF(parts) &&
                   utf8proc_totitle(*parts) != utf8proc_tolower(*parts)
               ? (uint32_t)*parts
               : character;
}

/* Returns a simpler character that is closer to those in the fonts, or the same character. */
static uint32_t simpler(uint32_t character)
{
    uint32_t other = pairs_look_up(similar_shapes, same_shape(character));

    if (other != character)
        return other;
    if (character >= 0xFF01 && character <= 0xFF5E) /* full-width ASCII */
        return character - (0xFF01 - '!');
    if (character >= 0xC0 && character <= 0x17F)
        return (uint32_t)latin[character - 0xC0];
    return capital_of(character) != character ? capital_of(character) : without_accents(character);
}

static const char *find_replacement(const struct replacement *table, uint32_t character)
{
    for (; table->last; table++)
        if (character >= table->first && character <= table->last)
            return table->plain;
    return NULL;
}

/* Whether a character is drawn as it is, whatever the font. */
static bool is_always_drawn(const struct shape *shape, uint32_t character)
{
    return (character >= ' ' && character <= '~') || find_glyph(shape, character);
}

static bool can_draw(const struct shape *shape, uint32_t character)
{
    struct dots dots;

    if (is_always_drawn(shape, character))
        return true;
    if (shape->kind == CELL_COLUMN)
        return !find_replacement(blanks, character) && font_draw(shape, character, false, &dots);

    const struct extra_glyph *extra = extra_glyph_find(character);
    return extra && (shape->kind == CELL_SEVEN ? extra->seven : extra->fourteen);
}

static const char *look_alike(const struct shape *shape, uint32_t character)
{
    const struct extra_glyph *extra =
        shape->kind == CELL_COLUMN ? NULL : extra_glyph_find(character);

    if (extra)
        return extra->on_digits;
    return find_replacement(blanks, character) ?: find_replacement(look_alikes, character);
}

static char *put_plain(const struct shape *shape, uint32_t character, char *out)
{
    while (!can_draw(shape, character)) {
        const char *replacement = look_alike(shape, character);

        if (replacement)
            return stpcpy(out, replacement);
        character = simpler(character) == character ? '?' : simpler(character);
    }
    return out + utf8_encode(character, out);
}

/*
 * Returns the end of what a reader sees as one character: a letter with its accents, a flag, or a
 * sequence of emoji.
 */
static const char *end_of_cluster(const char *text)
{
    uint32_t previous = utf8_next(&text);
    utf8proc_int32_t state = 0;

    for (const char *next = text; previous != UTF8_INVALID; text = next) {
        uint32_t character = utf8_next(&next);

        if (character < 128 || character == UTF8_INVALID ||
            utf8proc_grapheme_break_stateful((utf8proc_int32_t)previous,
                                             (utf8proc_int32_t)character, &state))
            break;
        previous = character;
    }
    return text;
}

/* Only the first character of a composed cluster can become a placeholder. */
static char *put_cluster(const struct shape *shape, const char *cluster, size_t size, char *out)
{
    _cleanup_free_ utf8proc_uint8_t *composed = NULL;

    if (utf8proc_map((const utf8proc_uint8_t *)cluster, (utf8proc_ssize_t)size, &composed,
                     UTF8PROC_STABLE | UTF8PROC_COMPOSE) < 0)
        return stpcpy(out, "?");

    const char *rest = (const char *)composed;
    out = put_plain(shape, utf8_next(&rest), out);
    while (*rest) {
        uint32_t character = utf8_next(&rest);

        if (character == ZERO_WIDTH_JOINER)
            break;
        if (can_draw(shape, character))
            out += utf8_encode(character, out);
    }
    return out;
}

char *plain_text(const struct shape *shape, const char *utf8)
{
    /* No plain form is more than three times as long as the UTF-8 that it replaces. */
    char *plain = NEW(char, 3 * strlen(utf8) + 1), *out = plain;

    for (const char *end; *utf8; utf8 = end) {
        const char *next = utf8;
        uint32_t character = utf8_next(&next);

        end = end_of_cluster(utf8);
        if (character == UTF8_INVALID)
            *out++ = '?';
        else if (end == next && is_always_drawn(shape, character))
            out += utf8_encode(character, out);
        else
            out = put_cluster(shape, utf8, (size_t)(end - utf8), out);
    }
    *out = '\0';
    return plain;
}
