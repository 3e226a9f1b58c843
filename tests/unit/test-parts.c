// SPDX-License-Identifier: MIT
/* Keys, switches, encoders and indicators on GPIO lines, with and without interrupts. */
#include "clockwork.h"
#include "common/alloc.h"

static struct reason why;

static struct sim_contact *contact(unsigned line)
{
    return sim_contact_at(&rig_sim, &(struct gpio_address){.chip = "gpiochip0", .offset = line});
}

/* Lines from GPIO10 to GPIO19 bounce for 1 ms. */
static void start_with(const char *chip, bool has_interrupts, const char *settings)
{
    start(chip, "");
    for (unsigned line = 10; line < 20; line++) {
        contact(line)->bounce_ns = NSEC_PER_MSEC;
        contact(line)->lacks_interrupts = !has_interrupts;
    }
    reload(settings);
    run_to(100);
}

static void set_at(unsigned ms, unsigned line, bool is_closed)
{
    run_to(ms);
    sim_contact_set(contact(line), is_closed);
}

#define EITHER_WAY(has_interrupts) \
    for (int has_interrupts = 0; has_interrupts < 2; has_interrupts++)

TEST(a_bouncing_key_has_the_events_and_the_actions_of_a_chips_key)
{
    EITHER_WAY (has_interrupts) {
        start_with("aip1640", has_interrupts,
                   "key.a = GPIO10 KEY_A\naction.a = run a\naction.a.long = run b");
        set_at(103, 10, true);
        run_to(125);
        assert_string_equal(input_events(), "KEY_A 1");
        set_at(200, 10, false);
        set_at(300, 10, true);
        set_at(1100, 10, false);
        run_to(1200);
        assert_string_equal(input_events(), "KEY_A 0, KEY_A 1, KEY_A 2, KEY_A 0");
        assert_string_equal(commands(), "a, a.long");
    }
}

TEST(with_interrupts_a_change_takes_one_scan_interval_even_after_a_rest)
{
    start_with("aip1640", true, "key.a = GPIO10 KEY_A\nswitch.s = GPIO11 SW_DOCK\nrepeat = off");
    for (unsigned step = 0; step < 4; step++) {
        static const char *const events[] = {"KEY_A 1", "SW_DOCK 1", "KEY_A 0", "SW_DOCK 0"};

        set_at(10000 * (step + 1), 10 + step % 2, step < 2);
        run_to(10000 * (step + 1) + 9);
        assert_string_equal(input_events(), "");
        run_to(10000 * (step + 1) + 11);
        assert_string_equal(input_events(), events[step]);
    }
}

TEST(glitches_are_no_presses)
{
    EITHER_WAY (has_interrupts) {
        start_with("aip1640", has_interrupts, "key.a = GPIO10 KEY_A\nswitch.s = GPIO11 SW_DOCK");
        for (unsigned ms = 200; ms < 2000; ms += 103) {
            set_at(ms, 10 + ms % 2, true);
            set_at(ms + 5, 10 + ms % 2, false);
        }
        run_to(3000);
        assert_string_equal(input_events(), "");
    }
}

TEST(with_interrupts_nothing_wakes_at_rest_and_without_them_the_scan_slows)
{
    EITHER_WAY (has_interrupts) {
        start_with("aip1640", has_interrupts,
                   "key.a = GPIO10\nswitch.s = GPIO11\nindicator.i = GPIO12 on");
        set_at(100, 10, true);
        set_at(200, 11, true);
        set_at(300, 10, false);
        run_to(5000);
        world.n_part_wakeups = 0;
        run_to(5000 + 100 * 26);
        assert_int_equal(world.n_part_wakeups, has_interrupts ? 0 : 100);
    }
}

static void turn(int detents, unsigned steps, unsigned per_second, unsigned *ms)
{
    world.n_detents[0] = world.n_detents[1] = 0;
    assert_int_equal(sim_contacts_turn(contact(10), contact(11), detents * (int)steps,
                                       NSEC_PER_SEC / per_second / steps),
                     0);
    run_to(*ms += 1000 * (unsigned)abs(detents) / per_second + 51);
    assert_int_equal(world.n_detents[detents > 0], abs(detents));
    assert_int_equal(world.n_detents[detents < 0], 0);
}

TEST(no_detent_of_a_bouncing_knob_is_lost_added_or_reversed)
{
    EITHER_WAY (has_interrupts) {
        for (unsigned steps = 1; steps <= 4; steps *= 2) {
            _cleanup_free_ char *setting = xasprintf("encoder.e = GPIO10 GPIO11 %u", steps);
            unsigned ms = 100, seed = 1;

            start_with("aip1640", has_interrupts, setting);
            for (unsigned i = 0; i < 40; i++) {
                int detents = 1 + (int)(next_random(&seed) % 20);

                turn(next_random(&seed) % 2 ? detents : -detents, steps, has_interrupts ? 100 : 30,
                     &ms);
                run_to(ms += i % 4 ? 0 : 5000);
            }
        }
    }
}

TEST(with_interrupts_a_late_thread_loses_no_detent_and_then_sleeps)
{
    unsigned ms = 100;

    start_with("aip1640", true, "encoder.e = GPIO10 GPIO11");
    world.parts_are_late_us = 15000;
    turn(50, 4, 100, &ms);
    turn(-50, 4, 100, &ms);
    world.n_part_wakeups = 0;
    run_to(ms + 10000);
    assert_int_equal(world.n_part_wakeups, 0);
}

TEST(an_encoder_with_one_interrupt_is_scanned)
{
    unsigned ms = 200;

    start_with("aip1640", true, "");
    contact(11)->lacks_interrupts = true;
    reload("encoder.e = GPIO10 GPIO11");
    run_to(ms);
    turn(-10, 4, 30, &ms);
}

TEST(a_key_that_is_held_at_the_start_runs_no_action_until_its_next_press)
{
    EITHER_WAY (has_interrupts) {
        start_with("aip1640", has_interrupts, "");
        set_at(100, 10, true);
        set_at(100, 11, true);
        run_to(150);
        reload("key.a = GPIO10\naction.a = run a\naction.a.release = run r\nswitch.s = GPIO11\n"
               "action.s.on = run on\naction.s.off = run off");
        set_at(300, 10, false);
        assert_int_equal(panel_state(world.panel)->switches, BIT(4));
        set_at(400, 10, true);
        assert_string_equal(commands(), "");
        set_at(500, 11, false);
        run_to(600);
        assert_string_equal(commands(), "a, s.off");
    }
}

TEST(inputs_use_the_pull_up_unless_they_are_active_high)
{
    start_with("aip1640", true,
               "key.a = GPIO10\nkey.b = GPIO11 Active-High KEY_B\n"
               "encoder.e = GPIO12, GPIO13 active-high 2\nswitch.s = GPIO14 active-low");
    for (unsigned line = 10; line <= 14; line++)
        assert_int_equal(contact(line)->mode, line % 4 == 2 ? GPIO_PULLED_UP : GPIO_PULLED_DOWN);
    assert_int_equal(panel_state(world.panel)->pressed, 0);
    set_at(100, 11, true);
    run_to(200);
    assert_int_equal(contact(11)->single.get(&contact(11)->single), 1);
    assert_string_equal(input_events(), "KEY_B 1");
}

TEST(the_keys_of_the_chip_and_of_the_lines_do_not_disturb_each_other)
{
    start_with("aip1721", true,
               "key.a = key0/ks0 KEY_A\nkey.b = GPIO10 KEY_B\nrepeat = off\n"
               "switch.c = sw0 SW_DOCK\nswitch.d = GPIO11 SW_LID");
    set_at(100, 10, true);
    set_at(150, 11, true);
    run_to(200);
    board_set_key(world.board, 0, 0, true);
    run_to(250);
    world.board->model->switches = 1;
    set_at(300, 10, false);
    set_at(350, 11, false);
    run_to(400);
    assert_string_equal(input_events(), "KEY_B 1, SW_LID 1, KEY_A 1, SW_DOCK 1, KEY_B 0, SW_LID 0");
}

TEST(a_line_that_fails_releases_its_key_without_an_action_and_spares_the_others)
{
    start_with("aip1640", false,
               "key.a = GPIO10 KEY_A\nkey.b = GPIO11 KEY_B\naction.a.release = run r");
    set_at(100, 10, true);
    set_at(150, 11, true);
    run_to(200);
    sim_contact_set_gone(contact(10), true);
    set_at(300, 11, false);
    run_to(400);
    assert_string_equal(input_events(), "KEY_A 1, KEY_B 1, KEY_A 0, KEY_B 0");
    assert_string_equal(commands(), "");
    assert_int_equal(panel_link(world.panel)->parts->items[0].error, -ENODEV);
}

static unsigned levels_at(unsigned ms)
{
    run_to(ms);
    return sim_contact_is_driven(contact(10), true) << 1 | sim_contact_is_driven(contact(11), true);
}

TEST(an_indicator_drives_its_line_also_while_the_display_is_off_but_not_in_a_suspend)
{
    start_with("aip1640", true,
               "indicator.a = GPIO10\nindicator.b = GPIO11 active-low file:/f=1\nidle = text 1234");
    assert_seen(100, "1234");
    assert_int_equal(levels_at(100), 0);
    panel_set_enabled(world.panel, false);
    panel_set_indicator(world.panel, "a", "on", &why);
    assert_int_equal(levels_at(200), 2);
    world.file = "";
    assert_int_equal(levels_at(3000), 3);
    panel_set_asleep(world.panel, true);
    assert_int_equal(levels_at(3100), 1);
    panel_set_asleep(world.panel, false);
    assert_int_equal(levels_at(3200), 3);
    part_close(&panel_link(world.panel)->parts->items[0]);
    assert_int_equal(contact(10)->mode, GPIO_OUTPUT_LOW);
}

TEST(an_indicator_blinks_on_time_while_frames_are_drawn_ahead_or_leds_are_shown)
{
    struct layer leds = {.name = "a", .expires_us = NEVER, .content.kind = CONTENT_LEDS};

    start_with(
        "aip1640", true,
        "indicator.a = GPIO10 blink\nscroll = 70ms\nidle = text 0123456789 0123456789 0123456789");
    for (unsigned ms = 1000; ms < 8000; ms += 500) {
        if (ms == 6000)
            assert_int_equal(panel_show(world.panel, &leds, &why), 0);
        assert_int_equal(levels_at(ms + 10), ms % 1000 ? 0 : 2);
        assert_int_equal(levels_at(ms + 490), ms % 1000 ? 0 : 2);
    }
}

TEST(every_part_up_to_the_limits_works)
{
    _cleanup_free_ char *settings =
        xstrdup("keys = all\nencoder.x = sw0 sw1\nencoder.y = sw2 sw3\ndigits = 1");

    for (unsigned i = 0; i < 16; i++) {
        append_string(&settings, "\n",
                      "key.k%u = GPIO%u\nswitch.s%u = GPIO%u\nindicator.i%u = GPIO%u on", i,
                      100 + i, i, 200 + i, i, 300 + i);
        if (i < 4)
            append_string(&settings, "\n", "encoder.e%u = GPIO%u GPIO%u", i, 400 + i, 410 + i);
    }
    append_string(&settings, "\n",
                  "action.k15 = run k\naction.s15.on = run s\naction.e3.up = run e");
    start("aip1721", settings);
    set_at(100, 115, true);
    set_at(200, 215, true);
    run_to(300);
    sim_contacts_turn(contact(403), contact(413), 4, 5 * NSEC_PER_MSEC);
    run_to(400);
    assert_string_equal(commands(), "k15, s15.on, e3.up");
    assert_true(sim_contact_is_driven(contact(315), true));

    static const char *const extras[][2] = {{"key.z = GPIO9", "at most 16 keys on GPIO lines"},
                                            {"switch.z = GPIO9", "at most 16 switches"},
                                            {"encoder.z = GPIO8 GPIO9", "at most 4 encoders"},
                                            {"indicator.z = GPIO9", "at most 16 indicators"}};
    for (size_t i = 0; i < ELEMENTSOF(extras); i++) {
        _cleanup_free_ char *more = xasprintf("%s\n%s", settings, extras[i][0]);

        assert_contains(error_in("aip1721", more), extras[i][1]);
    }
}

TEST(a_word_of_pin_prefixes_digits_and_separators_is_not_a_line)
{
    static const char *const errors[][3] = {
        {"aip1637", "key.a = k1ks1", "not a pair of pins"},
        {"aip1637", "key.a = K1-KS1", "not a pair of pins"},
        {"aip1637", "key.a = k1/kz1", "has no pin 'kz1'"},
        {"aip1637", "indicator.a = grid1seg8", "not a pair of pins"},
        {"aip1637", "indicator.a = gird1/seg8", "has no pin 'gird1'"},
        {"aip1721", "switch.a = sw9", "has no pin 'sw9'"},
        {"aip1637", "key.a = 17", "a bare number is ambiguous"},
        {"aip1637", "key.a = KEY_POWER", "does not look like a GPIO line"},
        {"aip1637", "key.a = spidev0.0", "does not look like a GPIO line"},
        {"aip1637", "indicator.a = blink", "does not look like a GPIO line"},
        {"aip1637", "indicator.a = GPIO5+GPIO6", "does not look like a GPIO line"},
        {"aip1637", "encoder.a = GPIO5 REL_DIAL", "does not look like a GPIO line"},
        {"aip1637", "encoder.a = GPIO5 active-high GPIO6 active-low", "the same polarity"},
        {"aip1637", "encoder.a = GPIO5 GPIO6 2 active-high", "directly after the line"},
        {"aip1721", "encoder.a = GPIO5 sw1", "needs two GPIO lines"},
        {"aip1637", "encoder.a = GPIO5 active-high", "needs two GPIO lines"},
        {"aip1637", "encoder.a = GPIO5", "needs two GPIO lines"},
        {"aip1637", "key.a = active-high GPIO5", "a GPIO line must come first"},
        {"aip1637", "key.a = GPIO5 active_high", "did you mean 'active-high'"},
        {"aip1637", "key.a = GPIO5 KEY_A KEY_B", "unexpected word 'KEY_B'"},
        {"aip1637", "indicator.a = GPIO5 GPIO6", "the line can be followed by active-low"},
    };

    for (size_t i = 0; i < ELEMENTSOF(errors); i++)
        assert_contains(error_in(errors[i][0], errors[i][1]), errors[i][2]);
    start("aip1637", "ack = no\nkey.a = k1:4\nkey.b = KEYPAD1\nencoder.e = /dev/gpiochip1:5 "
                     "/dev/gpiochip1:6\nswitch.s = SW1");
    assert_int_equal(panel_config(world.panel)->n_parts, 4);
    assert_int_equal(panel_config(world.panel)->parts[3].lines[1].offset, 6);
}

TEST(a_line_cannot_be_used_twice)
{
#define OTHER "\n[panel q]\nchip = aip1640\nclk = GPIO1\n"
    static const char *const errors[][2] = {
        {"key.a = GPIO2", "f:6: key.a: the line GPIO2 is already used by dio of panel 'p'"},
        {"indicator.i = GPIO5\nencoder.e = GPIO6 GPIO5",
         "f:7: encoder.e: the line GPIO5 is already used by indicator.i"},
        {"encoder.e = gpiochip0:6 /dev/gpiochip0:6", "is already used by encoder.e"},
        {"encoder.e = GPIO5 GPIO6" OTHER "dio = GPIO6",
         "dio: the line GPIO6 is already used by encoder.e of panel 'p'"},
        {"key.a = GPIO5" OTHER "dio = GPIO6\nkey.b = GPIO5",
         "key.b: the line GPIO5 is already used by key.a of panel 'p'"},
        {OTHER "dio = GPIO6\nkey.b = GPIO2", "already used by dio of panel 'p'"},
    };

    for (size_t i = 0; i < ELEMENTSOF(errors); i++)
        assert_contains(error_in("aip1640", errors[i][0]), errors[i][1]);
}

RUN_CLOCKWORK_TESTS(
    T(a_bouncing_key_has_the_events_and_the_actions_of_a_chips_key),
    T(with_interrupts_a_change_takes_one_scan_interval_even_after_a_rest),
    T(glitches_are_no_presses),
    T(with_interrupts_nothing_wakes_at_rest_and_without_them_the_scan_slows),
    T(no_detent_of_a_bouncing_knob_is_lost_added_or_reversed),
    T(with_interrupts_a_late_thread_loses_no_detent_and_then_sleeps),
    T(an_encoder_with_one_interrupt_is_scanned),
    T(a_key_that_is_held_at_the_start_runs_no_action_until_its_next_press),
    T(inputs_use_the_pull_up_unless_they_are_active_high),
    T(the_keys_of_the_chip_and_of_the_lines_do_not_disturb_each_other),
    T(a_line_that_fails_releases_its_key_without_an_action_and_spares_the_others),
    T(an_indicator_drives_its_line_also_while_the_display_is_off_but_not_in_a_suspend),
    T(an_indicator_blinks_on_time_while_frames_are_drawn_ahead_or_leds_are_shown),
    T(every_part_up_to_the_limits_works),
    T(a_word_of_pin_prefixes_digits_and_separators_is_not_a_line), T(a_line_cannot_be_used_twice))
