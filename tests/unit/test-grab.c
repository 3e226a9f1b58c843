// SPDX-License-Identifier: MIT
/* What a grab of the keys does to the actions and the input device. */
#include "clockwork.h"

#define INPUTS                                                                                    \
    "key.a = key0/ks0 KEY_A\naction.a = run a\naction.a.long = run l\naction.a.release = run r\n" \
    "switch.s = sw0 SW_DOCK\naction.s.on = run s\nencoder.e = sw2 sw3 REL_DIAL\n"                 \
    "action.e.up = run e\nrepeat = off\n"

static struct reason why;

static void set_key_at(unsigned ms, bool pressed)
{
    run_to(ms);
    board_set_key(world.board, 0, 0, pressed);
    run_to(ms + 50);
}

static void grab(void)
{
    assert_int_equal(panel_grab(world.panel, ":1.1", "menu", &why), 0);
}

static void turn(unsigned ms)
{
    struct sim_knob *knob = &world.board->device->knobs[0];

    *knob = (struct sim_knob){.pin_a = 2, .pin_b = 3};
    sim_turn(knob, 4, 10 * NSEC_PER_MSEC, rig_sim.virtual_ns);
    run_to(ms);
}

TEST(a_grab_silences_keys_and_encoders_but_not_switches)
{
    start("aip1721", INPUTS);
    run_to(100);
    grab();
    set_key_at(100, true);
    assert_int_equal(panel_state(world.panel)->pressed, 1);
    set_key_at(1000, false);
    turn(1200);
    world.board->model->switches |= 1;
    run_to(1300);
    assert_string_equal(commands(), "s.on");
    assert_string_equal(input_events(), "SW_DOCK 1");

    panel_forget_client(world.panel, ":1.1");
    set_key_at(1300, true);
    set_key_at(1400, false);
    turn(1600);
    assert_string_equal(commands(), "a, a.release, e.up");
    assert_string_equal(input_events(), "KEY_A 1, KEY_A 0, REL_DIAL 1");
}

TEST(a_key_that_is_down_when_a_grab_begins_is_released_once)
{
    start("aip1721", INPUTS);
    set_key_at(100, true);
    grab();
    grab();
    assert_string_equal(input_events(), "KEY_A 1, KEY_A 0");
    assert_string_equal(commands(), "a.release");
    panel_ungrab(world.panel, ":1.1");
    set_key_at(2000, false);
    assert_string_equal(input_events(), "");
    assert_string_equal(commands(), "");
}

TEST(a_key_that_is_down_when_a_grab_ends_stays_silent_until_its_next_press)
{
    start("aip1721", INPUTS);
    grab();
    set_key_at(100, true);
    panel_ungrab(world.panel, ":1.1");
    set_key_at(2000, false);
    assert_string_equal(input_events(), "");
    assert_string_equal(commands(), "");
    set_key_at(2100, true);
    assert_string_equal(input_events(), "KEY_A 1");
}

TEST(one_client_has_the_grab_also_after_a_reload)
{
    start("aip1721", INPUTS);
    grab();
    panel_describe_client(world.panel, ":1.1", "menu[7]");
    reload(INPUTS "brightness = 1");
    panel_ungrab(world.panel, ":1.2");
    assert_int_equal(panel_grab(world.panel, ":1.2", "other", &why), -EBUSY);
    assert_contains(why.text, "already grabbed by menu[7]");
    set_key_at(100, true);
    assert_string_equal(input_events(), "");
    world.changes = 0;
    panel_ungrab(world.panel, ":1.1");
    assert_int_equal(world.changes, CHANGED_GRAB);
    assert_int_equal(panel_grab(world.panel, ":1.2", "other", &why), 0);
}

RUN_CLOCKWORK_TESTS(T(a_grab_silences_keys_and_encoders_but_not_switches),
                    T(a_key_that_is_down_when_a_grab_begins_is_released_once),
                    T(a_key_that_is_down_when_a_grab_ends_stays_silent_until_its_next_press),
                    T(one_client_has_the_grab_also_after_a_reload))
