// SPDX-License-Identifier: MIT
/* The built-in fonts of a matrix. */
#include <uchar.h>

#include "common/time.h"
#include "content/font.h"
#include "display.h"

static struct shape shape_with(enum font_style style, unsigned n_columns, unsigned n_rows)
{
    struct shape shape = {.kind = CELL_COLUMN,
                          .n_cells = n_columns,
                          .n_rows = n_rows,
                          .font = &built_in_fonts[style]};

    for (unsigned i = 0; i < n_columns; i++)
        shape.wired[i] = BITS(0, n_rows - 1);
    return shape;
}

static void draw(const struct shape *shape, const char *text)
{
    struct content content = {0};

    COPY_STRING(content.text, text);
    content_render(&content, shape, (struct moment){0}, &shown);
}

static uint32_t lit_rows(const struct shape *shape, const char *text)
{
    uint32_t rows = 0;

    draw(shape, text);
    for (unsigned x = 0; x < shape->n_cells; x++)
        rows |= shown.cells[x];
    return rows;
}

static void assert_plain(struct shape shape, const char *text, const char *expected)
{
    _cleanup_free_ char *plain = plain_text(&shape, text);

    assert_string_equal(plain, expected);
}

/* Each script is a list of ranges, after the digits. Icelandic Ð and Croatian Đ are never in one
 * language. */
static const char32_t *const scripts[] = {
    U"09AZazÀÏÑÖØöøſȘț",
    U"09ЀџҐґ",
    U"09ΆΆΈΊΌΌΎΡΣώ",
};

static void check_distinct(enum font_style style, bool is_wide, const char32_t *ranges)
{
    static struct dots seen[512];
    static uint32_t characters[512];
    unsigned count = 0;

    /* Five columns leave no room to tell a bold 0 from a bold O. */
    if (style == FONT_BOLD && !is_wide)
        ranges += 2;
    for (; *ranges; ranges += 2) {
        for (uint32_t character = ranges[0]; character <= ranges[1]; character++, count++) {
            if (!font_draw_built_in(style, character, is_wide, &seen[count]))
                fail_msg("U+%04X is missing", character);
            characters[count] = character;
            for (unsigned i = 0; i < count; i++)
                if (seen[i].width == seen[count].width &&
                    memcmp(seen[i].columns, seen[count].columns,
                           seen[i].width * sizeof(uint32_t)) == 0)
                    fail_msg("U+%04X looks like U+%04X in %s", character, characters[i],
                             built_in_fonts[style].name);
        }
    }
}

TEST(no_two_letters_or_digits_of_a_script_share_a_shape)
{
    for (unsigned i = 0; i < 2 * FONT_STYLES; i++)
        for (size_t script = 0; script < ELEMENTSOF(scripts) && i / 2 != FONT_SMALL; script++)
            check_distinct(i / 2, i % 2, scripts[script]);
    check_distinct(FONT_SMALL, true, U"09AZ");
    check_distinct(FONT_SMALL, true, U"09АЯ");
    check_distinct(FONT_SMALL, true, U"09ΑΡΣΩ");
}

TEST(every_font_shows_the_symbols_of_the_manual)
{
    // clang-format off
    const char *symbols = "¡¢£¤¥¦§¨©ª«¬®¯°±²³´µ¶·¸¹º»¼½¾¿×÷Ð"
                          "€₽₴₹₺₩←↑→↓♥♪▶✓•☀☁☂❄⚡";
    // clang-format on

    for (enum font_style style = 0; style < FONT_STYLES; style++)
        assert_plain(shape_with(style, 8, 16), symbols, symbols);
}

TEST(decomposed_accents_are_composed)
{
    assert_plain(matrix(8), "O\u0308 s\u030C и\u0306 α\u0301 \u212B \u2126", "Ö š й ά Å Ω");
    assert_plain(matrix(8), "q\u0308 \u0301 e\u0323\u0302 ≠", "q  e ?");
    assert_plain(digits(4, POINTS), "и\u0306 ё Ё ά Ў ș ώ \u212A", "Й e E a Y s w K");
}

TEST(a_sequence_of_emoji_is_one_placeholder)
{
    assert_plain(matrix(8),
                 "🇩🇪🇫🇷 👨\u200D👩\u200D👧 👍🏽 1\uFE0F\u20E3 ☀\uFE0F "
                 "❤\uFE0F\u200D🔥 "
                 "日本한",
                 "?? ? ? 1 ☀ ❤ ???");
    assert_plain(digits(4, POINTS), "🇩🇪 ♥ a\xFF\u0301", "? ? a?");
}

TEST(a_configured_glyph_is_used_as_it_was_written)
{
    struct shape shape = matrix(8);

    shape.glyphs = &(struct glyph){0x2126, 1, {0x55}};
    shape.n_glyphs = 1;
    draw(&shape, "\u2126");
    assert_string_equal(as_hex(shown.cells, 2), "55 00");
}

TEST(all_digits_of_a_font_are_equally_wide)
{
    for (unsigned i = 0; i < 2 * FONT_STYLES; i++) {
        struct dots blank, digit;

        assert_true(font_draw_built_in(i / 2, BLANK_DIGIT_CODE, i % 2, &blank));
        for (uint32_t character = '0'; character <= '9'; character++) {
            font_draw_built_in(i / 2, character, i % 2, &digit);
            assert_int_equal(digit.width, blank.width);
        }
    }
}

TEST(each_font_has_its_rows_and_is_centred)
{
    static const struct {
        enum font_style style;
        unsigned n_rows;
        const char *text;
        uint32_t rows;
    } cases[] = {
        {FONT_NORMAL, 8, "H", 0x7F},     {FONT_NORMAL, 8, "y", 0xFC},
        {FONT_NORMAL, 16, "H", 0x7F0},   {FONT_NORMAL, 8, "ö", 0x7D},
        {FONT_NORMAL, 8, "ô", 0x7B},     {FONT_NORMAL, 8, "í", 0x7B},
        {FONT_NORMAL, 8, "ç", 0xFC},     {FONT_BOLD, 7, "H", 0x7F},
        {FONT_SMALL, 5, "Hy", 0x1F},     {FONT_SMALL, 8, "H", 0x7C},
        {FONT_SMALL, 8, "ö", 0x7D},      {FONT_SMALL, 16, "☀", 0x7F0},
        {FONT_LARGE, 16, "H", 0x3FFF},   {FONT_LARGE, 16, "y", 0xFFF0},
        {FONT_LARGE, 32, "H", 0x7FFE00},
    };

    for (size_t i = 0; i < ELEMENTSOF(cases); i++) {
        struct shape shape = shape_with(cases[i].style, 32, cases[i].n_rows);

        assert_int_equal(lit_rows(&shape, cases[i].text), cases[i].rows);
    }
    assert_plain(shape_with(FONT_SMALL, 8, 5), "Öé☀µ", "Oe?u");
}

TEST(bold_and_large_are_made_from_the_normal_font)
{
    struct shape bold = shape_with(FONT_BOLD, 32, 8), large = shape_with(FONT_LARGE, 32, 16);

    draw(&bold, "Hm");
    assert_string_equal(as_hex(shown.cells, 15), "7F 7F 08 7F 7F 00 7C 7C 04 78 7C 04 7C 78 00");
    draw(&bold, "↑");
    assert_string_equal(as_hex(shown.cells, 6), "04 02 7F 02 04 00");
    /* The diagonals are smoothed, but the hole stays open. Two columns separate the characters. */
    draw(&large, "`°");
    assert_string_equal(as_hex(shown.cells, 12), "03 07 0E 0C 00 00 0C 1E 33 33 1E 0C");
}

TEST(a_clock_in_any_font_fits_32_columns)
{
    for (enum font_style style = 0; style < FONT_STYLES; style++) {
        struct shape shape = shape_with(style, 32, 16);

        draw(&shape, "20:48");
        assert_true(shown.next_us == NEVER);
    }
}

RUN_TESTS(T(no_two_letters_or_digits_of_a_script_share_a_shape),
          T(every_font_shows_the_symbols_of_the_manual), T(decomposed_accents_are_composed),
          T(a_sequence_of_emoji_is_one_placeholder),
          T(a_configured_glyph_is_used_as_it_was_written), T(all_digits_of_a_font_are_equally_wide),
          T(each_font_has_its_rows_and_is_centred), T(bold_and_large_are_made_from_the_normal_font),
          T(a_clock_in_any_font_fits_32_columns))
