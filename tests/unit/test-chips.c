// SPDX-License-Identifier: MIT
/* The bytes that each chip receives. The expected ones are from the datasheets. */
#include "rig.h"

#define Z4 " 00 00 00 00"

static const char *after_change(struct board *board)
{
    board_frames(board);
    board_send(board);
    assert_no_rule_broken(board);
    return board_frames(board);
}

TEST(aip1637_gets_all_its_ram_before_display_on)
{
    for (unsigned i = 0; i < 2; i++) {
        struct board *board = rig_chip(i ? "gn1637" : "aip1637", "brightness = 7");

        board_show(board, "12.34");
        assert_string_equal(board_frames(board), "40 | C0 06 DB 4F 66 00 00 | 8F");
        assert_no_rule_broken(board);
    }
}

TEST(only_the_difference_is_sent)
{
    struct board *board = rig_chip("aip1640", "digits = 16");

    board_show(board, "0000000000000000");
    board_frames(board);
    board_show(board, "0000000000000000");
    assert_string_equal(board_frames(board), "");
    board_show(board, "0010000000000000");
    assert_string_equal(board_frames(board), "C2 06");
    /* One unchanged byte costs less than a new burst, and two cost more. */
    board_show(board, "0020200200000002");
    assert_string_equal(board_frames(board), "C2 5B 3F 5B | C7 5B | CF 5B");
}

TEST(brightness_0_is_lit_and_off_is_a_command)
{
    struct board *board = rig_chip("aip1637", "brightness = 7");
    static const char *const controls[] = {"88", "89", "8A", "8B", "8C", "8D", "8E", "8F"};

    board_send(board);
    for (unsigned level = 0; level < 8; level++) {
        board->request.state.brightness = level;
        assert_string_equal(after_change(board), controls[level]);
    }
    board->request.state.on = false;
    assert_string_equal(after_change(board), "80");
}

TEST(fixed_addressing_sends_one_byte_an_address)
{
    struct board *board = rig_chip("aip1637", "addressing = fixed\nbrightness = 0");

    board_show(board, "01");
    assert_string_equal(board_frames(board),
                        "44 | C0 3F | C1 06 | C2 00 | C3 00 | C4 00 | C5 00 | 88");
    assert_no_rule_broken(board);
}

TEST(a_write_after_a_key_read_repeats_the_data_command)
{
    struct board *board = rig_chip("aip1637", "keys = all");

    board_send(board);
    rig_run(5);
    board_frames(board);
    rig_run(10);
    board_show(board, "7");
    assert_string_equal(board_frames(board), "42 | 40 | C0 07");
}

TEST(aip1640_shows_0_in_both_ways_of_its_datasheet)
{
    struct board *board = rig_chip("aip1640", "digits = 16");

    board_show(board, "0");
    assert_string_equal(board_ram(board), "3F 00 00 00" Z4 Z4 Z4);
    board = rig_chip("aip1640", "digits = seg1..seg8\nsegments = grid1..grid8");
    board_show(board, "0");
    assert_string_equal(board_ram(board), "01 01 01 01 01 01 00 00" Z4 Z4);
    assert_no_rule_broken(board);
}

TEST(aip1623_takes_the_mode_with_the_fewest_grids)
{
    static const char *const wirings[] = {
        "digits = 4\nsegments = seg1..seg14", "digits = 5\nindicator.a = grid1/seg13",
        "digits = 6\nindicator.a = grid1/seg12", "digits = 7\nindicator.a = grid1/seg11"};

    for (unsigned mode = 0; mode < 4; mode++) {
        struct board *board = rig_chip("aip1623", "%s", wirings[mode]);

        board_send(board);
        assert_int_equal(board->model->chip.mode, mode);
        assert_true(board->model->chip.on);
        assert_no_rule_broken(board);
    }
}

TEST(aip1623_has_two_bytes_a_grid)
{
    struct board *board = rig_chip("aip1623", "segments = seg1..seg14\ndout = GPIO4");

    board_show_cells(board, (uint32_t[]){0x0001, 0x0100, 0x2080, 0});
    assert_string_equal(board_frames(board), "42 | 00 | 40 | C0 01 00 00 01 80 20" Z4 Z4 " | 8B");
    board->request.state.mode = 3;
    assert_string_equal(after_change(board), "03 | 8B");
}

TEST(aip1721_fills_its_ram_in_two_bursts)
{
    struct board *board = rig_chip("aip1721", "digits = 16");

    board_show(board, "0123456789012345");
    assert_string_equal(board_frames(board), "43 | 00 | 40 | C0 3F 06 5B 4F 66 6D 7D 07 7F 6F 3F "
                                             "06 5B 4F | CE 66 6D | 97");
    assert_no_rule_broken(board);
}

TEST(aip1721_has_its_own_control_byte)
{
    struct board *board = rig_chip("aip1721", "bias = 1/2");

    board_send(board);
    board->request.state.brightness = 2;
    assert_string_equal(after_change(board), "9A");
    board->request.state.on = false;
    assert_string_equal(after_change(board), "8A");
}

TEST(aip1721_derives_its_mode_from_the_pins)
{
    static const struct {
        const char *keys;
        unsigned mode;
    } cases[] = {
        {"pwm.a = pwm3", 0x10},
        {"pwm.a = pwm2", 0x20},
        {"pwm.a = pwm1", 0x30},
        {"key.a = key3/ks0", 0x04},
        {"key.a = key2/ks0", 0x08},
        {"keys = all", 0x0C},
        {"switch.a = sw3", 0x01},
        {"encoder.a = sw2 sw3", 0x02},
        {"switch.a = sw0\npwm.b = pwm0\nkey.c = key0/ks5", 0x3F},
    };

    for (size_t i = 0; i < ELEMENTSOF(cases); i++) {
        struct board *board = rig_chip("aip1721", "%s", cases[i].keys);

        board_send(board);
        rig_run(6000);
        assert_int_equal(board->model->chip.mode, cases[i].mode);
        assert_no_rule_broken(board);
    }
}

TEST(aip1721_writes_pwm_through_its_own_data_command)
{
    struct board *board = rig_chip("aip1721", "pwm.a = pwm0\npwm.b = pwm3");

    board_send(board);
    board->request.state.ram->bytes[0] = 0x06;
    board->request.state.pwm[3] = 63;
    assert_string_equal(after_change(board), "40 | C0 06 | 41 | C3 3F");
    assert_memory_equal(board->model->chip.pwm, "\0\0\0\x3F", 4);
}

TEST(the_tm1650_family_sends_pairs)
{
    static const struct {
        const char *chip, *dimmest, *brightest;
    } cases[] = {
        {"tm1650", "68 06 | 6A 5B | 6C 00 | 6E 00 | 48 11", "48 01"},
        {"fd655", "66 00 | 68 06 | 6A 5B | 6C 00 | 6E 00 | 48 21", "48 01"},
        {"fd6551", "66 00 | 68 06 | 6A 5B | 6C 00 | 6E 00 | 48 0F", "48 01"},
    };

    for (size_t i = 0; i < ELEMENTSOF(cases); i++) {
        struct board *board = rig_chip(cases[i].chip, "brightness = 0");

        board->model->never_acks = true;
        board_show(board, "12");
        assert_string_equal(board_frames(board), cases[i].dimmest);
        board->request.state.brightness = board->config->port.chip->max_brightness;
        assert_string_equal(after_change(board), cases[i].brightest);
        assert_int_equal(board->status.error, 0);
    }
}

TEST(tm1650_with_keys_goes_dark_by_blank_ram)
{
    struct board *board = rig_chip("tm1650", "keys = all");

    board_show(board, "1");
    rig_run(5);
    board->request.state.on = false;
    assert_string_equal(after_change(board), "68 00");
    board_set_key(board, 3, 2, true);
    rig_run(30);
    assert_int_equal(board->n_key_changes, 1);
}

TEST(brightness_rises_with_the_number_on_every_chip)
{
    FOR_EACH_CHIP (chip) {
        struct board *board = rig_bare(chip);

        for (unsigned level = 0; level <= chip->max_brightness; level++) {
            board->request.state.brightness = level;
            after_change(board);
            assert_int_equal(board->model->chip.level, level);
            assert_true(board->model->chip.on);
        }
    }
}

/* The driver's table places the bit, and the model's own table says which LED that lights. */
TEST(every_led_of_every_chip_lights_alone)
{
    FOR_EACH_CHIP (chip) {
        FOR_EACH_BIT (grid, chip->banks[PIN_GRID].pins) {
            FOR_EACH_BIT (seg, chip->banks[PIN_SEG].pins) {
                struct pin_usage pins = {.pins = {[PIN_GRID] = BIT(grid), [PIN_SEG] = BIT(seg)}};
                struct led_set led = {0};
                struct reason why;

                if (chip_choose_mode(chip, &pins, &why) < 0)
                    continue;
                struct board *board = rig_chip(chip->names[0], "indicator.a = %s%u/seg%u",
                                               chip->banks[PIN_GRID].prefix, grid, seg);
                led.segs[grid] = BIT(seg);
                board_show_leds(board, &led);
                assert_true(model_is_lit(board->model, 0, grid, seg));
                assert_true(board_shows(board, &led));
                assert_no_rule_broken(board);
            }
        }
    }
}

RUN_RIG_TESTS(T(aip1637_gets_all_its_ram_before_display_on), T(only_the_difference_is_sent),
              T(brightness_0_is_lit_and_off_is_a_command),
              T(fixed_addressing_sends_one_byte_an_address),
              T(a_write_after_a_key_read_repeats_the_data_command),
              T(aip1640_shows_0_in_both_ways_of_its_datasheet),
              T(aip1623_takes_the_mode_with_the_fewest_grids), T(aip1623_has_two_bytes_a_grid),
              T(aip1721_fills_its_ram_in_two_bursts), T(aip1721_has_its_own_control_byte),
              T(aip1721_derives_its_mode_from_the_pins),
              T(aip1721_writes_pwm_through_its_own_data_command), T(the_tm1650_family_sends_pairs),
              T(tm1650_with_keys_goes_dark_by_blank_ram),
              T(brightness_rises_with_the_number_on_every_chip),
              T(every_led_of_every_chip_lights_alone))
