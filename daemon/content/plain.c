// SPDX-License-Identifier: MIT
#include "content/text.h"

#include <uchar.h>

#include "common/alloc.h"
#include "common/utf8.h"
#include "content/font.h"

/* U+00C0 to U+017F without their accents. */
static const char latin[] = "AAAAAAACEEEEIIIIDNOOOOOxOUUUUYPsaaaaaaaceeeeiiiidnooooo/ouuuuypy"
                            "AaAaAaCcCcCcCcDdDdEeEeEeEeEeGgGgGgGgHhHhIiIiIiIiIiJjJjKkkLlLlLlL"
                            "lLlNnNnNnnNnOoOoOoOoRrRrRrSsSsSsSsTtTtTtUuUuUuUuUuUuWwYyYZzZzZzs";
_Static_assert(sizeof(latin) == 0x180 - 0xC0 + 1, "one letter a code point");

// clang-format off
static const struct {
    uint32_t first, last;
    char plain[4];
} look_alikes[] = {
    {0x0000, 0x001F, " "},     {0x007F, 0x00A0, " "},     {0x00AD, 0x00AD, ""},
    {0x00B2, 0x00B2, "2"},     {0x00B3, 0x00B3, "3"},
    {0x00B4, 0x00B4, "'"},     {0x00B5, 0x00B5, "u"},     {0x00B9, 0x00B9, "1"},
    {0x00BA, 0x00BA, "°"},     {0x00C6, 0x00C6, "AE"},    {0x00DF, 0x00DF, "ss"},
    {0x00E6, 0x00E6, "ae"},    {0x0152, 0x0152, "OE"},    {0x0153, 0x0153, "oe"},
    {0x0218, 0x0218, "S"},     {0x0219, 0x0219, "s"},     {0x021A, 0x021A, "T"},
    {0x021B, 0x021B, "t"},     {0x02DA, 0x02DA, "°"},     {0x0300, 0x036F, ""},
    {0x03BC, 0x03BC, "u"},     {0x2000, 0x200A, " "},     {0x200B, 0x200F, ""},
    {0x2010, 0x2015, "-"},     {0x2018, 0x201B, "'"},     {0x201C, 0x201F, "\""},
    {0x2026, 0x2026, "..."},   {0x202A, 0x202E, ""},      {0x202F, 0x202F, " "},
    {0x2032, 0x2032, "'"},     {0x2033, 0x2033, "\""},    {0x2044, 0x2044, "/"},
    {0x2060, 0x2069, ""},      {0x2103, 0x2103, "°C"},    {0x2109, 0x2109, "°F"},
    {0x212A, 0x212A, "K"},     {0x2212, 0x2212, "-"},     {0x2236, 0x2236, ":"},
    {0x3000, 0x3000, " "},     {0x3002, 0x3002, "."},     {0xFE00, 0xFE0F, ""},
    {0xFE63, 0xFE63, "-"},     {0xFEFF, 0xFEFF, ""},      {0x2126, 0x2126, "Ω"},
    {0x2116, 0x2116, "No"},    {0x00AB, 0x00AB, "\""},    {0x00BB, 0x00BB, "\""},
};

/* Cyrillic and Greek letters, each followed by the character that has the same shape. */
static const char32_t twins[] =
    U"АAВBЕEЁEЀEЗ3КKЌKМMНHОOРPСCТTУYЎYХXЅSІIЇIЈJЃГҐГЍИӀIԚQԜWҮYҺh"
    U"аaеeёeѐeоoрpсcуyўyхxѕsіiїiјjһhүyԛqԝwґГӏl"
    U"ΑAΆAΒBΓГΕEΈEΖZΗHΉHΙIΊIΪIΚKΜMΝNΟOΌOΠПΡPΤTΥYΎYΫYΦФΧXΏΩϜFϹCͿJ"
    U"αaάaγyέEηnήnιiίiϊiΐiκkνvοoόoρpςcτtυuύuϋuΰuχxωwώwϲcϳj";
// clang-format on

/*
 * The fonts have few lowercase letters, so those without a Latin equivalent are shown as capitals.
 */
static uint32_t capital_of(uint32_t letter)
{
    if ((letter >= U'а' && letter <= U'я') || (letter >= U'α' && letter <= U'ω'))
        return letter - 0x20;
    return letter >= U'ѐ' && letter <= U'џ' ? letter - 0x50 : letter;
}

/* Returns a simpler character that is closer to those in the fonts, or the same character. */
static uint32_t simpler(uint32_t character)
{
    for (const char32_t *pair = twins; *pair; pair += 2)
        if (pair[0] == character)
            return pair[1];
    if (character >= 0xFF01 && character <= 0xFF5E) /* full-width ASCII */
        return character - (0xFF01 - '!');
    if (character >= 0xC0 && character <= 0x17F)
        return (uint32_t)latin[character - 0xC0];
    return capital_of(character);
}

static bool can_draw(const struct shape *shape, uint32_t character)
{
    const struct extra_glyph *extra = extra_glyph_find(character);

    if ((character >= ' ' && character <= '~') || find_glyph(shape, character))
        return true;
    return extra && (shape->kind == CELL_SEVEN      ? extra->seven
                     : shape->kind == CELL_FOURTEEN ? extra->fourteen
                                                    : extra->dots);
}

static const char *look_alike(uint32_t character)
{
    const struct extra_glyph *extra = extra_glyph_find(character);

    for (size_t i = 0; i < ELEMENTSOF(look_alikes); i++)
        if (character >= look_alikes[i].first && character <= look_alikes[i].last)
            return look_alikes[i].plain;
    return extra ? extra->on_digits : NULL;
}

static char *put_plain(const struct shape *shape, uint32_t character, char *out)
{
    while (!can_draw(shape, character)) {
        const char *replacement = look_alike(character);

        if (replacement)
            return stpcpy(out, replacement);
        character = simpler(character) == character ? '?' : simpler(character);
    }
    return out + utf8_encode(character, out);
}

char *plain_text(const struct shape *shape, const char *utf8)
{
    /* No plain form is more than twice as long as the UTF-8 that it replaces. */
    char *plain = NEW(char, 2 * strlen(utf8) + 1), *out = plain;

    while (*utf8)
        out = put_plain(shape, utf8_next(&utf8), out);
    *out = '\0';
    return plain;
}
