// SPDX-License-Identifier: MIT
/* Timing on fast and slow lines, shared lines, and the exact cost in GPIO calls. */
#include "common/time.h"
#include "rig.h"

static const unsigned rises_us[] = {0, 3, 12, 120};

static void press_each_key(struct board *board)
{
    const struct chip *chip = board->config->port.chip;

    FOR_EACH_BIT (key, chip->banks[PIN_KEY].pins) {
        FOR_EACH_BIT (scan, chip->banks[PIN_SCAN].pins) {
            board_set_key(board, key, scan, true);
            rig_run(30);
            assert_int_equal(count_bits(board->keys), 1);
            assert_int_equal(board->config->keys[lowest_bit(board->keys)].key_pin, key);
            assert_int_equal(board->config->keys[lowest_bit(board->keys)].scan_pin, scan);
            board_set_key(board, key, scan, false);
            rig_run(30);
            assert_int_equal(board->keys, 0);
        }
    }
}

static void exercise(struct board *board)
{
    for (unsigned seed = 0; seed < 8; seed++) {
        struct led_set leds = board_pattern(board, seed);

        board_show_leds(board, &leds);
        assert_true(board_shows(board, &leds));
    }
    if (board->config->port.scan.keys)
        press_each_key(board);
    assert_int_equal(board->status.error, 0);
    assert_int_equal(board->status.slowdown, 0);
    assert_no_rule_broken(board);
}

/* GPIO calls take no time here, so every wait must come from the driver. */
TEST(every_chip_works_on_defaults_at_every_rise_time)
{
    FOR_EACH_CHIP (chip)
        for (size_t i = 0; i < ELEMENTSOF(rises_us); i++)
            exercise(rig_chip(chip->names[0], "digits = none\nsim-rise = %uus\n%s", rises_us[i],
                              chip->banks[PIN_KEY].pins ? "keys = all" : ""));
}

TEST(aip1623_works_on_four_wires)
{
    for (size_t i = 0; i < ELEMENTSOF(rises_us); i++)
        exercise(rig_chip("aip1623", "dout = GPIO4\nkeys = all\nsim-rise = %uus", rises_us[i]));
}

TEST(a_board_that_cannot_answer_works_with_ack_no)
{
    FOR_EACH_CHIP (chip)
        exercise(rig_chip(chip->names[0], "digits = none\nack = no\nsim-rise = 120us"));
}

static uint64_t time_to_change_four_digits(const char *keys)
{
    struct board *board = rig_chip("aip1637", "%s", keys);

    board_show(board, "0000");
    uint64_t start_ns = rig_sim.virtual_ns;
    board_show(board, "1234");
    assert_no_rule_broken(board);
    return rig_sim.virtual_ns - start_ns;
}

/* Five bytes of nine clocks each, on the virtual clock. */
TEST(the_pace_follows_the_line_and_the_setting)
{
    assert_in_range(time_to_change_four_digits("sim-rise = 0us"), 90000, 100000);
    assert_in_range(time_to_change_four_digits("sim-rise = 120us"), 1000000, 3000000);
    assert_in_range(time_to_change_four_digits("speed = 20kHz"), 45 * 50000, 55 * 50000);
}

TEST(a_chip_on_a_low_supply_is_slowed_down_for)
{
    static const char *const names[] = {"aip1637", "aip1623", "aip1721"};

    for (size_t i = 0; i < ELEMENTSOF(names); i++) {
        struct board *board = rig_chip(names[i], "keys = all");
        struct led_set leds = board_pattern(board, 1);

        board->model->min_pulse_ns = 7000;
        board_show_leds(board, &leds);
        assert_true(board_shows(board, &leds));
        assert_int_equal(board->status.slowdown, 2);
        press_each_key(board);
        rig_run(20000);
        assert_true(board_shows(board, &leds));
    }
}

TEST(two_wire_chips_share_a_clock)
{
    struct board *boards = rig_load(
        "[panel a]\nchip = aip1637\nclk = GPIO1\ndio = GPIO2\nkeys = all\nsim-rise = 120us\n"
        "[panel b]\nchip = gn1637\nclk = gpiochip0:1\ndio = GPIO3\n"
        "[panel c]\nchip = aip1640\nclk = GPIO1\ndio = GPIO4\n");

    board_show(&boards[0], "8888");
    board_show(&boards[1], "1234");
    board_frames(&boards[1]);
    exercise(&boards[0]);
    exercise(&boards[2]);
    assert_string_equal(board_frames(&boards[1]), "");
    assert_string_equal(board_ram(&boards[1]), "06 5B 4F 66 00 00");
    assert_no_rule_broken(&boards[0]);
    assert_no_rule_broken(&boards[1]);
}

/* The scans of the two fall due together, so one starts as soon as the other has let go. */
TEST(a_shared_clock_waits_for_the_stop_on_a_slow_line)
{
    struct board *boards = rig_load(
        "[panel a]\nchip = aip1637\nclk = GPIO1\ndio = GPIO2\nkeys = all\nsim-rise = 120us\n"
        "[panel b]\nchip = aip1637\nclk = GPIO1\ndio = GPIO3\nkeys = all\nscan = 1ms\n");

    board_send(&boards[0]);
    board_send(&boards[1]);
    exercise(&boards[0]);
    exercise(&boards[1]);
}

TEST(strobe_chips_share_clock_and_data)
{
    struct board *boards = rig_load(
        "[panel a]\nchip = aip1623\nclk = GPIO1\ndio = GPIO2\nstb = GPIO3\nkeys = all\n"
        "[panel b]\nchip = aip1721\nclk = GPIO1\ndio = GPIO2\nstb = GPIO4\nkeys = all\n"
        "sim-rise = 3us\n[panel c]\nchip = tm1620\nclk = GPIO1\ndio = GPIO2\nstb = GPIO5\n");

    for (unsigned i = 0; i < 3; i++)
        exercise(&boards[i]);
    assert_int_equal(boards[0].n_key_changes, 2 * 30);
    assert_int_equal(boards[1].n_key_changes, 2 * 24);
}

static uint64_t calls_to_show(struct board *board, const uint32_t *cells)
{
    uint64_t before = board->device->n_calls;

    board_show_cells(board, cells);
    return board->device->n_calls - before;
}

TEST(aip1637_needs_few_calls)
{
    struct board *board = rig_chip("aip1637", "digits = 4");

    board_show(board, "0000");
    assert_in_range(calls_to_show(board, (uint32_t[]){0x06, 0x5B, 0x4F, 0x66}), 1, 130);
    assert_in_range(calls_to_show(board, (uint32_t[]){0x06, 0x5B, 0x4F, 0x6D}), 1, 56);
    assert_int_equal(calls_to_show(board, (uint32_t[]){0x06, 0x5B, 0x4F, 0x6D}), 0);
}

TEST(no_four_digits_need_more_than_126_calls)
{
    struct board *board = rig_chip("aip1637", "refresh = 24h");
    char text[8];

    for (unsigned number = 0; number < 10000; number++) {
        board_show(board, "----");
        uint64_t before = board->device->n_calls;
        snprintf(text, sizeof(text), "%04u", number);
        board_show(board, text);
        assert_in_range(board->device->n_calls - before, 110, 126);
    }
}

/*
 * The frame 40: 1 read of the line, 2 calls for START, 18 clock edges, 2 data changes, 2 for the
 * ACK, 3 for STOP.
 */
TEST(a_write_after_a_scan_costs_28_calls_more)
{
    struct board *board = rig_chip("aip1637", "keys = all");

    board_show(board, "0000");
    rig_run(5);
    uint64_t after_scan = calls_to_show(board, (uint32_t[]){0x06, 0x06, 0x06, 0x06});
    board_show(board, "0000");
    assert_int_equal(after_scan - calls_to_show(board, (uint32_t[]){0x06, 0x06, 0x06, 0x06}), 28);
}

TEST(a_strobe_chip_needs_two_calls_a_bit)
{
    struct board *board = rig_chip("aip1623", "digits = 4");

    /* C0 and one byte, and two edges of STB. */
    board_send(board);
    assert_int_equal(calls_to_show(board, (uint32_t[]){0x80, 0, 0, 0}), 2 * 16 + 2);
    /* From high, the data of C0 8F changes four times. */
    rig_sim.split_requests = true;
    assert_int_equal(calls_to_show(board, (uint32_t[]){0x8F, 0, 0, 0}), 2 * 16 + 2 + 4);
}

TEST(a_key_read_stops_after_the_last_byte_in_use)
{
    for (unsigned scan = 1; scan <= 10; scan++) {
        struct board *board = rig_chip("aip1623", "key.a = k1/ks%u", scan);

        board_send(board);
        rig_run(10);
        assert_int_equal(board->model->chip.n_sent, (scan + 1) / 2);
    }
}

TEST(a_panel_without_keys_rests_between_refreshes)
{
    struct board *board = rig_chip("aip1637", "digits = 4");

    board_show(board, "1234");
    assert_true(board->due_ns - rig_sim.virtual_ns > 4990 * NSEC_PER_MSEC);
}

TEST(a_chip_that_only_seemed_slow_gets_its_speed_back_each_time)
{
    struct board *board = rig_chip("aip1637", "refresh = 1s");

    for (unsigned round = 0; round < 2; round++) {
        board->model->min_pulse_ns = 3000;
        board_show(board, round ? "1" : "2");
        assert_true(board->status.slowdown > 0);
        board->model->min_pulse_ns = 0;
        rig_run(2500);
        assert_int_equal(board->status.slowdown, 0);
    }
}

TEST(a_chip_that_is_slow_is_tried_at_full_speed_only_once)
{
    struct board *board = rig_chip("aip1637", "refresh = 1s");

    board->model->min_pulse_ns = 3000;
    board_show(board, "1");
    rig_run(2500);

    int64_t n_failed = port_collect_health(&board->port).failed;
    rig_run(5000);
    assert_true(n_failed > 0 && port_collect_health(&board->port).failed == n_failed);
}

TEST(a_new_brightness_alone_is_one_command)
{
    struct board *board = rig_chip("aip1637", "keys = all");

    board_show(board, "1");
    rig_run(15);
    board_frames(board);
    board->request.state.brightness = 1;
    board_send(board);
    assert_string_equal(board_frames(board), "89");
}

RUN_RIG_TESTS(T(every_chip_works_on_defaults_at_every_rise_time), T(aip1623_works_on_four_wires),
              T(a_board_that_cannot_answer_works_with_ack_no),

              T(the_pace_follows_the_line_and_the_setting),
              T(a_chip_on_a_low_supply_is_slowed_down_for), T(two_wire_chips_share_a_clock),
              T(a_shared_clock_waits_for_the_stop_on_a_slow_line),
              T(strobe_chips_share_clock_and_data), T(aip1637_needs_few_calls),
              T(no_four_digits_need_more_than_126_calls),
              T(a_write_after_a_scan_costs_28_calls_more), T(a_strobe_chip_needs_two_calls_a_bit),
              T(a_key_read_stops_after_the_last_byte_in_use),
              T(a_panel_without_keys_rests_between_refreshes),
              T(a_chip_that_only_seemed_slow_gets_its_speed_back_each_time),
              T(a_chip_that_is_slow_is_tried_at_full_speed_only_once),
              T(a_new_brightness_alone_is_one_command))
