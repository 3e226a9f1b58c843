// SPDX-License-Identifier: MIT
/* The queue of notifications. The times are those of ledpanelctl(1). */
#include "clockwork.h"

static struct reason why;

static int try_notify(const char *text, unsigned least_ms, unsigned n_rounds)
{
    struct layer layer = {.least_ms = least_ms, .n_rounds = n_rounds};

    COPY_STRING(layer.id, text);
    COPY_STRING(layer.content.text, text);
    return panel_notify(world.panel, &layer, &why);
}

static void notify(const char *text)
{
    assert_int_equal(try_notify(text, 0, 0), 0);
}

static void cover(const char *name, int priority, unsigned ms)
{
    struct layer layer = {.priority = priority,
                          .expires_us = moment_now().boot_us + ms * USEC_PER_MSEC,
                          .content.text = "9"};

    COPY_STRING(layer.name, name);
    assert_int_equal(panel_show(world.panel, &layer, &why), 0);
}

static bool has_ended(const char *id)
{
    return layers_has_ended(&panel_state(world.panel)->controls.layers, id);
}

static void start_online(const char *chip, const char *settings)
{
    start(chip, settings);
    run_to(1000);
}

TEST(each_is_shown_for_three_seconds_in_order)
{
    start_online("aip1640", "idle = text 0");
    notify("1");
    notify("2");
    assert_seen(3950, "1___");
    notify("3");
    assert_false(has_ended("1"));
    assert_seen(4050, "2___");
    assert_true(has_ended("1"));
    assert_seen(6950, "2___");
    assert_seen(9950, "3___");
    assert_seen(10050, "0___");
}

/* Six digits on four take a pause of 1 s, a step of 300 ms and another pause. */
TEST(one_stays_for_its_time_or_its_rounds_whichever_is_longer)
{
    start_online("aip1640", "");
    assert_int_equal(try_notify("123456", 100, 2), 0);
    assert_int_equal(try_notify("7", 500, 5), 0);
    assert_int_equal(try_notify("654321", 5000, 1), 0);
    assert_seen(3250, "3456");
    assert_seen(3350, "1234");
    assert_seen(5550, "3456");
    assert_seen(6050, "7___");
    assert_seen(6150, "6543");
    assert_seen(11050, "6543");
    assert_seen(11150, "____");
}

TEST(one_that_is_covered_starts_again)
{
    start_online("aip1640", "");
    notify("123456");
    assert_seen(2400, "3456");
    cover("notice", 10, 5000);
    notify("7");
    assert_seen(7350, "9___");
    assert_seen(8350, "1234");
    assert_seen(10350, "1234");
    assert_seen(10450, "7___");
}

TEST(a_new_one_covers_a_notice_but_waits_for_a_higher_layer)
{
    start_online("aip1640", "");
    cover("notice", 10, 1000);
    notify("1");
    assert_seen(1100, "1___");
    run_to(5000);
    cover("alarm", 11, 60000);
    notify("2");
    assert_seen(64950, "9___");
    assert_seen(67950, "2___");
}

TEST(none_is_lost_while_the_display_is_off_or_offline)
{
    start_online("aip1637", "refresh = 100ms");
    notify("1");
    run_to(2000);
    panel_set_enabled(world.panel, false);
    assert_seen(20000, "off");
    panel_set_enabled(world.panel, true);
    assert_seen(22000, "1___");
    world.board->model->unplugged = true;
    run_to(40000);
    assert_false(has_ended("1"));
    world.board->model->unplugged = false;
    assert_seen(42500, "1___");
    assert_seen(46000, "____");
    assert_true(has_ended("1"));
}

TEST(page_next_dismisses_only_the_visible_one)
{
    start_online("aip1640", "page.a = 1h text 5\npage.b = 1h text 6");
    notify("1");
    notify("2");
    cover("alarm", 20, 1000);
    assert_int_equal(panel_next_page(world.panel, "", &why), 0);
    assert_seen(2100, "1___");
    assert_int_equal(panel_next_page(world.panel, "", &why), 0);
    assert_seen(5050, "2___");
    assert_false(has_ended("1"));
    assert_int_equal(panel_next_page(world.panel, "", &why), 0);
    assert_seen(5100, "6___");
}

TEST(a_key_dismisses_one_on_a_panel_without_pages)
{
    start_online("aip1637", "key.ok = k1/ks1\naction.ok = page next");
    notify("1");
    board_set_key(world.board, 1, 1, true);
    assert_seen(1100, "____");
    assert_int_equal(panel_next_page(world.panel, "", &why), -ENOENT);
}

TEST(the_queue_holds_32_in_order_across_a_reload)
{
    char text[16];

    start_online("aip1640", "");
    for (int i = 10; i < 42; i++) {
        snprintf(text, sizeof(text), "%d", i);
        notify(text);
        if (i == 20)
            reload("brightness = 1");
    }
    assert_int_equal(try_notify("99", 0, 0), -E2BIG);
    assert_contains(why.text, "the queue is full");
    for (int i = 10; i < 42; i++) {
        snprintf(text, sizeof(text), "%d__", i);
        assert_seen(2500 + 3000 * (i - 10), text);
    }
    assert_seen(98000, "____");
    assert_string_equal(logged(), "Panel p is online, Panel p is online");
}

TEST(clearing_everything_empties_the_queue)
{
    start_online("aip1640", "");
    notify("1");
    notify("2");
    assert_int_equal(panel_clear(world.panel, "notice", &why), 0);
    assert_seen(1100, "1___");
    assert_int_equal(panel_clear(world.panel, "*", &why), 0);
    assert_seen(1200, "____");
    reload("digits = none");
    assert_int_equal(try_notify("3", 0, 0), -EOPNOTSUPP);
}

TEST(feedback_covers_one_and_a_changed_page_waits_for_all)
{
    start_online("aip1640", "value.a = client\nvalue.b = client\npage.a = changed text {a}\n"
                            "page.b = changed 1s text {b}");
    notify("1");
    notify("2");
    panel_set_value(world.panel, "a", "5", &why);
    assert_seen(2000, "1___");
    panel_set_value(world.panel, "b", "6", &why);
    assert_seen(2950, "6___");
    assert_seen(5950, "1___");
    assert_seen(8950, "2___");
    assert_seen(9050, "5___");
}

RUN_CLOCKWORK_TESTS(T(each_is_shown_for_three_seconds_in_order),
                    T(one_stays_for_its_time_or_its_rounds_whichever_is_longer),
                    T(one_that_is_covered_starts_again),
                    T(a_new_one_covers_a_notice_but_waits_for_a_higher_layer),
                    T(none_is_lost_while_the_display_is_off_or_offline),
                    T(page_next_dismisses_only_the_visible_one),
                    T(a_key_dismisses_one_on_a_panel_without_pages),
                    T(the_queue_holds_32_in_order_across_a_reload),
                    T(clearing_everything_empties_the_queue),
                    T(feedback_covers_one_and_a_changed_page_waits_for_all))
