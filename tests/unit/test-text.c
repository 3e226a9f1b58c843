// SPDX-License-Identifier: MIT
/* Fonts, points and colons, alignment, scrolling and blinking. */
#include "common/time.h"
#include "content/font.h"
#include "content/text.h"
#include "display.h"

static const char *text_at(struct shape shape, struct content content, unsigned ms)
{
    return render(shape, &content,
                  (struct moment){.boot_us = ms * USEC_PER_MSEC, .wall_us = ms * USEC_PER_MSEC});
}

#define TEXT(shape, string, ...) text_at(shape, (struct content){.text = string, __VA_ARGS__}, 0)

TEST(points_and_colons_fold_into_their_digit)
{
    assert_string_equal(TEXT(digits(10, POINTS), "0123456789"), "0123456789");
    assert_string_equal(TEXT(digits(4, POINTS), "1.2.3.4."), "1.2.3.4.");
    assert_string_equal(TEXT(digits(4, POINTS), "12:34"), "12.34");
    assert_string_equal(TEXT(digits(4, POINTS), "12,5"), "12.5_");
    assert_string_equal(TEXT(digits(4, POINTS), ".5.."), "_.5._._");
    assert_string_equal(TEXT(digits(4, COLON), "12:34"), "12:34");
    assert_string_equal(TEXT(digits(4, COLON), "9:05"), "_9:05");
}

TEST(a_point_never_becomes_a_colon_or_vanishes)
{
    assert_string_equal(TEXT(digits(4, COLON), "12.3"), "12,3");
}

TEST(text_is_aligned)
{
    assert_string_equal(TEXT(digits(6, POINTS), "1.2"), "1.2____");
    assert_string_equal(TEXT(digits(6, POINTS), "1.2", .align = ALIGN_CENTER), "__1.2__");
    assert_string_equal(TEXT(digits(6, POINTS), "1.2", .align = ALIGN_RIGHT), "____1.2");
}

TEST(the_degree_sign_takes_one_digit)
{
    TEXT(digits(4, COLON), "23°C");
    assert_string_equal(as_hex(shown.cells, 4), "5B 4F 63 39");
    TEXT(digits(4, COLON), "23℃");
    assert_string_equal(as_hex(shown.cells, 4), "5B 4F 63 39");
}

TEST(look_alikes_get_their_plain_form)
{
    static const char *const pairs[][2] = {
        {"−5 – —", "-5 - -"}, {"Éçñöł", "Ecnol"},     {"e\u0301", "e"}, {"1\u00A0000", "1 000"},
        {"１２：３", "12:3"}, {"a\tb\033c", "a b c"}, {"日", "?"},      {"\xFF", "?"},
    };

    for (size_t i = 0; i < ELEMENTSOF(pairs); i++) {
        _cleanup_free_ char *plain = plain_text(&(struct shape){0}, pairs[i][0]);

        assert_string_equal(plain, pairs[i][1]);
    }
}

TEST(every_font_has_all_of_printable_ascii)
{
    for (uint32_t c = '!'; c <= '~'; c++) {
        struct dots dots;

        assert_in_range(font_seven(c), 1, 0x7F);
        assert_in_range(font_fourteen(c), 1, 0x3FFF);
        for (unsigned i = 0; i < 2 * FONT_STYLES; i++) {
            assert_true(font_draw_built_in(i / 2, c, i % 2, &dots));
            assert_in_range(dots.width, 1, 14);
            assert_int_not_equal(dots.columns[0], 0);
        }
    }
}

/* The order is a b c d e f g1 g2 h i j k l m, with h to j above the bar and k to m below. */
TEST(fourteen_segments_are_in_the_order_of_the_kernel)
{
    assert_int_equal(font_fourteen('-'), BIT(6) | BIT(7));
    assert_int_equal(font_fourteen('\\'), BIT(8) | BIT(13));
    assert_int_equal(font_fourteen('/'), BIT(10) | BIT(11));
    assert_int_equal(font_fourteen('T'), BIT(0) | BIT(9) | BIT(12));
}

TEST(long_text_scrolls_with_a_pause_at_each_end)
{
    static const struct {
        unsigned ms, next_ms;
        const char *seen;
    } steps[] = {
        {0, 1000, "1.234"},   {999, 1000, "1.234"},  {1000, 1300, "2345"},
        {1300, 1600, "3456"}, {1600, 2600, "4567."}, {2600, 3600, "1.234"},
    };

    for (size_t i = 0; i < ELEMENTSOF(steps); i++) {
        assert_string_equal(
            text_at(digits(4, POINTS), (struct content){.text = "1.234567."}, steps[i].ms),
            steps[i].seen);
        assert_int_equal(shown.next_us, steps[i].next_ms * USEC_PER_MSEC);
    }
}

TEST(a_matrix_scrolls_by_column)
{
    struct content content = {.text = "HELLO", .scroll_ms = 50};
    uint32_t before[CELLS_MAX];

    text_at(matrix(8), content, 0);
    assert_string_equal(as_hex(shown.cells, 5), "7F 08 08 7F 00");
    memcpy(before, shown.cells, sizeof(before));
    text_at(matrix(8), content, 1050);
    assert_memory_equal(shown.cells, before + 2, 6 * sizeof(*before));
}

TEST(a_clock_fits_sixteen_columns)
{
    TEXT(matrix(16), "20:48");
    assert_true(shown.next_us == NEVER);
}

TEST(overflow_can_clip_or_fail)
{
    struct content content = {.text = "12345", .overflow = OVERFLOW_ERROR};
    struct shape shape = digits(4, POINTS);
    struct reason why;

    assert_string_equal(TEXT(shape, "12345", .overflow = OVERFLOW_CLIP), "1234");
    assert_true(shown.next_us == NEVER);
    assert_int_equal(content_check(&content, &shape, (struct moment){0}, &why), -EMSGSIZE);
}

TEST(all_blinking_is_in_phase)
{
    struct content content = {.text = "12", .blink = true, .started_us = 123456};
    uint64_t next_us = NEVER;

    assert_string_equal(text_at(digits(2, POINTS), content, 7499), "12");
    assert_int_equal(shown.next_us, 7500000);
    assert_string_equal(text_at(digits(2, POINTS), content, 7500), "__");
    assert_false(blink_is_lit((struct moment){.boot_us = 7500000, .wall_us = 7500000}, &next_us));
    assert_int_equal(next_us, shown.next_us);
}

TEST(a_matrix_has_the_degree_sign_and_needs_seven_rows_for_text)
{
    struct shape shape = matrix(3);
    struct reason why;

    TEXT(shape, "°");
    assert_string_equal(as_hex(shown.cells, 3), "02 05 02");
    shape.n_rows = 6;
    assert_int_equal(
        content_check(&(struct content){.text = "1"}, &shape, (struct moment){0}, &why),
        -EOPNOTSUPP);
}

TEST(a_mask_has_only_the_bits_of_its_kind_of_display)
{
    struct shape seven = digits(1, POINTS), dots = matrix(1);
    struct masks masks = {.cells = (uint32_t[]){BIT(CELL_COLON)}, .n_cells = 1};
    struct reason why;

    assert_int_equal(masks_check(&masks, &seven, &why), 0);
    masks.cell_kind = CELL_COLUMN;
    assert_int_equal(masks_check(&masks, &dots, &why), -ERANGE);
}

TEST(a_sign_that_only_a_matrix_has_is_spelled_out_on_segments)
{
    struct shape dots = matrix(5), fourteen = {.kind = CELL_FOURTEEN};
    _cleanup_free_ char *kept = plain_text(&dots, "Ю"), *spelled = plain_text(&fourteen, "Ы");

    assert_string_equal(kept, "Ю");
    assert_string_equal(spelled, "ЬI");
}

RUN_TESTS(T(points_and_colons_fold_into_their_digit), T(a_point_never_becomes_a_colon_or_vanishes),
          T(text_is_aligned), T(the_degree_sign_takes_one_digit),
          T(look_alikes_get_their_plain_form), T(every_font_has_all_of_printable_ascii),
          T(fourteen_segments_are_in_the_order_of_the_kernel),
          T(long_text_scrolls_with_a_pause_at_each_end), T(a_matrix_scrolls_by_column),
          T(a_clock_fits_sixteen_columns), T(overflow_can_clip_or_fail),
          T(all_blinking_is_in_phase),
          T(a_matrix_has_the_degree_sign_and_needs_seven_rows_for_text),
          T(a_mask_has_only_the_bits_of_its_kind_of_display),
          T(a_sign_that_only_a_matrix_has_is_spelled_out_on_segments))
