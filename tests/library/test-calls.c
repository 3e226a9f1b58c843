// SPDX-License-Identifier: MIT
/* Each function of the library that makes a call, and each error. */
#include <math.h>

#include "stage.h"

static struct ledpanel_info *info;

static const struct ledpanel_info *look(const char *name)
{
    ledpanel_info_free(TAKE_PTR(info));
    assert_ok(ledpanel_get_info_of(panel, name, &info));
    return info;
}

static const char *shown(void)
{
    look(NULL);
    return as_hex(info->shown_segments.masks, (unsigned)info->shown_segments.count);
}

static void use_panel(const char *name)
{
    ledpanel_free(panel);
    panel = ledpanel_new(LEDPANEL_BUS_USER, name);
}

TEST(each_kind_of_content_reaches_the_chip)
{
    assert_ok(ledpanel_show_text(panel, "12.3", NULL));
    assert_string_equal(shown(), "06 DB 4F 00");
    assert_ok(ledpanel_show_number(panel, -7, NULL));
    assert_string_equal(shown(), "00 00 40 07");
    assert_ok(ledpanel_show_clock(panel, "%C", NULL));
    assert_string_equal(shown(), "5B 3F 00 00");
    assert_ok(ledpanel_show_clock(panel, NULL, NULL));
    assert_string_equal(look(NULL)->layers[0].text, "%H:%M");
    assert_ok(ledpanel_show_timer(panel, UINT64_C(36030) * 1000, NULL));
    assert_string_equal(look(NULL)->text, "10h");
    assert_ok(ledpanel_show_segments(panel, (uint32_t[]){1, 2, 4}, 3, NULL));
    assert_string_equal(shown(), "01 02 04 00");
    assert_ok(ledpanel_show_leds(panel, (const char *[]){"grid1/seg2", "grid4/seg8"}, 2, NULL));
    assert_string_equal(shown(), "02 00 00 80");
    assert_ok(ledpanel_clear(panel, NULL));
    assert_string_equal(shown(), "00 00 00 00");
}

TEST(bars_frames_and_units_reach_the_chip)
{
    const struct ledpanel_masks frames[] = {{(uint32_t[]){8, 4}, 2}, {(uint32_t[]){1}, 1}};
    struct ledpanel_options *slow = ledpanel_options_new(), *scaled = ledpanel_options_new();

    assert_ok(ledpanel_show_bar(panel, 40, NULL));
    assert_string_equal(shown(), "36 30 00 00");
    assert_fails(panel, ledpanel_show_bar(panel, 101, NULL), ERANGE, "between 0% and 100%");
    assert_ok(ledpanel_options_set_number(slow, "frame-ms", 3600000));
    assert_ok(ledpanel_show_frames(panel, frames, 2, slow));
    assert_string_equal(shown(), "08 04 00 00");
    assert_fails(panel, ledpanel_show_frames(panel, frames, 0, NULL), EINVAL, "no frame");
    assert_ok(ledpanel_show_spinner(panel, slow));
    assert_string_equal(shown(), "01 00 00 00");
    assert_ok(ledpanel_options_set_double(scaled, "scale", 0.001));
    assert_ok(ledpanel_options_set_string(scaled, "unit", "°"));
    assert_ok(ledpanel_show_number(panel, 23456, scaled));
    assert_string_equal(shown(), "5B CF 6D 63");
    ledpanel_options_free(slow);
    ledpanel_options_free(scaled);
}

TEST(timers_and_settings_change_by_steps)
{
    assert_fails(panel, ledpanel_pause_timer(panel, NULL), ENOENT, "no timer");
    assert_ok(ledpanel_add_to_timer(panel, 600000, NULL));
    assert_ok(ledpanel_pause_timer(panel, NULL));
    assert_int_equal(look(NULL)->n_timers, 1);
    assert_true(info->timers[0].paused);

    uint64_t before = info->timers[0].milliseconds;
    assert_ok(ledpanel_add_to_timer(panel, -1000, NULL));
    assert_int_equal(look(NULL)->timers[0].milliseconds, before - 1000);
    assert_ok(ledpanel_resume_timer(panel, "default"));
    assert_false(look(NULL)->timers[0].paused);

    assert_ok(ledpanel_step_brightness(panel, 100));
    assert_ok(ledpanel_step_brightness(panel, -2));
    assert_ok(ledpanel_toggle(panel));
    assert_int_equal(look(NULL)->brightness, 5);
    assert_false(info->enabled);
}

TEST(options_of_each_type_arrive_and_the_last_value_counts)
{
    struct ledpanel_options *options = ledpanel_options_new();

    assert_ok(ledpanel_options_set_string(options, "layer", "first"));
    assert_ok(ledpanel_options_set_number(options, "priority", -3));
    assert_ok(ledpanel_options_set_flag(options, "bound", true));
    assert_ok(ledpanel_options_set_number(options, "timeout-ms", 3600000));
    assert_ok(ledpanel_options_set_string(options, "layer", "mine"));
    assert_ok(ledpanel_options_set_string(options, "id", "x1"));
    assert_ok(ledpanel_show_text(panel, "1", options));
    ledpanel_options_free(options);

    assert_int_equal(look(NULL)->n_layers, 1);
    assert_string_equal(info->layers[0].name, "mine");
    assert_string_equal(info->layers[0].kind, "text");
    assert_int_equal(info->layers[0].priority, -3);
    assert_true(info->layers[0].bound);
    assert_in_range(info->layers[0].left_ms, 3000000, 3600000);
    assert_int_equal(ledpanel_get_layer_state(panel, "x1"), LEDPANEL_LAYER_PRESENT);
    assert_ok(ledpanel_clear(panel, "*"));
    assert_int_equal(ledpanel_get_layer_state(panel, "x1"), 0);
}

TEST(settings_arrive_and_come_back_in_a_snapshot_that_survives_its_handle)
{
    use_panel("oven");
    assert_ok(ledpanel_set_brightness(panel, 2));
    assert_ok(ledpanel_set_enabled(panel, false));
    assert_ok(ledpanel_set_indicator(panel, "fan", "on"));
    assert_ok(ledpanel_set_pwm(panel, "lamp", 40));
    ledpanel_info_free(TAKE_PTR(info));
    assert_ok(ledpanel_get_info(panel, &info));
    use_panel(NULL);

    assert_string_equal(info->name, "oven");
    assert_string_equal(info->chip, "aip1721");
    assert_string_equal(info->kind, "7-segment");
    assert_string_equal(info->state, "online");
    assert_true(info->simulated && !info->enabled);
    assert_true(info->digits == 4 && info->brightness == 2 && info->max_brightness == 7);
    assert_string_equal(as_hex(info->wired.masks, (unsigned)info->wired.count), "FF FF FF FF");
    assert_string_equal(info->indicators.items[0].text, "on");
    assert_string_equal(info->lit.items[0].name, "fan");
    assert_int_equal(info->pwms.items[0].number, 40);
    assert_string_equal(info->switches.items[0].name, "door");
    assert_string_equal(info->encoders.items[0].name, "knob");
    assert_int_equal(info->violations.count, 0);
}

TEST(the_names_of_a_list_last_through_other_calls)
{
    const char *const *names;

    use_panel("back");
    assert_int_equal(ledpanel_list(panel, &names), 2);
    assert_fails(panel, ledpanel_clear(panel, NULL), ENODEV, "the panels are: front, oven");
    stop_daemon(SIGTERM);
    assert_int_equal(ledpanel_list(panel, &names), -ECONNREFUSED);
    assert_string_equal(names[0], "front");
    assert_string_equal(names[1], "oven");
}

TEST(a_reload_applies_or_says_what_is_wrong)
{
    const char *const *names;

    write_config(front_section, "nonsense\n");
    assert_fails(panel, ledpanel_reload(panel), EBADMSG, "conf:8: expected 'name = value'");
    write_config("", "");
    assert_ok(ledpanel_reload(panel));
    assert_int_equal(ledpanel_list(panel, &names), 0);
    assert_fails(panel, ledpanel_show_text(panel, "1", NULL), ENODEV, "no panel is configured");
}

TEST(pages_are_listed_turned_and_called_up)
{
    assert_fails(panel, ledpanel_next_page(panel), ENOENT, "no rotating pages");
    write_config(front_section, "page.one = 1h text 1\npage.two = 1h text 2\n");
    assert_ok(ledpanel_reload(panel));
    assert_int_equal(look(NULL)->pages.count, 2);
    assert_string_equal(info->page, "one");
    assert_ok(ledpanel_next_page(panel));
    assert_string_equal(shown(), "5B 00 00 00");
    assert_string_equal(info->page, "two");
    assert_ok(ledpanel_show_page(panel, "one", NULL));
    assert_string_equal(shown(), "06 00 00 00");
    assert_fails(panel, ledpanel_show_page(panel, "tow", NULL), ENOENT, "'two'");
}

TEST(a_tried_section_runs_until_it_is_ended)
{
    const char *const *names;

    assert_fails(panel, ledpanel_try_section(panel, "[panel new]\nchip = none\n"), EBADMSG, "none");
    assert_int_equal(ledpanel_list(panel, &names), 2);
    assert_ok(ledpanel_try_section(panel, "[panel new]\nchip = tm1637\nclk = x:1\ndio = x:2\n"));
    assert_string_equal(look("new")->state, "online");
    assert_ok(ledpanel_try_section(panel, ""));
    assert_int_equal(ledpanel_list(panel, &names), 2);
}

TEST(each_refusal_has_its_number_and_its_words)
{
    char long_text[1026] = "";

    memset(long_text, '1', sizeof(long_text) - 1);
    assert_string_equal(ledpanel_error(panel), "");
    assert_fails(panel, ledpanel_show_text(panel, "\xff", NULL), EINVAL, "not UTF-8");
    assert_fails(panel, ledpanel_clear(panel, "a b"), EINVAL, "invalid layer name");
    assert_fails(panel, ledpanel_set_brightness(panel, 8), ERANGE, "use 0 to 7");
    assert_fails(panel, ledpanel_show_number(panel, 1e5, NULL), EMSGSIZE, "shows dashes");
    assert_fails(panel, ledpanel_set_pwm(panel, "lamp", 1), ENOENT, "no PWM output 'lamp'");
    assert_fails(panel, ledpanel_show_text(panel, long_text, NULL), E2BIG, "limit is 1024");
    assert_ok(ledpanel_sim_inject(panel, "unplug", 0));
    assert_fails(panel, ledpanel_show_text(panel, "1", NULL), EHOSTDOWN, "The change is kept");
    assert_string_equal(look(NULL)->state, "offline");

    write_config(front_section, "digits = none\n");
    assert_ok(ledpanel_reload(panel));
    assert_fails(panel, ledpanel_show_text(panel, "1", NULL), EOPNOTSUPP, "has no digits");
}

TEST(a_name_that_no_panel_can_have_is_not_the_default)
{
    use_panel("_default");
    assert_fails(panel, ledpanel_clear(panel, NULL), ENODEV, "there is no panel '_default'");
    use_panel("");
    assert_ok(ledpanel_clear(panel, NULL));
}

TEST(a_missing_daemon_a_missing_bus_and_a_refusal_say_what_to_do)
{
    stop_daemon(SIGTERM);
    assert_fails(panel, ledpanel_clear(panel, NULL), ECONNREFUSED, "ledpaneld --user");
    stop_bus();
    assert_fails(panel, ledpanel_clear(panel, NULL), ECONNREFUSED, "cannot connect");
    start_bus();
    start_daemon();
    deny_access();
    assert_fails(panel, ledpanel_clear(panel, NULL), EACCES, "usermod -aG ledpanel");
}

TEST(null_is_accepted_where_the_header_says_so)
{
    ledpanel_free(NULL);
    ledpanel_info_free(NULL);
    ledpanel_options_free(NULL);
    assert_string_equal(ledpanel_error(NULL), "out of memory");
    assert_int_equal(ledpanel_options_set_flag(NULL, "blink", true), -ENOMEM);
}

static int free_info(void **state)
{
    ledpanel_info_free(info);
    return 0;
}

TEST(a_notification_is_queued)
{
    struct ledpanel_options *options = ledpanel_options_new();

    ledpanel_options_set_number(options, "timeout-ms", 3600000);
    assert_ok(ledpanel_notify(panel, "1", options));
    assert_ok(ledpanel_notify(panel, "2", NULL));
    ledpanel_options_free(options);
    assert_string_equal(shown(), "06 00 00 00");
    assert_int_equal(info->n_layers, 2);
}

TEST(a_grab_that_was_refused_or_ended_is_not_requested_again)
{
    struct ledpanel *other = ledpanel_new(LEDPANEL_BUS_USER, NULL);

    assert_ok(ledpanel_subscribe(panel, LEDPANEL_WANT_GRAB | LEDPANEL_WANT_CHANGES));
    assert_fails(other, ledpanel_subscribe(other, LEDPANEL_WANT_GRAB | LEDPANEL_WANT_CHANGES),
                 EBUSY, "already grabbed");
    assert_ok(ledpanel_ungrab(panel));
    assert_ok(ledpanel_reload(panel));
    /* Each call lets the replies to the handle's own questions arrive. */
    for (unsigned i = 0; i < 8; i++) {
        struct ledpanel *handle = i % 2 ? panel : other;
        const struct ledpanel_event *event;

        assert_ok(ledpanel_clear(handle, NULL));
        while (ledpanel_next_event(handle, &event, 0) > 0)
            ;
    }
    assert_string_equal(look(NULL)->grabbed_by, "");
    ledpanel_free(other);
}

TEST(an_indicator_and_a_brightness_limit_can_be_bound)
{
    use_panel("oven");
    assert_int_equal(look("oven")->brightness_limit, 7);
    assert_ok(ledpanel_bind_indicator(panel, "fan", "on"));
    assert_ok(ledpanel_limit_brightness(panel, 1));
    assert_int_equal(ledpanel_limit_brightness(panel, 8), -ERANGE);
    assert_int_equal(look("oven")->brightness_limit, 1);
    assert_string_equal(info->lit.items[0].name, "fan");
}

TEST(client_values_are_described_and_take_the_displayed_number)
{
    uint64_t started_us = look(NULL)->start_usec;

    assert_ok(ledpanel_reload(panel));
    assert_int_equal(look(NULL)->start_usec, started_us);
    write_config(front_section, "value.t = client scale 3 offset 1 range 0 10.25\n"
                                "value.word = client field 3\nvalue.up = uptime\n"
                                "value.n = client field 2 decimals 1\n"
                                "value.s = client start 2.5 range 0 9\n");
    assert_ok(ledpanel_reload(panel));
    assert_true(look(NULL)->start_usec > started_us);
    assert_int_equal(info->n_client_values, 4);

    const struct ledpanel_client_value *values = info->client_values;
    assert_string_equal(values[0].name, "t");
    assert_true(values[0].low == 0 && values[0].high == 10.25 && values[0].decimals == 2);
    assert_true(values[1].low == -INFINITY && values[1].high == INFINITY);
    assert_true(values[1].decimals == -1 && values[2].decimals == 1 && values[3].decimals == 1);

    assert_ok(ledpanel_set_scaled_value(panel, "t", "2,5"));
    assert_fails(panel, ledpanel_set_scaled_value(panel, "t", "11"), ERANGE, "outside the range");
    assert_fails(panel, ledpanel_set_scaled_value(panel, "t", "x"), EINVAL, "not a number");
    assert_fails(panel, ledpanel_set_scaled_value(panel, "n", "1e300"), ERANGE, "too large");
    assert_fails(panel, ledpanel_set_scaled_value(panel, "up", "1"), ENOENT, "no value 'up'");
    assert_ok(ledpanel_set_scaled_value(panel, "word", "a"));
    assert_ok(ledpanel_set_scaled_value(panel, "n", "7"));
    assert_ok(ledpanel_set_scaled_value(panel, "s", "3.0"));
    for (unsigned i = 0; i < 4; i++)
        assert_string_equal(look(NULL)->values.items[i].text,
                            ((const char *[]){"2.5", "a", "7.0", "3.0"})[i]);
}

TEST(regions_are_described_and_turn_their_own_pages)
{
    write_config(front_section, "region.right = 3-4\npage.one = in right 1h text 1\n"
                                "page.two = in right 1h text 2\n");
    assert_ok(ledpanel_reload(panel));
    assert_int_equal(look(NULL)->n_regions, 1);
    assert_string_equal(info->regions[0].name, "right");
    assert_true(info->regions[0].left == 2 && info->regions[0].digits == 2);
    assert_ok(ledpanel_next_page_in(panel, "right"));
    assert_string_equal(shown(), "00 00 5B 00");
    assert_fails(panel, ledpanel_next_page_in(panel, "left"), ENOENT, "no region 'left'");
}

RUN_TESTS_THEN(free_info, STAGED(a_notification_is_queued),
               STAGED(an_indicator_and_a_brightness_limit_can_be_bound),
               STAGED(client_values_are_described_and_take_the_displayed_number),
               STAGED(regions_are_described_and_turn_their_own_pages),
               STAGED(a_grab_that_was_refused_or_ended_is_not_requested_again),
               STAGED(each_kind_of_content_reaches_the_chip),
               STAGED(bars_frames_and_units_reach_the_chip),
               STAGED(timers_and_settings_change_by_steps),
               STAGED(options_of_each_type_arrive_and_the_last_value_counts),
               STAGED(settings_arrive_and_come_back_in_a_snapshot_that_survives_its_handle),
               STAGED(the_names_of_a_list_last_through_other_calls),
               STAGED(a_reload_applies_or_says_what_is_wrong),
               STAGED(pages_are_listed_turned_and_called_up),
               STAGED(a_tried_section_runs_until_it_is_ended),
               STAGED(each_refusal_has_its_number_and_its_words),
               STAGED(a_name_that_no_panel_can_have_is_not_the_default),
               STAGED(a_missing_daemon_a_missing_bus_and_a_refusal_say_what_to_do),
               T(null_is_accepted_where_the_header_says_so))
