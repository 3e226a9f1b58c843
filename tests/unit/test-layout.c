// SPDX-License-Identifier: MIT
/* From a description of the wiring to the chip's RAM. */
#include "rig.h"

static const char *ram_for(const char *chip, const char *keys, const char *text)
{
    struct board *board = rig_chip(chip, "%s", keys);

    board_show(board, text);
    return board_ram(board);
}

#define Z4 " 00 00 00 00"

TEST(digits_come_in_any_order)
{
    assert_string_equal(ram_for("aip1637", "module = tm1637-6digit", "123456"),
                        "4F 5B 06 7D 6D 66");
    assert_string_equal(ram_for("aip1637", "digits = grid4..grid1", "12"), "00 00 5B 06 00 00");
}

TEST(segments_come_in_any_order)
{
    assert_string_equal(ram_for("aip1637", "segments = seg8..seg1", "1.7"), "61 E0 00 00 00 00");
}

TEST(a_digit_on_a_seg_pin_lights_alone)
{
    assert_string_equal(ram_for("aip1640", "digits = seg3 seg1\nsegments = grid1..grid7", "8"),
                        "04 04 04 04 04 04 04 00" Z4 Z4);
}

TEST(leds_joined_with_plus_light_together)
{
    assert_string_equal(
        ram_for("aip1637", "digits = grid1+grid6 grid2\ncolon.1 = grid3/seg1+grid4/seg2", "1:7"),
        "06 07 01 02 00 06");
}

TEST(lcd_glass_is_described_led_by_led)
{
    assert_string_equal(ram_for("aip1721",
                                "digit.1 = com3/seg0 com2/seg1 seg31/com0 com0/seg2 com1/seg2 "
                                "com2/seg2 -",
                                "7"),
                        "48 00 00 00" Z4 Z4 " 00 00 00 10");
}

TEST(a_colon_takes_the_point_that_it_is_wired_to)
{
    assert_string_equal(ram_for("aip1637", "colon.2 = grid2/seg8", "1.2:34"), "86 DB 4F 66 00 00");
    assert_string_equal(ram_for("aip1637", "module = tm1637-clock", "12.3"), "06 5B 08 4F 00 00");
}

/* Turned over, 4 is c e f g, 3 is a d e f g, 2 is itself, and 1 is e f. */
TEST(a_clock_upside_down_reads_right_with_its_colon)
{
    assert_string_equal(ram_for("aip1637", "module = tm1637-clock\nrotate = 180", "12:34"),
                        "74 F9 5B 30 00 00");
}

TEST(fourteen_segments_turn_over)
{
    struct board *board = rig_chip("aip1623", "digits = 1\nsegments = seg1..seg14\nrotate = 180");

    board_show_cells(board, (uint32_t[]){0x0141});           /* a, g1 and h */
    assert_string_equal(board_ram(board), "88 20" Z4 Z4 Z4); /* d, g2 and m */
}

TEST(a_matrix_turns_by_quarters)
{
    /* The top left dot moves clockwise round the corners. */
    static const char *const rams[] = {"01 00 00 00 00 00", "00 00 01 00 00 00",
                                       "00 00 08 00 00 00", "08 00 00 00 00 00"};

    for (unsigned i = 0; i < 4; i++) {
        struct board *board =
            rig_chip("aip1637", "columns = grid1..grid3\nrows = seg1..seg4\nrotate = %u", 90 * i);

        board_show_cells(board, (uint32_t[]){1, 0, 0, 0});
        assert_string_equal(board_ram(board), rams[i]);
        assert_int_equal(board->config->layout.shape.n_cells, i % 2 ? 4 : 3);
    }
}

TEST(indicators_may_share_an_led)
{
    struct board *board = rig_chip("aip1637", "indicator.a = grid5/seg2\nindicator.b = seg2/grid5");

    for (uint32_t lit = 0; lit < 4; lit++) {
        struct frame frame = {.indicators = lit};

        layout_encode(&board->config->layout, &frame, board->request.state.ram);
        assert_int_equal(board->request.state.ram->bytes[4], lit ? 0x02 : 0);
    }
}

TEST(digits_that_are_upside_down_lose_their_points_and_their_last_colon)
{
    const struct shape *shape =
        &rig_chip("aip1637", "digits = 2\ncolon.2 = grid3/seg1\nrotate = 180")
             ->config->layout.shape;

    assert_string_equal(as_hex(shape->wired, 2), "7F 7F");
}

RUN_RIG_TESTS(T(digits_come_in_any_order), T(segments_come_in_any_order),
              T(a_digit_on_a_seg_pin_lights_alone), T(leds_joined_with_plus_light_together),
              T(lcd_glass_is_described_led_by_led), T(a_colon_takes_the_point_that_it_is_wired_to),
              T(a_clock_upside_down_reads_right_with_its_colon), T(fourteen_segments_turn_over),
              T(a_matrix_turns_by_quarters), T(indicators_may_share_an_led),
              T(digits_that_are_upside_down_lose_their_points_and_their_last_colon))
