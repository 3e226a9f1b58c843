// SPDX-License-Identifier: MIT
/* When pages show, and when their values are read. The times are those of ledpaneld.conf(5). */
#include "clockwork.h"
#include "common/alloc.h"

static struct reason why;

static void cover(const char *text, unsigned ms)
{
    struct layer layer = {.name = "default",
                          .expires_us = ms ? moment_now().boot_us + ms * 1000ULL : NEVER};

    COPY_STRING(layer.content.text, text);
    assert_int_equal(panel_show(world.panel, &layer, &why), 0);
}

static void call_page(const char *name)
{
    struct layer layer = {.name = "notice",
                          .priority = 10,
                          .expires_us = NEVER,
                          .content.started_us = moment_now().boot_us};

    COPY_STRING(layer.page, name);
    assert_int_equal(panel_show(world.panel, &layer, &why), 0);
}

static void give(const char *text)
{
    assert_int_equal(panel_set_value(world.panel, "n", text, &why), 0);
}

static const char *why_hidden(unsigned page)
{
    return panel_page_is_hidden(world.panel, page, &why) ? why.text : "";
}

#define TWO_PAGES "page.a = 2s text 1\npage.b = 3s text 2\n"

TEST(each_page_has_its_time_also_after_a_step_to_the_next)
{
    start("aip1640", TWO_PAGES);
    assert_seen(1950, "1___");
    assert_seen(2050, "2___");
    assert_seen(4950, "2___");
    assert_seen(6000, "1___");
    panel_next_page(world.panel, "", &why);
    assert_seen(8950, "2___");
    assert_seen(9050, "1___");
}

TEST(a_page_that_is_covered_or_dark_gets_the_rest_of_its_time)
{
    start("aip1640", TWO_PAGES);
    run_to(1000);
    cover("7", 10000);
    assert_string_equal(why_hidden(0), "the layer default covers it");
    run_to(5000);
    panel_update(world.panel, 0);
    reload(TWO_PAGES "brightness = 1");
    assert_seen(11950, "1___");
    assert_seen(13000, "2___");
    panel_set_enabled(world.panel, false);
    assert_seen(20000, "off");
    panel_set_enabled(world.panel, true);
    assert_seen(21950, "2___");
    assert_seen(22050, "1___");
    assert_seen(23950, "1___");
}

TEST(a_reload_keeps_the_time_of_a_page_and_takes_its_new_manner)
{
    start("aip1640", "page.a = 4s blink text 1\npage.b = 1h text 2");
    assert_seen(250, "1___");
    assert_seen(750, "____");
    reload("page.a = 4s text 1\npage.b = 1h text 2");
    assert_seen(1750, "1___");
    assert_seen(3950, "1___");
    assert_seen(4050, "2___");
}

TEST(a_page_alone_scrolls_again_and_again_and_a_still_one_wakes_nobody)
{
    start("aip1640", "page.a = 1s text 12345");
    assert_seen(1500, "2345");
    assert_seen(2800, "1234");
    assert_seen(3800, "2345");
    start("aip1640", "page.a = 1s text 1");
    run_to(1000);
    world.n_wakeups = world.changes = 0;
    assert_seen(60000, "1___");
    panel_refresh_sources(world.panel);
    assert_int_equal(world.n_wakeups + world.changes, 0);
}

TEST(a_long_page_that_ends_before_its_time_stays_at_its_end)
{
    start("aip1640", "page.a = 9s text 12345\npage.b = 1s clock %H%M\npage.c = manual text 12345");
    assert_seen(2800, "2345");
    assert_seen(9500, "1200");
    run_to(20000);
    call_page("c");
    assert_seen(20500, "1234");
    assert_seen(22800, "2345");
    assert_seen(24950, "2345");
    assert_string_equal(panel_state(world.panel)->page, "c");
    assert_seen(25050, "1234");
}

TEST(a_changed_page_is_a_notice_of_five_seconds_over_a_plain_layer)
{
    start("aip1640", "value.n = client\npage.a = changed text {n}");
    cover("7", 0);
    give("1");
    assert_seen(4950, "1___");
    assert_seen(5050, "7___");
    cover("8", 2000);
    give("2");
    give(NULL);
    assert_seen(7100, "____");
}

TEST(a_changed_clock_shows_at_each_new_minute)
{
    start("aip1640", "idle = text 7\npage.a = changed clock %H%M");
    assert_seen(59950, "7___");
    assert_seen(60050, "1201");
    assert_seen(65050, "7___");
    assert_seen(120050, "1202");
}

TEST(a_while_page_scrolls_on_through_other_news_until_it_is_dismissed)
{
    start("aip1640", "value.n = client\ncondition.c = n\npage.a = while c text 12345\n"
                     "page.b = 1h text 7\npage.c = manual text 8");
    give("1");
    assert_seen(900, "1234");
    world.changes = 0;
    give("2");
    assert_false(world.changes & CHANGED_LAYERS);
    assert_seen(1500, "2345");
    assert_string_equal(why_hidden(2), "");
    call_page("c");
    assert_seen(1600, "8___");
    panel_next_page(world.panel, "", &why);
    assert_seen(1700, "2345");
    panel_next_page(world.panel, "", &why);
    assert_seen(1800, "7___");
}

#define FROM_A_FILE "value.v = file /v\n"

TEST(a_value_is_read_from_just_before_its_page_until_its_end)
{
    start("aip1640", FROM_A_FILE "page.a = 10s text 7\npage.b = 5s text {v}");
    world.reading_takes_us = 750 * USEC_PER_MSEC;
    run_to(8750);
    assert_int_equal(world.n_readings, 0);
    assert_false(panel_uses_value(world.panel, 0));
    assert_seen(10020, "1___");
    world.file = "2";
    assert_seen(11500, "1___");
    assert_seen(11600, "2___");
    run_to(23750);
    assert_int_equal(world.n_readings, 4);
}

TEST(a_page_that_is_called_does_not_open_with_an_old_reading)
{
    start("aip1640", FROM_A_FILE "page.a = manual text {v}");
    world.reading_takes_us = 500 * USEC_PER_MSEC;
    call_page("a");
    assert_seen(600, "1___");
    world.file = "2";
    run_to(60000);
    call_page("a");
    assert_seen(60400, "--__");
    assert_seen(60600, "2___");
}

TEST(a_reading_that_hangs_or_fails_gives_dashes_and_a_failure_is_logged_once)
{
    start("aip1640", FROM_A_FILE "page.a = 1h text {v}\ncondition.lost = not v");
    assert_seen(1000, "1___");
    logged();
    world.reading_takes_us = 10 * USEC_PER_SEC;
    assert_seen(4950, "1___");
    assert_seen(5050, "--__");
    assert_string_equal(warnings(), "value.v");
    world.reading_takes_us = USEC_PER_MSEC;
    world.file = NULL;
    assert_seen(20000, "--__");
    assert_string_equal(logged(),
                        "Panel p cannot read value.v: reading it has taken more than 3 s, "
                        "Panel p cannot read value.v: it is gone");
}

TEST(a_value_whose_first_reading_hangs_is_missing_for_a_condition)
{
    start("aip1640", "");
    world.reading_takes_us = 10 * USEC_PER_SEC;
    reload(FROM_A_FILE "condition.lost = not v\npage.a = while lost text 8");
    assert_seen(2950, "____");
    assert_seen(3100, "8___");
}

TEST(a_reload_during_a_reading_shows_the_old_one_until_it_has_its_own)
{
    start("aip1640", FROM_A_FILE "page.a = 1h text {v}");
    run_to(1000);
    world.reading_takes_us = 750 * USEC_PER_MSEC;
    world.file = "2";
    run_to(2500);
    reload(FROM_A_FILE "page.a = 1h text -{v}");
    assert_seen(3200, "-1__");
    assert_seen(3300, "-2__");
}

TEST(a_rate_comes_after_a_second_and_then_at_its_own_pace)
{
    start("aip1640", "value.v = file /v rate every 10s\npage.a = 1h text {v}");
    world.file = "26";
    assert_seen(950, "--__");
    assert_seen(1050, "25__");
    world.file = "98";
    assert_seen(10950, "25__");
    assert_seen(11050, "7___");
    world.file = "many";
    assert_seen(21050, "--__");
    world.file = "100000";
    assert_seen(26500, "--__");
    assert_seen(27100, "0___");
}

TEST(the_uptime_goes_by_the_minute_and_then_by_days_and_hours)
{
    /* The machine has been up for about 1000 s. */
    start("aip1640", "refresh = 24h\npage.a = 1s text {uptime}");
    run_to(15000);
    assert_string_equal(panel_state(world.panel)->text, "0h16");
    run_to(21000);
    assert_string_equal(panel_state(world.panel)->text, "0h17");
    run_to(25 * 3600 * 1000);
    assert_string_equal(panel_state(world.panel)->text, "1d1");
}

TEST(the_colon_of_a_page_blinks_as_that_of_idle_would)
{
    start("aip1640", "blink-colon = yes\npage.a = 1s clock %-H:%M");
    assert_seen(250, "12.00");
    assert_seen(750, "1200");
}

TEST(a_template_has_doubled_braces_and_widths_in_which_a_point_takes_no_digit)
{
    start("aip1640", "digits = 8\nvalue.n = client field 1\npage.a = 1s text {{{n:3}}}");
    give("  1.5 x");
    assert_string_equal(panel_state(world.panel)->text, "{ 1.5}");
}

TEST(each_indicator_follows_its_own_file)
{
    start("aip1640", "digits = 1\nvalue.n = client\nindicator.a = grid5/seg1 file:/a=1");
    run_to(100);
    assert_true(model_is_lit(world.board->model, 0, 5, 1));
}

TEST(a_page_shows_the_same_number_however_it_is_spelled)
{
    static const char *const cases[][2] = {
        {".5", "0.5__"},      {".25", "0.25_"},    {"-.5", "-0.5_"},   {"+.5", "0.5__"},
        {",5", "0.5__"},      {"−.5", "-0.5_"},    {"1.5e3", "1500"},  {"1,5e-2", "0.015"},
        {"1.25e-3", "0.001"}, {".12345", "0.123"}, {"01.50", "01.50"}, {"007", "007_"},
    };

    start("aip1640", "value.n = client\npage.p = 1h text {n}");
    for (unsigned i = 0; i < ELEMENTSOF(cases); i++) {
        give(cases[i][0]);
        assert_seen(100 * (i + 1), cases[i][1]);
    }
}

TEST(a_value_that_cannot_be_compared_is_a_warning)
{
    start("aip1640", "value.n = client\ncondition.is = n = 70\ncondition.c = n > 70\n"
                     "page.p = while c text 1");
    assert_string_equal(warnings(), "");
    give("85°C");
    assert_seen(100, "____");
    assert_string_equal(warnings(), "value.n");
    give("85");
    assert_seen(200, "1___");
    assert_string_equal(warnings(), "");
    reload("value.n = client\ncondition.is = n = 70");
    give("off");
    assert_string_equal(warnings(), "");
}

TEST(a_file_goes_missing_at_its_max_age_and_not_at_its_next_reading)
{
    start("aip1640", "value.a = file /a max-age 1s every 30s\npage.p = 1h text {a}");
    assert_seen(500, "1___");
    world.written_us = moment_now().boot_us;
    assert_seen(1450, "1___");
    assert_seen(1550, "--__");
    assert_int_equal(world.n_readings, 3);
}

TEST(a_page_in_a_layer_stops_blinking_when_a_reload_says_so)
{
    start("aip1640", "page.p = manual blink text 1");
    call_page("p");
    assert_seen(750, "____");
    reload("page.p = manual text 1");
    assert_seen(1750, "1___");
    reload("page.p = manual blink text 1");
    assert_seen(2750, "____");
}

static int show_layer(const char *name, int priority)
{
    struct layer layer = {.priority = priority, .expires_us = NEVER, .content.text = "7"};

    COPY_STRING(layer.name, name);
    return panel_show(world.panel, &layer, &why);
}

#define ALARM "value.n = client\ncondition.c = n > 5\npage.alarm = while c text 1\n"

TEST(clients_cannot_crowd_out_the_pages_of_the_configuration)
{
    start("aip1640", ALARM "value.m = client\npage.news = changed text {m}");
    for (unsigned i = 0; i <= 256; i++) {
        _cleanup_free_ char *name = xasprintf("layer%u", i);

        assert_int_equal(show_layer(name, 0), i < 256 ? 0 : -E2BIG);
    }
    give("6");
    assert_seen(100, "1___");
    panel_set_value(world.panel, "m", "2", &why);
    assert_seen(200, "2___");
    assert_int_equal(show_layer("layer0", 0), 0);
    assert_int_equal(show_layer("notice", 10), -E2BIG);
    reload(ALARM "page.news = manual text 2");
    assert_int_equal(panel_state(world.panel)->controls.layers.count, 258);
}

TEST(a_while_page_keeps_its_place_among_the_layers_across_a_reload)
{
    start("aip1640", ALARM);
    show_layer("older", 5);
    give("6");
    reload(ALARM "brightness = 1");
    assert_seen(100, "1___");
    show_layer("newer", 5);
    reload(ALARM "brightness = 2");
    assert_seen(200, "7___");
    panel_clear(world.panel, "newer", &why);
    assert_seen(300, "1___");
    reload("value.n = client\npage.alarm = manual text 1");
    assert_seen(400, "7___");
}

#define LATCH(tests)                                            \
    "value.n = client\nvalue.f = file /f\ncondition.c = " tests \
    "\npage.p = while c text 1\naction.c.on = run a\naction.c.off = run b\n"

TEST(an_until_condition_starts_again_only_if_its_tests_are_edited)
{
    start("aip1640", LATCH("n > 5 until n < 2"));
    give("6");
    give("4");
    assert_seen(100, "1___");
    reload(LATCH("N>5  until  n<2") "brightness = 1");
    assert_seen(200, "1___");
    assert_string_equal(commands(), "c.on");
    reload(LATCH("n > 3 until n < 2"));
    give("3");
    assert_seen(300, "1___");
    assert_string_equal(commands(), "");
    /* The second reload comes before the file has been read, and so before any evaluation. */
    reload(LATCH("f > 3 until n < 2"));
    reload(LATCH("f > 3 until n < 2") "brightness = 1");
    assert_seen(400, "____");
    assert_string_equal(commands(), "c.off");
}

static const char *after_adding(double amount)
{
    assert_int_equal(panel_add_to_value(world.panel, "n", amount, &why), 0);
    return panel_value_text(world.panel, 0);
}

TEST(add_stops_exactly_at_the_ends_of_a_scaled_range)
{
    start("aip1640", "value.n = client start 0 scale 1.8 offset 32 range 0 100");
    assert_string_equal(after_adding(-20), "0");
    assert_string_equal(after_adding(20), "36");
    assert_string_equal(after_adding(100), "100");
    assert_string_equal(after_adding(-1), "98.2");
    give("10");
    assert_string_equal(after_adding(0), "50");

    start("aip1640", "value.n = client start 0 scale 3 range 0 10");
    assert_string_equal(after_adding(4), "10");
    reload("value.n = client start 0 scale 3 range 0 10\nbrightness = 1");
    assert_string_equal(after_adding(-0.1), "9.7");
    assert_string_equal(after_adding(-9), "0");
    assert_string_equal(after_adding(1), "3");
    reload("value.n = client scale 2");
    assert_string_equal(after_adding(0), "2");

    start("aip1640", "value.n = client start 0 scale 3 offset 1 range 0 11");
    assert_string_equal(after_adding(5), "11");
    reload("value.n = client scale 3 offset 2 decimals 3");
    assert_string_equal(after_adding(0), "12.000");
}

TEST(the_scroll_step_of_the_panel_applies_unless_a_layer_has_its_own)
{
    struct layer layer = {.name = "default", .expires_us = NEVER, .content.text = "987654"};

    start("aip1640", "scroll = 100ms\npage.a = 1h text 123456");
    assert_seen(1050, "2345");
    assert_seen(1150, "3456");
    layer.content.started_us = moment_now().boot_us;
    layer.content.scroll_ms = 500;
    assert_int_equal(panel_show(world.panel, &layer, &why), 0);
    assert_seen(2600, "8765");
    assert_seen(2700, "7654");
}

RUN_CLOCKWORK_TESTS(T(each_page_has_its_time_also_after_a_step_to_the_next),
                    T(a_page_that_is_covered_or_dark_gets_the_rest_of_its_time),
                    T(a_reload_keeps_the_time_of_a_page_and_takes_its_new_manner),
                    T(a_page_alone_scrolls_again_and_again_and_a_still_one_wakes_nobody),
                    T(a_long_page_that_ends_before_its_time_stays_at_its_end),
                    T(a_changed_page_is_a_notice_of_five_seconds_over_a_plain_layer),
                    T(a_changed_clock_shows_at_each_new_minute),
                    T(a_while_page_scrolls_on_through_other_news_until_it_is_dismissed),
                    T(a_value_is_read_from_just_before_its_page_until_its_end),
                    T(a_page_that_is_called_does_not_open_with_an_old_reading),
                    T(a_reading_that_hangs_or_fails_gives_dashes_and_a_failure_is_logged_once),
                    T(a_value_whose_first_reading_hangs_is_missing_for_a_condition),
                    T(a_reload_during_a_reading_shows_the_old_one_until_it_has_its_own),
                    T(a_rate_comes_after_a_second_and_then_at_its_own_pace),
                    T(the_uptime_goes_by_the_minute_and_then_by_days_and_hours),
                    T(the_colon_of_a_page_blinks_as_that_of_idle_would),
                    T(a_template_has_doubled_braces_and_widths_in_which_a_point_takes_no_digit),
                    T(each_indicator_follows_its_own_file),
                    T(a_page_shows_the_same_number_however_it_is_spelled),
                    T(a_value_that_cannot_be_compared_is_a_warning),
                    T(a_file_goes_missing_at_its_max_age_and_not_at_its_next_reading),
                    T(a_page_in_a_layer_stops_blinking_when_a_reload_says_so),
                    T(clients_cannot_crowd_out_the_pages_of_the_configuration),
                    T(a_while_page_keeps_its_place_among_the_layers_across_a_reload),
                    T(an_until_condition_starts_again_only_if_its_tests_are_edited),
                    T(add_stops_exactly_at_the_ends_of_a_scaled_range),
                    T(the_scroll_step_of_the_panel_applies_unless_a_layer_has_its_own))
