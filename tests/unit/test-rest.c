// SPDX-License-Identifier: MIT
/* An idle panel makes few calls, but misses no input. */
#include "common/time.h"
#include "rig.h"

#define UNTIL_REST_MS 5000
#define LED_AND_KEY "key.a = k3/ks1\nkey.b = k3/ks8"

static unsigned calls_a_second_at_rest(struct board *board)
{
    rig_sim.split_requests = true;
    board_send(board);
    rig_run(UNTIL_REST_MS);

    uint64_t before = board->device->n_calls;
    rig_run(10000);
    assert_no_rule_broken(board);
    return (board->device->n_calls - before) / 10;
}

/* The wire thread makes one more call for each of its sleeps, which are under 40 a second. */
TEST(a_rest_costs_few_calls)
{
    assert_in_range(calls_a_second_at_rest(rig_chip("aip1637", "keys = all")), 1, 2300 - 40);
    assert_in_range(calls_a_second_at_rest(rig_chip("tm1638", "digits = 8\n" LED_AND_KEY)), 1,
                    4000 - 40);
}

TEST(a_scan_that_the_user_has_set_stays_fixed)
{
    assert_in_range(calls_a_second_at_rest(rig_chip("aip1637", "keys = all\nscan = 10ms")), 5400,
                    5700);
}

/* Without a rest it is read every 2 ms: a command and a byte, a look at each bit, and STB. */
TEST(a_resting_encoder_costs_half)
{
    struct board *board = rig_chip("aip1721", "encoder.a = sw2 sw3");

    board->model->switches = 0xC;
    assert_in_range(calls_a_second_at_rest(board), 1, 500 * (32 + 8 + 3 + 4) / 2);
}

static struct board *press_after_a_rest(const char *chip, unsigned phase_us, unsigned for_ms)
{
    struct board *board = rig_bare(chip_find(chip));

    rig_run(UNTIL_REST_MS + phase_us / 1000);
    rig_sim.virtual_ns = MIN(rig_sim.virtual_ns + phase_us % 1000 * NSEC_PER_USEC, board->due_ns);
    board_set_key(board, 1, 2, true);
    rig_run(for_ms);
    board_set_key(board, 1, 2, false);
    return board;
}

TEST(the_first_press_is_seen_within_40_ms_at_any_phase)
{
    static const char *const names[] = {"aip1637", "tm1638", "aip1721", "tm1650"};

    for (size_t i = 0; i < ELEMENTSOF(names); i++)
        for (unsigned phase_us = 0; phase_us < 30000; phase_us += 700)
            assert_int_equal(press_after_a_rest(names[i], phase_us, 40)->n_key_changes, 1);
}

TEST(a_glitch_during_a_rest_is_no_key)
{
    for (unsigned phase_us = 0; phase_us < 30000; phase_us += 700) {
        struct board *board = press_after_a_rest("aip1637", phase_us, 9);

        rig_run(100);
        assert_int_equal(board->n_key_changes, 0);
    }
}

TEST(a_held_key_and_the_next_press_get_the_full_rate)
{
    struct board *board = press_after_a_rest("aip1637", 0, 9000);

    rig_run(21);
    assert_int_equal(board->n_key_changes, 2);
    rig_run(3000);
    board_set_key(board, 1, 2, true);
    rig_run(21);
    assert_int_equal(board->n_key_changes, 3);
}

TEST(no_detent_is_lost_after_a_rest)
{
    for (int phase_ms = 0; phase_ms < 12; phase_ms++) {
        struct board *board = rig_chip("aip1721", "encoder.a = sw2 sw3");
        struct sim_knob *knob = &board->device->knobs[0];
        int detents = phase_ms % 2 ? 3 : -3;

        board_send(board);
        rig_run(UNTIL_REST_MS + phase_ms);
        *knob = (struct sim_knob){.pin_a = 2, .pin_b = 3};
        sim_turn(knob, 4 * detents, NSEC_PER_SEC / 30 / 4, rig_sim.virtual_ns);
        rig_run(200);
        assert_int_equal(board->detents, detents);
    }
}

RUN_RIG_TESTS(T(a_rest_costs_few_calls), T(a_scan_that_the_user_has_set_stays_fixed),
              T(a_resting_encoder_costs_half), T(the_first_press_is_seen_within_40_ms_at_any_phase),
              T(a_glitch_during_a_rest_is_no_key),
              T(a_held_key_and_the_next_press_get_the_full_rate), T(no_detent_is_lost_after_a_rest))
