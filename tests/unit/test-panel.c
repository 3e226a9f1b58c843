// SPDX-License-Identifier: MIT
/* A panel as time passes: what moves, what the clock decides, and what its inputs do. */
#include <ifaddrs.h>
#include <linux/if_link.h>

#include "clockwork.h"

static struct reason why;

static void show(struct content content, unsigned ms)
{
    struct layer layer = {.name = "default",
                          .expires_us = ms ? moment_now().boot_us + ms * 1000ULL : NEVER,
                          .content = content};

    layer.content.started_us = moment_now().boot_us;
    assert_int_equal(panel_show(world.panel, &layer, &why), 0);
}

TEST(each_step_of_a_scroll_comes_on_time_until_the_layer_goes)
{
    static const char text[] = "01234567890123456789";

    start("aip1640", "idle = text 7");
    show((struct content){.text = "01234567890123456789"}, 4800);
    for (unsigned step = 1; step <= 13; step++)
        for (unsigned ms = 720; ms < 1000; ms += 260)
            assert_memory_equal(seen_at(ms + 300 * step > 4790 ? 4790 : ms + 300 * step),
                                text + step, 4);
    assert_seen(4850, "7___");
    assert_true(world.n_wakeups < 6);
}

TEST(a_clock_and_a_timer_have_their_text_at_each_second)
{
    start("aip1640", "idle = clock %M%S");
    assert_seen(3500, "0003");
    assert_string_equal(panel_state(world.panel)->text, "0003");
    show((struct content){.kind = CONTENT_TIMER, .timer_us = 60 * USEC_PER_SEC}, 0);
    assert_seen(7000, "00.57");
    assert_string_equal(panel_state(world.panel)->text, "00:57");
    assert_int_equal(panel_add_to_timer(world.panel, "default", "", 60000000, &why), 0);
    assert_seen(8000, "01.56");
    assert_int_equal(panel_pause_timer(world.panel, "defualt", true, &why), -ENOENT);
    assert_contains(why.text, "did you mean 'default'");
    show((struct content){.text = "1"}, 0);
    assert_int_equal(panel_pause_timer(world.panel, "default", true, &why), -ENOENT);
}

TEST(the_text_for_a_stop_stays_although_a_scroll_was_drawn_ahead)
{
    start("aip1640", "on-stop = text 7\nidle = text 0123456789");
    assert_seen(900, "0123");
    assert_seen(1100, "1234");
    panel_apply_on_stop(world.panel);
    assert_seen(2000, "7___");
}

TEST(a_backlight_is_off_in_a_suspend_and_on_for_the_text_of_a_stop)
{
    start("aip1721", "pwm.light = pwm0\non-stop = text 7");
    panel_set_pwm(world.panel, "light", 40, &why);
    panel_set_asleep(world.panel, true);
    run_to(100);
    assert_int_equal(world.board->model->chip.pwm[0], 0);
    panel_apply_on_stop(world.panel);
    run_to(200);
    assert_int_equal(world.board->model->chip.pwm[0], 40);
}

TEST(a_panel_is_blank_in_a_suspend_and_sent_again_after_it)
{
    start("aip1640", "idle = text 12\nrefresh = 1h");
    run_to(100);
    panel_set_asleep(world.panel, true);
    assert_seen(200, "off");
    model_power_cycle(world.board->model);
    panel_set_asleep(world.panel, false);
    assert_seen(300, "12__");
}

TEST(a_clock_is_dashes_until_the_time_is_synchronised)
{
    start("aip1640", "idle = clock %H%M\nunsynced-clock = dashes\nzone = Asia/Tokyo");
    assert_seen(100, "----");
    assert_string_equal(warnings(), "unsynced-clock");
    world.is_synced = true;
    panel_update(world.panel, 0);
    assert_seen(200, "2100");
    assert_string_equal(warnings(), "");
}

TEST(a_new_time_of_day_ends_a_clients_brightness)
{
    start("aip1640", "brightness-at = 07:00 6, 22:00 1");
    panel_set_brightness(world.panel, 3, &why);
    run_to(10000);
    panel_update(world.panel, 0);
    assert_int_equal(panel_state(world.panel)->controls.brightness, 3);
    world.wall_at_start_us += 3600 * USEC_PER_SEC;
    panel_update(world.panel, 0);
    run_to(10100);
    assert_int_equal(world.board->model->chip.level, 6);
}

TEST(toggle_takes_an_indicator_from_what_it_shows)
{
    const enum indicator_state *states;

    start("aip1640", "digits = 1\nindicator.a = grid5/seg1 blink\nindicator.b = grid5/seg2 on\n"
                     "indicator.c = grid5/seg3\n");
    states = panel_state(world.panel)->controls.indicators;
    run_to(750);
    for (unsigned round = 0; round < 2; round++) {
        panel_set_indicator(world.panel, "*", "toggle", &why);
        for (unsigned i = 0; i < 3; i++)
            assert_int_equal(states[i], (i == 2) != round ? INDICATOR_ON : INDICATOR_OFF);
    }
}

static struct rtnl_link_stats eth0_counters;

/* These two replace the C library's functions. */
int getifaddrs(struct ifaddrs **ifap)
{
    static struct ifaddrs eth0 = {.ifa_name = "eth0", .ifa_data = &eth0_counters};

    *ifap = &eth0;
    return 0;
}

void freeifaddrs(struct ifaddrs *ifa)
{
}

TEST(traffic_flickers_for_as_long_as_packets_come)
{
    unsigned n_flashes = 0;

    eth0_counters.rx_packets = 1000;
    start("aip1640", "digits = 1\nindicator.lan = grid5/seg1 traffic:eth*");
    for (unsigned ms = 25, was_lit = false; ms < 6000; ms += 25) {
        eth0_counters.tx_packets += ms > 1500 && ms < 4000;
        run_to(ms);

        bool is_lit = model_is_lit(world.board->model, 0, 5, 1);
        assert_false(is_lit && (ms < 1500 || ms > 4300));
        n_flashes += is_lit && !was_lit;
        was_lit = is_lit;
    }
    assert_in_range(n_flashes, 6, 10);
}

/* Holds the key at K1 and KS1. */
static void hold(unsigned from_ms, unsigned to_ms)
{
    run_to(from_ms);
    board_set_key(world.board, 1, 1, true);
    run_to(to_ms);
}

static const char *release(unsigned ms)
{
    board_set_key(world.board, 1, 1, false);
    run_to(ms + 100);
    return commands();
}

#define KEY "key.a = k1/ks1 KEY_POWER\n"

TEST(the_time_that_a_key_is_held_chooses_its_action)
{
    start("aip1637", KEY "repeat = off\naction.a = run a\naction.a.long = run b\n"
                         "action.a.3s = run c");
    hold(1000, 1500);
    assert_string_equal(commands(), "");
    assert_string_equal(release(1500), "a");
    hold(2000, 4900);
    assert_string_equal(release(4900), "a.long");
    run_to(6000);
    hold(6000, 8990);
    assert_string_equal(commands(), "");
    run_to(9050);
    assert_string_equal(commands(), "a.3s");
    assert_string_equal(release(9050), "");
}

TEST(a_key_repeats_for_its_action_and_for_the_input_device)
{
    start("aip1637", KEY "action.a.repeat = run a");
    hold(1000, 1950);
    assert_string_equal(release(1950), "a.repeat, a.repeat, a.repeat");
    assert_string_equal(input_events(), "KEY_POWER 1, KEY_POWER 2, KEY_POWER 2, KEY_POWER 0");
}

TEST(a_key_whose_lines_are_lost_is_released_and_runs_nothing)
{
    start("aip1637", KEY "action.a.release = run a");
    hold(1000, 1100);
    panel_set_problem(world.panel, &(struct reason){.text = "its GPIO chip is gone"});
    assert_string_equal(input_events(), "KEY_POWER 1, KEY_POWER 0");
    assert_string_equal(commands(), "");
    assert_int_equal(panel_state(world.panel)->pressed, 0);
}

TEST(a_press_that_the_last_scans_found_is_not_lost_with_the_lines)
{
    bool has_results = false;

    start("aip1637", KEY);
    hold(1000, 1000);
    for (unsigned ms = 0; ms < 100; ms++, rig_sim.virtual_ns += NSEC_PER_MSEC)
        port_serve(&panel_link(world.panel)->port, &has_results); /* the main thread is busy */
    panel_set_problem(world.panel, &(struct reason){.text = "its GPIO chip is gone"});
    assert_string_equal(input_events(), "KEY_POWER 1, KEY_POWER 0");
    assert_int_equal(panel_state(world.panel)->pressed, 0);
}

TEST(switches_and_encoders_reach_the_input_device)
{
    start("aip1721", "switch.lid = sw0 SW_LID\nencoder.knob = sw2 sw3 KEY_VOLUMEUP KEY_VOLUMEDOWN");
    for (unsigned i = 0; i < 6; i++) {
        world.board->model->switches = (uint8_t[]){0x1, 0x5, 0xD, 0x9, 0x1, 0x0}[i];
        run_to(100 * (i + 1));
    }
    assert_string_equal(input_events(), "SW_LID 1, KEY_VOLUMEUP 1, KEY_VOLUMEUP 0, SW_LID 0");
    world.refuses_uinput = true;
    reload("switch.lid = sw0 SW_LID\nencoder.knob = sw2 sw3");
    assert_string_equal(warnings(), "uinput");
}

TEST(a_chip_that_is_slow_is_logged)
{
    start("aip1637", KEY);
    world.board->model->min_pulse_ns = 3000;
    run_to(1000);
    assert_contains(logged(), "of its full speed; is its power supply below 5 V?");
}

static void give(const char *text, unsigned ms)
{
    assert_int_equal(panel_set_value(world.panel, "n", text, &why), 0);
    run_to(ms);
}

#define CONDITION \
    "value.n = client\ncondition.c = n = 1\naction.c.on = run a\naction.c.off = run b\n"

TEST(a_runner_that_comes_late_gets_only_the_last_command)
{
    start("aip1640", CONDITION);
    world.has_runner = false;
    give("1", 100);
    give("0", 200);
    give("1", 300);
    assert_string_equal(commands(), "c.on, c.off, c.on");
    world.n_wakeups = 0;
    give("1", 400);
    assert_int_equal(world.n_wakeups, 0);
    world.has_runner = true;
    give("1", 500);
    give("1", 600);
    assert_string_equal(commands(), "c.on");
}

TEST(a_restless_condition_runs_one_command_in_two_seconds_and_has_a_warning_meanwhile)
{
    start("aip1640", CONDITION);
    for (unsigned i = 0; i < 12; i++)
        give(i % 2 ? "0" : "1", i + 1);
    commands();
    assert_string_equal(warnings(), "condition.c");
    run_to(1950);
    assert_string_equal(commands(), "");
    run_to(2050);
    assert_string_equal(commands(), "c.on");
    run_to(4050);
    assert_string_equal(commands(), "c.off");
    assert_string_equal(warnings(), "");
}

TEST(a_key_that_is_down_at_the_start_or_after_a_fault_runs_nothing_until_it_is_pressed_again)
{
    start("aip1637", KEY "action.a = run a\naction.a.release = run b");
    board_set_key(world.board, 1, 1, true);
    run_to(500);
    assert_string_equal(release(500), "");
    hold(1000, 1100);
    assert_string_equal(commands(), "a");
    world.board->model->unplugged = true;
    run_to(1200);
    world.board->model->unplugged = false;
    run_to(3000);
    assert_int_equal(panel_state(world.panel)->pressed, 1);
    assert_string_equal(release(3000), "");
    hold(4000, 4100);
    assert_string_equal(release(4100), "a, a.release");
}

TEST(an_answer_that_no_such_chip_gives_is_a_failure_and_no_key)
{
    start("aip1623", "keys = all");
    for (unsigned ms = 1; ms < 200; ms++) {
        world.board->model->flip_out = 7; /* bits 6 and 7 of a key byte are always 0 */
        world.board->model->keys[1] = BIT(1);
        run_to(ms);
    }
    assert_true(port_collect_health(&panel_link(world.panel)->port).failed > 0);
    assert_int_equal(panel_state(world.panel)->pressed, 0);
}

TEST(a_timer_that_has_had_hours_keeps_its_seconds_in_their_place)
{
    for (unsigned by_addition = 0; by_addition < 2; by_addition++) {
        start("aip1640", "digits = 6");
        show((struct content){.kind = CONTENT_TIMER,
                              .timer_us = (by_addition ? 1 : 3601) * USEC_PER_SEC},
             0);
        if (by_addition)
            panel_add_to_timer(world.panel, "default", "", 3600 * USEC_PER_SEC, &why);
        assert_seen(500, "1.00.01_");
        assert_seen(2500, "_59.59_");
    }
}

TEST(a_blink_that_is_drawn_ahead_stays_in_phase_and_ends_with_its_layer)
{
    start("aip1640", "idle = text 7");
    show((struct content){.text = "1", .blink = true}, 2700);
    for (unsigned half = 0; half < 5; half++)
        assert_seen(500 * half + 100, half % 2 ? "____" : "1___");
    assert_seen(2750, "7___");
}

TEST(a_bar_has_its_share_as_its_text_and_an_unknown_name_brings_the_known_ones)
{
    start("aip1721", "pwm.light = pwm0\npwm.fan = pwm1");
    show((struct content){.kind = CONTENT_BAR, .number.value = 40}, 0);
    assert_string_equal(panel_state(world.panel)->controls.layers.top->content.text, "40%");
    assert_int_equal(panel_set_pwm(world.panel, "heater", 1, &why), -ENOENT);
    assert_contains(why.text, "light, fan");
}

RUN_CLOCKWORK_TESTS(
    T(each_step_of_a_scroll_comes_on_time_until_the_layer_goes),
    T(a_clock_and_a_timer_have_their_text_at_each_second),
    T(the_text_for_a_stop_stays_although_a_scroll_was_drawn_ahead),
    T(a_backlight_is_off_in_a_suspend_and_on_for_the_text_of_a_stop),
    T(a_panel_is_blank_in_a_suspend_and_sent_again_after_it),
    T(a_clock_is_dashes_until_the_time_is_synchronised),
    T(a_new_time_of_day_ends_a_clients_brightness), T(toggle_takes_an_indicator_from_what_it_shows),
    T(traffic_flickers_for_as_long_as_packets_come),
    T(the_time_that_a_key_is_held_chooses_its_action),
    T(a_key_repeats_for_its_action_and_for_the_input_device),
    T(a_key_whose_lines_are_lost_is_released_and_runs_nothing),
    T(a_press_that_the_last_scans_found_is_not_lost_with_the_lines),
    T(switches_and_encoders_reach_the_input_device), T(a_chip_that_is_slow_is_logged),
    T(a_runner_that_comes_late_gets_only_the_last_command),
    T(a_restless_condition_runs_one_command_in_two_seconds_and_has_a_warning_meanwhile),
    T(a_key_that_is_down_at_the_start_or_after_a_fault_runs_nothing_until_it_is_pressed_again),
    T(an_answer_that_no_such_chip_gives_is_a_failure_and_no_key),
    T(a_timer_that_has_had_hours_keeps_its_seconds_in_their_place),
    T(a_blink_that_is_drawn_ahead_stays_in_phase_and_ends_with_its_layer),
    T(a_bar_has_its_share_as_its_text_and_an_unknown_name_brings_the_known_ones))
