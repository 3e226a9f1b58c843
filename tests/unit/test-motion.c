// SPDX-License-Identifier: MIT
/* Animations, and non-Latin letters. */
#include <malloc.h>

#include "common/time.h"
#include "common/utf8.h"
#include "content/layers.h"
#include "content/text.h"
#include "display.h"

static struct moment at_ms(uint64_t ms)
{
    return (struct moment){.boot_us = ms * USEC_PER_MSEC, .wall_us = ms * USEC_PER_MSEC};
}

TEST(a_loop_goes_round_with_a_gap_and_no_pause)
{
    static const char *const seen[] = {"1234", "2345", "345_", "45__", "5___",
                                       "___1", "__12", "_123", "1234", "2345"};
    struct content content = {.text = "12345", .overflow = OVERFLOW_LOOP, .scroll_ms = 100};

    for (uint64_t i = 0; i < ELEMENTSOF(seen); i++) {
        assert_string_equal(render(digits(4, POINTS), &content, at_ms(100 * i)), seen[i]);
        assert_int_equal(shown.next_us, 100 * (i + 1) * USEC_PER_MSEC);
    }
}

TEST(once_stays_at_the_end)
{
    struct content content = {.text = "123456", .overflow = OVERFLOW_ONCE, .scroll_ms = 100};
    struct shape shape = digits(4, POINTS);

    assert_int_equal(content_round_us(&content, &shape, at_ms(0)), 2100 * USEC_PER_MSEC);
    assert_string_equal(render(shape, &content, at_ms(1100)), "3456");
    assert_string_equal(render(shape, &content, at_ms(2100)), "3456");
    assert_true(shown.next_us == NEVER);
}

TEST(a_kept_scroll_draws_what_a_new_one_would)
{
    const struct shape shapes[] = {digits(4, POINTS), digits(4, COLON), matrix(8), matrix(32)};
    struct content content = {
        .text = "1.2:3, ..Щи °C and 45:67 more", .scroll_ms = 10, .blink_colon = true};
    unsigned seed = 1;

    for (size_t i = 0; i < ELEMENTSOF(shapes) * OVERFLOWS; i++) {
        _cleanup_(scroll_done) struct scroll kept = {0};
        const struct shape *shape = &shapes[i / OVERFLOWS];
        struct rendering again;

        content.overflow = i % OVERFLOWS;
        for (uint64_t ms = 0; ms < 9000; ms += next_random(&seed) % 40) {
            render(*shape, &content, at_ms(ms));
            content_animate(&content, shape, at_ms(ms), &kept, &again);
            assert_memory_equal(again.cells, shown.cells, sizeof(shown.cells));
            assert_string_equal(again.text, content.text);
            assert_true(again.next_us == shown.next_us);
        }
    }
}

TEST(scrolling_takes_no_more_memory_as_it_goes_on)
{
    _cleanup_(scroll_done) struct scroll kept = {0};
    struct content content = {.text = "A text that is too long", .scroll_ms = 10};
    struct shape shape = digits(4, POINTS);
    size_t in_use = 0;

    for (uint64_t step = 0; step < 2000; step++) {
        content_animate(&content, &shape, at_ms(10 * step), &kept, &shown);
        if (step == 1000)
            in_use = mallinfo2().uordblks;
    }
    assert_int_equal(mallinfo2().uordblks, in_use);
}

TEST(a_clock_that_scrolls_still_keeps_time)
{
    _cleanup_(scroll_done) struct scroll kept = {0};
    struct content content = {.kind = CONTENT_CLOCK, .text = "%S----", .overflow = OVERFLOW_CLIP};
    struct shape shape = digits(4, POINTS);

    content_animate(&content, &shape, at_ms(1000), &kept, &shown);
    content_animate(&content, &shape, at_ms(2000), &kept, &shown);
    assert_string_equal(read_digits(&shape, shown.cells), "02--");
}

TEST(a_matrix_scrolls_by_one_column_a_step)
{
    struct content content = {
        .text = "The quick brown fox, 0.5 °C", .overflow = OVERFLOW_LOOP, .scroll_ms = 10};
    uint32_t before[32];

    for (uint64_t step = 0; step < 300; step++) {
        render(matrix(32), &content, at_ms(10 * step));
        if (step > 0)
            assert_memory_equal(shown.cells, before + 1, 31 * sizeof(*before));
        memcpy(before, shown.cells, sizeof(before));
    }
}

TEST(a_long_text_with_a_new_reading_scrolls_on)
{
    struct content old = {.text = "12345678"};

    assert_true(content_continues(&old, &(struct content){.text = "123456°0"}));
    assert_false(content_continues(&old, &(struct content){.text = "12345000"}));
    assert_false(content_continues(&old, &(struct content){.text = "123456789"}));
    old.overflow = OVERFLOW_ONCE;
    assert_false(content_continues(&old, &old));
}

TEST(the_minutes_of_a_clock_never_move)
{
    struct content content = {.kind = CONTENT_CLOCK, .text = "%-I:%M"};

    setenv("TZ", "UTC", true);
    tzset();
    assert_string_equal(render(digits(4, POINTS), &content, at_ms(UINT64_C(599) * 60000)), "_9.59");
    assert_string_equal(render(digits(4, POINTS), &content, at_ms(UINT64_C(600) * 60000)), "10.00");
}

static unsigned first_lit(void)
{
    unsigned column = 0;

    while (!shown.cells[column])
        column++;
    return column;
}

TEST(a_clock_stands_still_in_the_middle_of_a_sign)
{
    static const struct {
        const char *format;
        unsigned colon;
    } cases[] = {{"%H:%M", 15}, {"%-I:%M", 15}, {"%H:%M:%S", 10}};

    setenv("TZ", "UTC", true);
    tzset();
    for (size_t i = 0; i < ELEMENTSOF(cases); i++) {
        struct content content = {.kind = CONTENT_CLOCK};

        COPY_STRING(content.text, cases[i].format);
        for (uint64_t second = 0; second < 86400; second += 61) {
            render(matrix(32), &content, at_ms(1000 * second));
            assert_string_equal(as_hex(shown.cells + cases[i].colon - 1, 3), "00 14 00");
        }
    }
}

TEST(a_sign_has_wide_letters_unless_only_narrow_ones_fit)
{
    struct content content = {.text = "TTTT", .align = ALIGN_RIGHT};

    render(matrix(24), &content, at_ms(0));
    assert_int_equal(first_lit(), 24 - (4 * 5 + 3));
    render(matrix(23), &content, at_ms(0));
    assert_int_equal(first_lit(), 23 - (4 * 3 + 3));
    COPY_STRING(content.text, "TTTTTT");
    render(matrix(24), &content, at_ms(0));
    assert_int_equal(first_lit(), 24 - (6 * 3 + 5));
    assert_true(shown.next_us == NEVER);
    COPY_STRING(content.text, "TTTTTTT");
    render(matrix(24), &content, at_ms(0));
    assert_string_equal(as_hex(shown.cells, 7), "01 01 7F 01 01 00 01");
}

TEST(the_spinner_runs_round_the_edge)
{
    static const char *const seen[] = {"01 00", "00 01", "00 02", "00 04", "00 08",
                                       "08 00", "10 00", "20 00", "01 00"};
    struct content content = {.kind = CONTENT_SPINNER};

    for (uint64_t i = 0; i < ELEMENTSOF(seen); i++) {
        render(digits(2, POINTS), &content, at_ms(100 * i));
        assert_string_equal(as_hex(shown.cells, 2), seen[i]);
    }
}

TEST(a_bar_is_within_half_a_step_and_has_no_gap)
{
    for (unsigned n_cells = 2; n_cells <= 16; n_cells++) {
        for (int percent = 0; percent <= 100; percent++) {
            struct content content = {.kind = CONTENT_BAR, .number.value = percent};
            uint32_t steps = 0;

            render(digits(n_cells, POINTS), &content, at_ms(0));
            for (unsigned i = 0; i < n_cells; i++)
                steps |= (uint32_t)((shown.cells[i] & 0x30) == 0x30) << 2 * i |
                         (uint32_t)((shown.cells[i] & 0x06) == 0x06) << (2 * i + 1);
            assert_int_equal(steps & (steps + 1), 0);
            assert_true(abs(100 * (int)count_bits(steps) - 2 * (int)n_cells * percent) <= 50);
        }
    }
}

TEST(each_font_has_the_russian_and_the_greek_alphabet)
{
    static const uint32_t ranges[][2] = {{0x410, 0x44F}, {0x391, 0x3A1}, {0x3A3, 0x3A9},
                                         {0x3B1, 0x3C9}, {0x404, 0x407}, {0x451, 0x451}};

    for (enum cell_kind kind = 0; kind <= CELL_COLUMN; kind++) {
        for (size_t i = 0; i < ELEMENTSOF(ranges); i++) {
            for (uint32_t letter = ranges[i][0]; letter <= ranges[i][1]; letter++) {
                char text[5] = "";

                utf8_encode(letter, text);
                _cleanup_free_ char *plain =
                    plain_text(&(struct shape){.kind = kind, .n_rows = 8}, text);
                if (!*plain || strchr(plain, '?'))
                    fail_msg("font %d has no %s", kind, text);
            }
        }
    }
}

TEST(on_a_matrix_the_spinner_is_three_dots_that_go_clockwise_round_the_edge)
{
    static const struct {
        uint64_t step;
        const char *columns;
    } frames[] = {{0, "01 01 01 00"},  {2, "00 00 01 03"},  {8, "00 00 00 E0"}, {10, "00 80 80 80"},
                  {13, "E0 00 00 00"}, {19, "03 01 00 00"}, {20, "01 01 01 00"}};
    struct content content = {.kind = CONTENT_SPINNER, .frame_ms = 10};
    struct shape shape = matrix(4);

    for (size_t i = 0; i < ELEMENTSOF(frames); i++) {
        render(shape, &content, at_ms(10 * frames[i].step));
        assert_string_equal(as_hex(shown.cells, 4), frames[i].columns);
        assert_string_equal(shown.text, "");
    }
    assert_int_equal(content_round_us(&content, &shape, at_ms(0)), 200 * USEC_PER_MSEC);
}

TEST(the_same_frames_play_on_and_others_start_again)
{
    struct content old = {.kind = CONTENT_FRAMES,
                          .masks = {.cells = (uint32_t[]){1, 2}, .n_cells = 1, .n_frames = 2}};
    struct content next = old;

    assert_true(content_continues(&old, &next));
    next.masks.cells = (uint32_t[]){1, 4};
    assert_false(content_continues(&old, &next));
    next = old;
    next.masks.n_frames = 1;
    assert_false(content_continues(&old, &next));
}

TEST(each_frame_can_have_its_own_time)
{
    static const struct {
        unsigned ms, mask, next_ms;
    } steps[] = {{0, 1, 10}, {10, 2, 510}, {509, 2, 510}, {510, 4, 530}, {530, 1, 540}};
    struct content content = {
        .kind = CONTENT_FRAMES,
        .masks = {.n_cells = 1, .n_frames = 3, .cells = (uint32_t[]){1, 2, 4}},
        .frame_times = {3, {10, 500, 20}}};
    struct shape shape = digits(2, POINTS);

    for (size_t i = 0; i < ELEMENTSOF(steps); i++) {
        render(shape, &content, (struct moment){.boot_us = steps[i].ms * USEC_PER_MSEC});
        assert_int_equal(shown.cells[0], steps[i].mask);
        assert_int_equal(shown.next_us, steps[i].next_ms * USEC_PER_MSEC);
    }
    assert_int_equal(content_round_us(&content, &shape, (struct moment){0}), 530 * USEC_PER_MSEC);
}

RUN_TESTS(T(a_loop_goes_round_with_a_gap_and_no_pause), T(once_stays_at_the_end),
          T(a_kept_scroll_draws_what_a_new_one_would),
          T(scrolling_takes_no_more_memory_as_it_goes_on), T(a_clock_that_scrolls_still_keeps_time),
          T(a_matrix_scrolls_by_one_column_a_step), T(a_long_text_with_a_new_reading_scrolls_on),
          T(the_minutes_of_a_clock_never_move), T(a_clock_stands_still_in_the_middle_of_a_sign),
          T(a_sign_has_wide_letters_unless_only_narrow_ones_fit),
          T(the_spinner_runs_round_the_edge), T(a_bar_is_within_half_a_step_and_has_no_gap),
          T(each_font_has_the_russian_and_the_greek_alphabet),
          T(on_a_matrix_the_spinner_is_three_dots_that_go_clockwise_round_the_edge),
          T(the_same_frames_play_on_and_others_start_again), T(each_frame_can_have_its_own_time))
