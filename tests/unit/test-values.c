// SPDX-License-Identifier: MIT
/* Values with choices, clock values, and the pages and actions that follow a value. */
#include "clockwork.h"
#include "common/alloc.h"

static struct reason why;

static const char *value_text(const char *name)
{
    int index = config_find_value(panel_config(world.panel), name);

    return panel_value_text(world.panel, (unsigned)index) ?: "(missing)";
}

static void give(const char *name, const char *text)
{
    assert_int_equal(panel_set_value(world.panel, name, text, &why), 0);
}

static const char *after_adding(double amount)
{
    assert_int_equal(panel_add_to_value(world.panel, "n", amount, &why), 0);
    return value_text("n");
}

TEST(adding_steps_through_the_choices_and_wraps_around)
{
    start("aip1640", "value.n = client choices \"CD, Line In, AUX\"");
    assert_string_equal(value_text("n"), "CD");
    assert_string_equal(after_adding(1), "Line In");
    assert_string_equal(after_adding(2), "CD");
    assert_string_equal(after_adding(-1), "AUX");
    assert_string_equal(after_adding(-7), "Line In");
    give("n", NULL);
    assert_string_equal(after_adding(1), "CD");
    give("n", NULL);
    assert_string_equal(after_adding(-1), "AUX");
    assert_int_equal(panel_add_to_value(world.panel, "n", 0.5, &why), -EINVAL);
    assert_int_equal(panel_add_to_value(world.panel, "n", 1e30, &why), -EINVAL);
    assert_string_equal(value_text("n"), "AUX");
}

TEST(only_a_choice_can_be_set_and_it_keeps_its_spelling)
{
    start("aip1640", "value.n = client choices CD, Tune, AUX start tune\ncondition.c = n = aux");
    assert_string_equal(value_text("n"), "Tune");
    give("n", "aux");
    assert_string_equal(value_text("n"), "AUX");
    assert_int_equal(panel_state(world.panel)->conditions, 1);
    assert_int_equal(panel_set_value(world.panel, "n", "Tape", &why), -EINVAL);
    assert_contains(why.text, "CD, Tune");
    assert_string_equal(value_text("n"), "AUX");
}

TEST(choices_can_be_written_in_any_usual_way)
{
    static const char *const spellings[] = {
        "value.n = client choices \"low, every 5, max\"",
        "value.n = Client Choices  \"low\",\"every 5\" , \"max\",   # three",
        "value.n = client choices “low,every 5,max”",
    };

    for (size_t i = 0; i < ELEMENTSOF(spellings); i++) {
        start("aip1640", spellings[i]);
        assert_string_equal(after_adding(1), "every 5");
        assert_string_equal(after_adding(2), "low");
    }
}

TEST(choices_is_a_keyword_only_directly_after_client)
{
    start("aip1640", "value.n = client start no choices left");
    assert_string_equal(value_text("n"), "no choices left");
}

TEST(a_choice_that_looks_like_a_number_is_not_rounded)
{
    start("aip1640", "value.n = client choices \"5.1, 2.0\"\npage.a = 1h text 888{n}");
    assert_seen(1050, "885.1");
}

TEST(errors_in_choices_are_named)
{
#define CHOICES "value.n = client choices \"CD, AUX\""
    _cleanup_free_ char *many = xstrdup("value.n = client choices 0");

    assert_contains(error_in("aip1640", "value.n = client choices CD AUX"),
                    "separate them with commas");
    assert_contains(error_in("aip1640", "value.n = client choices"), "needs at least two");
    assert_contains(error_in("aip1640", "value.n = client choices CD, AUX, cd"),
                    "'cd' is listed twice");
    assert_contains(error_in("aip1640", CHOICES " range 0 1"),
                    "'range' cannot be used with 'choices'");
    assert_contains(error_in("aip1640", CHOICES " start Tape"), "'Tape' is not");
    assert_contains(error_in("aip1640", CHOICES "\ncondition.c = n != Tape"), "'Tape' is not");
    assert_contains(error_in("aip1640", CHOICES "\ncondition.c = n\naction.c.on = set n Tape"),
                    "'Tape' is not");
    assert_contains(error_in("aip1640", CHOICES "\ncondition.c = n\naction.c.on = add n 1.5"),
                    "a whole number");
    for (int i = 1; i < 32; i++)
        append_string(&many, ",", "%d", i);
    start("aip1640", many);
    append_string(&many, ",", "32");
    assert_contains(error_in("aip1640", many), "at most 32 choices");
}

TEST(a_clock_value_changes_on_time_and_does_not_poll)
{
    start("aip1640",
          "digits = 8\nzone = Asia/Tokyo\nvalue.day = clock %d\npage.a = 1h text {time} {day}");
    assert_seen(100, "21.00_15_");
    world.n_wakeups = 0;
    assert_seen(59950, "21.00_15_");
    assert_int_equal(world.n_wakeups, 0);
    assert_seen(60050, "21.01_15_");
    world.wall_at_start_us += USEC_PER_SEC * 4 * 3600;
    panel_update(world.panel, 0);
    assert_seen(60100, "01.01_16_");
}

TEST(a_clock_value_that_is_not_visible_wakes_nobody)
{
    start("aip1640", "value.s = clock %S\npage.a = manual text {s}");
    run_to(10000);
    assert_int_equal(world.n_wakeups, 0);
}

TEST(a_clock_value_is_not_rounded_like_a_number)
{
    start("aip1640", "value.t = clock %H.%M\npage.a = 1h text 8{t}");
    assert_seen(1050, "12.00");
}

TEST(a_value_named_time_replaces_the_built_in_one)
{
    start("aip1640", "page.a = 1h text {time}\nvalue.time = client start 77");
    assert_seen(100, "77__");
    assert_contains(error_in("aip1640", "value.t = clock noon"), "the clock format has no fields");
}

TEST(an_unsynchronised_clock_value_has_dashes_and_decides_no_condition)
{
    start("aip1640",
          "unsynced-clock = dashes\ncondition.c = time != 06:30\npage.a = 1h text {time}");
    assert_seen(100, "--.--");
    assert_int_equal(panel_state(world.panel)->conditions, 0);
    world.is_synced = true;
    panel_update(world.panel, 0);
    assert_seen(200, "12.00");
    assert_int_equal(panel_state(world.panel)->conditions, 1);
}

/* Each digit has two bars: its segments f and e, and then b and c. */
static unsigned count_bars_at(unsigned ms)
{
    unsigned count = 0;

    run_to(ms);
    for (unsigned grid = 1; grid <= 4; grid++)
        count += model_is_lit(world.board->model, 0, grid, 6) +
                 model_is_lit(world.board->model, 0, grid, 2);
    return count;
}

TEST(a_bar_page_spans_the_range_of_its_value)
{
    start("aip1640", "value.n = client start -20 range -60 20\npage.a = 1h bar {n}");
    assert_int_equal(count_bars_at(100), 4);
    assert_string_equal(panel_state(world.panel)->text, "50%");
    give("n", "20");
    assert_int_equal(count_bars_at(200), 8);
    give("n", "-60");
    assert_seen(300, "____");
    reload("value.n = client start 3 range 3 3\npage.a = 1h bar {n}");
    assert_int_equal(count_bars_at(400), 8);
}

TEST(without_a_range_a_bar_page_shows_a_percentage_or_dashes)
{
    start("aip1640", "value.n = client\npage.a = 1h bar {n}");
    assert_seen(100, "--__");
    give("n", "25");
    assert_int_equal(count_bars_at(200), 2);
    give("n", "250");
    assert_int_equal(count_bars_at(300), 8);
    give("n", "-5");
    assert_seen(400, "____");
    give("n", "loud");
    assert_seen(500, "--__");
    reload("value.n = client choices 75, 100\npage.a = 1h bar {n}");
    assert_int_equal(count_bars_at(600), 6);
}

TEST(a_bar_page_needs_exactly_one_value)
{
    static const char *const pages[] = {"", "50", "{cpu} {load}", "{cpu:3}", "{{cpu}}", "{cpu"};

    for (size_t i = 0; i < ELEMENTSOF(pages); i++) {
        _cleanup_free_ char *setting = xasprintf("page.a = 1s bar %s", pages[i]);

        assert_contains(error_in("aip1640", setting), "'bar' must be followed by one value");
    }
    assert_contains(error_in("aip1640", "page.a = 1s bar {volume}"), "there is no value 'volume'");
}

#define FEEDBACK                                                                               \
    "value.n = client start 1\nvalue.m = client start 2\nvalue.news = client\nidle = text 0\n" \
    "page.n = changed 1s text {n}\npage.m = changed 2s text {m}\npage.news = changed text "    \
    "{news}\n"

TEST(feedback_is_shown_for_its_time_after_the_last_change_but_not_at_startup)
{
    start("aip1640", FEEDBACK);
    assert_seen(100, "0___");
    give("n", "1");
    assert_seen(1000, "0___");
    give("n", "3");
    assert_seen(1800, "3___");
    give("n", "4");
    assert_seen(2750, "4___");
    assert_seen(2850, "0___");
}

TEST(feedback_covers_notices_and_other_changed_pages_at_once)
{
    struct layer notice = {.name = "notice", .priority = 10, .content.text = "9"};

    start("aip1640", FEEDBACK);
    give("news", "8");
    assert_seen(100, "8___");
    give("m", "5");
    assert_seen(200, "5___");
    give("n", "6");
    assert_seen(300, "6___");
    notice.expires_us = moment_now().boot_us + 3 * USEC_PER_SEC;
    assert_int_equal(panel_show(world.panel, &notice, &why), 0);
    assert_seen(1150, "6___");
    assert_seen(1250, "9___");
    assert_seen(3350, "0___");
}

TEST(a_reload_neither_starts_feedback_nor_ends_it)
{
    start("aip1640", FEEDBACK);
    give("m", "5");
    run_to(1000);
    reload(FEEDBACK "brightness = 1");
    assert_seen(1950, "5___");
    assert_seen(2050, "0___");
    reload(FEEDBACK "brightness = 2");
    assert_seen(2100, "0___");
}

TEST(the_first_reading_of_a_file_is_no_feedback_but_a_first_set_is)
{
    start("aip1640", "value.f = file /f\nvalue.n = client\nvalue.g = file /g\ncondition.c = g > 0\n"
                     "page.f = changed 1s text {f}\npage.n = changed 1s blink bar {n}\n"
                     "page.c = changed 1s if c text 7");
    assert_seen(500, "____");
    world.file = "5";
    assert_seen(2500, "5___");
    give("n", "100");
    assert_int_equal(count_bars_at(3100), 8);
    assert_contains(error_in("aip1640", "page.a = changed 10ms text 1"),
                    "not between 100ms and 24h");
}

#define MIXER "value.n = client start 30 range 0 99\naction.n.changed = run mixer\n"

TEST(a_changed_action_runs_at_boot_and_for_each_change_but_not_for_a_reload)
{
    start("aip1640", MIXER);
    run_to(1000);
    assert_string_equal(commands(), "n.changed=30");
    give("n", "30");
    reload(MIXER "brightness = 1");
    run_to(2000);
    assert_string_equal(commands(), "");
    give("n", "31");
    run_to(2001);
    assert_string_equal(commands(), "n.changed=31");
    give("n", NULL);
    run_to(3000);
    assert_string_equal(commands(), "n.changed=");
}

TEST(a_burst_of_changes_ends_with_a_run_for_the_last_even_across_a_reload)
{
    start("aip1640", MIXER);
    run_to(1000);
    commands();
    for (unsigned ms = 1030; ms <= 1180; ms += 30) {
        after_adding(1);
        run_to(ms);
    }
    assert_string_equal(commands(), "n.changed=31, n.changed=34");
    reload(MIXER "brightness = 1");
    run_to(2000);
    assert_string_equal(commands(), "n.changed=36");
}

TEST(a_command_is_signalled_again_when_it_can_be_run)
{
    start("aip1640", MIXER);
    world.has_runner = false;
    run_to(1000);
    panel_update(world.panel, 0);
    run_to(2000);
    assert_string_equal(commands(), "n.changed=30");
    world.has_runner = true;
    for (unsigned ms = 3000; ms <= 4000; ms += 1000) {
        panel_update(world.panel, 0);
        run_to(ms);
    }
    assert_string_equal(commands(), "n.changed=30");
}

TEST(free_text_is_never_signalled_with_a_command)
{
    start("aip1640", "value.n = client start hello max-age 1s\naction.n.changed = run a\n"
                     "value.s = client choices a b, c\naction.s.changed = run b");
    run_to(200);
    assert_string_equal(commands(), "n.changed=, s.changed=a b");
    give("n", "$(reboot)");
    run_to(1000);
    assert_string_equal(commands(), "n.changed=");
    run_to(1300);
    assert_string_equal(commands(), "n.changed=");
}

TEST(an_action_that_changes_its_own_value_is_limited)
{
    start("aip1640", "value.n = client start 0\naction.n.changed = add n 1");
    world.has_runner = false;
    run_to(950);
    assert_string_equal(value_text("n"), "10");
    assert_contains(error_in("aip1640", "action.cpu.changed = on"),
                    "only a value that is defined as 'client'");
    assert_contains(error_in("aip1640", "action.n.changed = on"), "there is no value 'n'");
    assert_contains(error_in("aip1640", MIXER "action.n = on"), "must be followed by .changed");
}

RUN_CLOCKWORK_TESTS(T(adding_steps_through_the_choices_and_wraps_around),
                    T(only_a_choice_can_be_set_and_it_keeps_its_spelling),
                    T(choices_can_be_written_in_any_usual_way),
                    T(choices_is_a_keyword_only_directly_after_client),
                    T(a_choice_that_looks_like_a_number_is_not_rounded),
                    T(errors_in_choices_are_named),
                    T(a_clock_value_changes_on_time_and_does_not_poll),
                    T(a_clock_value_that_is_not_visible_wakes_nobody),
                    T(a_clock_value_is_not_rounded_like_a_number),
                    T(a_value_named_time_replaces_the_built_in_one),
                    T(an_unsynchronised_clock_value_has_dashes_and_decides_no_condition),
                    T(a_bar_page_spans_the_range_of_its_value),
                    T(without_a_range_a_bar_page_shows_a_percentage_or_dashes),
                    T(a_bar_page_needs_exactly_one_value),
                    T(feedback_is_shown_for_its_time_after_the_last_change_but_not_at_startup),
                    T(feedback_covers_notices_and_other_changed_pages_at_once),
                    T(a_reload_neither_starts_feedback_nor_ends_it),
                    T(the_first_reading_of_a_file_is_no_feedback_but_a_first_set_is),
                    T(a_changed_action_runs_at_boot_and_for_each_change_but_not_for_a_reload),
                    T(a_burst_of_changes_ends_with_a_run_for_the_last_even_across_a_reload),
                    T(a_command_is_signalled_again_when_it_can_be_run),
                    T(free_text_is_never_signalled_with_a_command),
                    T(an_action_that_changes_its_own_value_is_limited))
