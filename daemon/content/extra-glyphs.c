// SPDX-License-Identifier: MIT
/* The segments of the Cyrillic and Greek capitals without a Latin equivalent, and of two symbols.
 */
#include "content/font.h"

// clang-format off
static const struct extra_glyph extra_glyphs[] = {
    {U'°', "abfg",    "abfgG",    NULL},
    {BLANK_DIGIT_CODE, "",        "",         NULL},

    {U'Б', "acdefg",  "acdefgG",  NULL},
    {U'Г', "aef",     "aef",      NULL},
    {U'Д', "bcdeg",   "bcdjk",    NULL},
    {U'Є', "adefg",   "adefg",    NULL},
    {U'Ж', NULL,      "hijklm",   "ЭЄ"},
    {U'И', "bcdef",   "bcefjk",   NULL},
    {U'Й', "acde",    "abcefjk",  NULL},
    {U'Л', "abce",    "bcjk",     NULL},
    {U'П', "abcef",   "abcef",    NULL},
    {U'Ф', NULL,      "abfgGil",  "QP"},
    {U'Ц', "bcdef",   "defilm",   NULL},
    {U'Ч', "bcfg",    "bcfgG",    NULL},
    {U'Ш', NULL,      "bcdefil",  "LU"},
    {U'Щ', NULL,      "bcdefilm", "LU"},
    {U'Ъ', "cdefg",   "cdGil",    NULL},
    {U'Ы', NULL,      NULL,       "ЬI"},
    {U'Ь', "cdefg",   "cdefgG",   NULL},
    {U'Э', "abcdg",   "abcdG",    NULL},
    {U'Ю', NULL,      NULL,       "ͰO"},
    {U'Я', "abcfg",   "abcfgGk",  NULL},
    {U'Ђ', "cdefg",   "acdGil",   NULL},
    {U'Љ', NULL,      NULL,       "ЛЬ"},
    {U'Њ', NULL,      NULL,       "ͰЬ"},
    {U'Ћ', "cefg",    "acGil",    NULL},
    {U'Џ', "bcdef",   "bfgGl",    NULL},

    {U'Ͱ', "efg",     "efgG",     NULL},
    {U'Δ', "bcdeg",   "bcdjk",    NULL},
    {U'Θ', "abcdefg", "abcdefgG", NULL},
    {U'Λ', "abcef",   "bcjk",     NULL},
    {U'Ξ', "adg",     "adgG",     NULL},
    {U'Σ', "adefg",   "adhk",     NULL},
    {U'Ψ', "bdfg",    "bfgGil",   NULL},
    {U'Ω', "abdfg",   "abdfkm",   NULL},
};
// clang-format on

const struct extra_glyph *extra_glyph_find(uint32_t character)
{
    for (size_t i = 0; i < ELEMENTSOF(extra_glyphs) && character >= 128; i++)
        if (extra_glyphs[i].character == character)
            return &extra_glyphs[i];
    return NULL;
}
