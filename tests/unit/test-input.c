// SPDX-License-Identifier: MIT
/* Debouncing, chords, switches and encoders on the models; long presses and repeats by the clock.
 */
#include "common/time.h"
#include "input/input.h"
#include "rig.h"

TEST(a_press_seen_by_one_scan_is_no_event)
{
    struct board *board = rig_bare(chip_find("aip1637"));

    rig_run(5);
    board_set_key(board, 1, 1, true);
    rig_run(10);
    board_set_key(board, 1, 1, false);
    rig_run(50);
    assert_int_equal(board->n_key_changes, 0);
}

TEST(keys_without_a_name_are_not_reported)
{
    struct board *board = rig_chip("aip1637", "key.a = k1/ks1");

    board_send(board);
    board_set_key(board, 2, 5, true);
    rig_run(50);
    assert_int_equal(board->n_key_changes, 0);
}

static unsigned chord_size(const char *chip, unsigned key_a, unsigned scan_a, unsigned key_b,
                           unsigned scan_b)
{
    struct board *board = rig_bare(chip_find(chip));

    board_set_key(board, key_a, scan_a, true);
    board_set_key(board, key_b, scan_b, true);
    rig_run(30);
    return count_bits(board->keys);
}

TEST(chords_work_where_the_chip_can_tell_them)
{
    assert_int_equal(chord_size("aip1623", 1, 1, 3, 10), 2);
    assert_int_equal(chord_size("aip1721", 0, 2, 3, 2), 2);
    assert_int_equal(chord_size("aip1721", 0, 2, 3, 4), 0);
    assert_int_equal(chord_size("tm1650", 1, 3, 2, 3), 2);
    assert_int_equal(chord_size("aip1637", 1, 1, 2, 2), 1);
}

TEST(each_switch_is_read)
{
    struct board *board =
        rig_chip("aip1721", "switch.a = sw0\nswitch.b = sw1\nswitch.c = sw2\nswitch.d = sw3");

    board_send(board);
    for (unsigned pins = 0; pins < 16; pins++) {
        board->model->switches = pins;
        rig_run(30);
        assert_int_equal(board->switches, pins);
    }
    assert_no_rule_broken(board);
}

TEST(where_the_switches_stand_is_known_after_one_scan)
{
    struct board *board = rig_chip("aip1721", "switch.a = sw0\nswitch.c = sw2");

    board->model->switches = 4;
    board_send(board);
    rig_run(5);
    assert_int_equal(board->switches, 4);
}

/* A whole new frame goes out every 7 ms while the knob turns. */
static int turn_while_writing(int steps, int detents, unsigned rise_us)
{
    struct board *board =
        rig_chip("aip1721", "digits = 10\nkeys = all\nencoder.a = sw2 sw3 %d\nsim-rise = %uus",
                 steps, rise_us);
    struct sim_knob *knob = &board->device->knobs[0];

    board_send(board);
    *knob = (struct sim_knob){.pin_a = 2, .pin_b = 3};
    sim_turn(knob, detents * steps, NSEC_PER_SEC / 30 / steps, rig_sim.virtual_ns);
    for (unsigned frame = 0; knob->steps_left != 0; frame++) {
        struct led_set leds = board_pattern(board, frame);

        board_show_leds(board, &leds);
        rig_run(7);
    }
    rig_run(10);
    assert_no_rule_broken(board);
    return board->detents;
}

TEST(no_detent_is_lost_at_30_a_second)
{
    for (int steps = 1; steps <= 4; steps *= 2) {
        assert_int_equal(turn_while_writing(steps, 30, 0), 30);
        assert_int_equal(turn_while_writing(steps, -300, 12), -300);
    }
}

TEST(a_loss_of_power_moves_no_input)
{
    for (unsigned switches = 0; switches <= 0xD; switches += 0xD) {
        struct board *board =
            rig_chip("aip1721", "switch.a = sw0\nencoder.b = sw2 sw3 2\nkeys = all");

        board->model->switches = switches;
        board_set_key(board, 1, 1, true);
        board_send(board);
        rig_run(50);
        model_power_cycle(board->model);
        for (unsigned ms = 0; ms < 6000; ms += 10) {
            rig_run(10);
            assert_int_equal(board->switches, switches & 1);
        }
        assert_int_equal(board->detents, 0);
        assert_int_equal(board->n_key_changes, 1);
        assert_no_rule_broken(board);
    }
}

TEST(a_bouncing_contact_is_no_turn)
{
    struct board *board = rig_chip("aip1721", "encoder.a = sw2 sw3");

    board_send(board);
    for (unsigned i = 0; i < 40; i++) {
        board->model->switches ^= BIT(2);
        rig_run(3);
    }
    assert_int_equal(board->detents, 0);
}

static char events[512];

static void record(void *userdata, unsigned key, enum key_action action, uint64_t usec)
{
    snprintf(events + strlen(events), sizeof(events) - strlen(events), "%u %s %u; ", key,
             key_action_names[action], (unsigned)(usec / 1000));
}

/* Holds key 2 from 100 ms to `until_ms`, with a tick whenever the tracker asks for one. */
static const char *hold(unsigned long_press_ms, unsigned repeat_ms, unsigned until_ms)
{
    struct key_tracker tracker = {.long_press_us = long_press_ms * USEC_PER_MSEC,
                                  .repeat_us = repeat_ms * USEC_PER_MSEC,
                                  .emit = record};

    *events = '\0';
    key_tracker_update(&tracker, BIT(2), 100000);
    for (uint64_t now = 100000; now < until_ms * USEC_PER_MSEC;)
        now = key_tracker_tick(&tracker, now);
    key_tracker_update(&tracker, 0, until_ms * USEC_PER_MSEC);
    assert_true(key_tracker_tick(&tracker, 9000000) == NEVER);
    return events;
}

TEST(a_held_key_goes_long_and_then_repeats)
{
    assert_string_equal(hold(600, 150, 699), "2 press 100; 2 release 699; ");
    assert_string_equal(hold(600, 150, 1100),
                        "2 press 100; 2 long 700; 2 repeat 850; 2 repeat 1000; 2 release 1100; ");
    assert_string_equal(hold(600, 0, 2000), "2 press 100; 2 long 700; 2 release 2000; ");
    assert_string_equal(hold(0, 200, 950),
                        "2 press 100; 2 repeat 700; 2 repeat 900; 2 release 950; ");
    assert_string_equal(hold(0, 0, 5000), "2 press 100; 2 release 5000; ");
}

TEST(a_key_that_replaces_another_releases_it_first)
{
    struct key_tracker tracker = {.emit = record};

    *events = '\0';
    key_tracker_update(&tracker, BIT(5), 1000);
    key_tracker_update(&tracker, BIT(1), 2000);
    assert_string_equal(events, "5 press 1; 5 release 2; 1 press 2; ");
}

TEST(a_late_look_at_the_keys_loses_no_long_press_and_the_next_press_has_its_own)
{
    struct key_tracker tracker = {.long_press_us = 600000, .repeat_us = 150000, .emit = record};

    *events = '\0';
    for (uint64_t i = 0; i < 4; i++)
        key_tracker_update(&tracker, i % 2 ? 0 : BIT(2), 700000 * i);
    assert_string_equal(events, "2 press 0; 2 long 600; 2 release 700; "
                                "2 press 1400; 2 long 2000; 2 release 2100; ");
}

RUN_RIG_TESTS(T(a_press_seen_by_one_scan_is_no_event), T(keys_without_a_name_are_not_reported),
              T(chords_work_where_the_chip_can_tell_them), T(each_switch_is_read),
              T(where_the_switches_stand_is_known_after_one_scan),
              T(no_detent_is_lost_at_30_a_second), T(a_loss_of_power_moves_no_input),
              T(a_bouncing_contact_is_no_turn), T(a_held_key_goes_long_and_then_repeats),
              T(a_key_that_replaces_another_releases_it_first),
              T(a_late_look_at_the_keys_loses_no_long_press_and_the_next_press_has_its_own))
