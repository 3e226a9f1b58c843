// SPDX-License-Identifier: MIT
/* The Cyrillic and Greek capitals that have no Latin equivalent, and two other symbols. */
#include "content/font.h"

// clang-format off
static const struct extra_glyph extra_glyphs[] = {
    {U'°',   "abfg",   "abfgG",    "020502",         NULL},
    {BLANK_DIGIT_CODE, "", "",     "000000",         NULL},

    {U'Б', "acdefg", "acdefgG",  "7f494931",       NULL},
    {U'Г', "aef",    "aef",      "7f0101",         NULL},
    {U'Д', "bcdeg",  "bcdjk",    "c07e417fc0",     NULL},
    {U'Є', "adefg",  "adefg",    "3e494922",       NULL},
    {U'Ж', NULL,     "hijklm",   "77087f0877",     "ЭЄ"},
    {U'И', "bcdef",  "bcefjk",   "7f1008047f",     NULL},
    {U'Й', "acde",   "abcefjk",  "7c2112097c",     NULL},
    {U'Л', "abce",   "bcjk",     "403e017f",       NULL},
    {U'П', "abcef",  "abcef",    "7f01017f",       NULL},
    {U'Ф', NULL,     "abfgGil",  "1c227f221c",     "QP"},
    {U'Ц', "bcdef",  "defilm",   "7f40407fc0",     NULL},
    {U'Ч', "bcfg",   "bcfgG",    "0708087f",       NULL},
    {U'Ш', NULL,     "bcdefil",  "7f407c407f",     "LU"},
    {U'Щ', NULL,     "bcdefilm", "7f407c407fc0",   "LU"},
    {U'Ъ', "cdefg",  "cdGil",    "017f484830",     NULL},
    {U'Ы', NULL,     NULL,       "7f4830007f",     "ЬI"},
    {U'Ь', "cdefg",  "cdefgG",   "7f484830",       NULL},
    {U'Э', "abcdg",  "abcdG",    "2249493e",       NULL},
    {U'Ю', NULL,     NULL,       "7f083e413e",     "ͰO"},
    {U'Я', "abcfg",  "abcfgGk",  "6619097f",       NULL},
    {U'Ђ', "cdefg",  "acdGil",   "017f094830",     NULL},
    {U'Љ', NULL,     NULL,       "403e017f4830",   "ЛЬ"},
    {U'Њ', NULL,     NULL,       "7f08087f4830",   "ͰЬ"},
    {U'Ћ', "cefg",   "acGil",    "017f090870",     NULL},
    {U'Џ', "bcdef",  "bfgGl",    "3f20e0203f",     NULL},

    {U'Ͱ', "efg",    "efgG",     "7f0808",         NULL},
    {U'Δ', "bcdeg",  "bcdjk",    "7846414678",     NULL},
    {U'Θ', "abcdefg", "abcdefgG", "3e49493e",      NULL},
    {U'Λ', "abcef",  "bcjk",     "7806010678",     NULL},
    {U'Ξ', "adg",    "adgG",     "41494941",       NULL},
    {U'Σ', "adefg",  "adhk",     "63554941",       NULL},
    {U'Ψ', "bdfg",   "bfgGil",   "0f107f100f",     NULL},
    {U'Ω', "abdfg",  "abdfkm",   "4e7101714e",     NULL},
};
// clang-format on

const struct extra_glyph *extra_glyph_find(uint32_t character)
{
    for (size_t i = 0; i < ELEMENTSOF(extra_glyphs) && character >= 128; i++)
        if (extra_glyphs[i].character == character)
            return &extra_glyphs[i];
    return NULL;
}
