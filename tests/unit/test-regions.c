// SPDX-License-Identifier: MIT
/* Regions, on the two halves of eight digits. */
#include "clockwork.h"
#include "content/view.h"
#include "display.h"

static struct reason why;

#define HALVES "digits = 8\nregion.left = 1-4\nregion.right = 5-8\n"

static int try_show(struct layer layer, const char *role)
{
    layer.expires_us = layer.expires_us ? moment_now().boot_us + layer.expires_us : NEVER;
    layer.content.started_us = moment_now().boot_us;
    return panel_place_layer(world.panel, &layer, role, &why)
               ?: panel_show(world.panel, &layer, &why);
}

#define SHOW(...) assert_int_equal(try_show((struct layer){__VA_ARGS__}, DEFAULT_LAYER), 0)
#define NOTICE(ms, ...)                                                                         \
    assert_int_equal(                                                                           \
        try_show((struct layer){.priority = 10, .expires_us = (ms)*USEC_PER_MSEC, __VA_ARGS__}, \
                 NOTICE_LAYER),                                                                 \
        0)
#define NOTIFY(...) \
    assert_int_equal(panel_notify(world.panel, &(struct layer){__VA_ARGS__}, &why), 0)

static void start_online(const char *settings)
{
    start("aip1640", settings);
    run_to(1000);
}

static const char *hidden_because(const char *page)
{
    int index = config_find_page(panel_config(world.panel), page);

    return panel_page_is_hidden(world.panel, (unsigned)index, &why) ? why.text : "";
}

TEST(layers_are_painted_from_the_lowest_and_each_covers_its_whole_region)
{
    start_online(HALVES "region.middle = 4-5\nidle = text 88888888");
    SHOW(.region = "right", .content.text = "2");
    assert_seen(1100, "88882___");
    SHOW(.region = "middle", .priority = -1, .content.text = "33");
    assert_seen(1200, "88832___");
    assert_string_equal(panel_state(world.panel)->text, "2");
    SHOW(.content.text = "4");
    assert_seen(1300, "4_______");
    SHOW(.region = "middle", .content.text = "55");
    assert_seen(1400, "4__55___");
    assert_string_equal(panel_state(world.panel)->text, "55");
}

TEST(content_is_aligned_and_scrolls_within_its_region)
{
    start_online("digits = 8\nregion.left = 1-4\nregion.right = 5-7 align right");
    SHOW(.region = "right", .content.text = "9");
    SHOW(.region = "left", .content = {.text = "123456", .scroll_ms = 100});
    assert_seen(1950, "1234__9_");
    /* The first step is due just after 2000 ms, and waits for the next multiple of 100 ms. */
    assert_seen(2150, "2345__9_");
    assert_seen(2250, "3456__9_");
    SHOW(.region = "right", .content = {.text = "9", .align = ALIGN_LEFT});
    assert_seen(2350, "34569___");
    assert_int_equal(
        try_show((struct layer){.region = "right",
                                .content = {.kind = CONTENT_NUMBER, .number.value = 1234}},
                 DEFAULT_LAYER),
        1);
    assert_contains(why.text, "1234 does not fit the region");
    assert_seen(2450, "3456---_");
}

TEST(a_notice_in_a_region_has_its_own_layer)
{
    start_online(HALVES);
    SHOW(.region = "left", .content.text = "1");
    SHOW(.region = "right", .content.text = "2");
    NOTICE(2000, .region = "left", .content.text = "3");
    NOTICE(1000, .region = "right", .content.text = "4");
    assert_seen(1950, "3___4___");
    assert_seen(2050, "3___2___");
    reload(HALVES "brightness = 1");
    assert_seen(2950, "3___2___");
    assert_seen(3050, "1___2___");
}

TEST(each_region_rotates_its_own_pages_above_those_of_the_display)
{
    start("aip1640", HALVES "page.a = in left 1s text 1\npage.b = in left 1s text 2\n"
                            "page.c = 1500ms text 33333333\npage.d = 1500ms text 44444444");
    assert_seen(950, "1___3333");
    assert_string_equal(panel_state(world.panel)->page, "a");
    assert_seen(1050, "2___3333");
    assert_seen(1550, "2___4444");
    assert_int_equal(panel_next_page(world.panel, "left", &why), 0);
    assert_seen(1600, "1___4444");
    assert_int_equal(panel_next_page(world.panel, "", &why), 0);
    assert_seen(1650, "1___3333");
    assert_int_equal(panel_next_page(world.panel, "right", &why), -ENOENT);
    assert_contains(why.text, "region 'right' has no rotating pages");
    assert_string_equal(hidden_because("c"), "");
}

TEST(a_page_pauses_only_while_all_of_it_is_covered)
{
    start("aip1640", HALVES "page.a = 1s text 11111111\npage.b = 1s text 22222222");
    run_to(500);
    NOTICE(3000, .region = "left", .content.text = "3");
    assert_seen(1050, "3___2222");
    run_to(1500);
    NOTICE(1000, .region = "right", .content.text = "4");
    assert_string_equal(hidden_because("b"), "the layer right.notice covers it");
    assert_seen(2950, "3___2222");
    assert_seen(3050, "3___1111");
}

TEST(a_page_that_the_pages_of_regions_cover_is_not_read)
{
    start("aip1640", HALVES "value.v = file /run/v\npage.all = 1s text {v}\n"
                            "page.a = in left 1s text 1\npage.b = in right 1s text 2");
    assert_seen(5000, "1___2___");
    assert_int_equal(world.n_readings, 0);
    assert_string_equal(hidden_because("all"), "the pages of regions cover it");
}

#define ALARMS                                                                        \
    HALVES "value.v = client\ncondition.c = v = 1\npage.a = in left while c text 5\n" \
           "page.b = in right while c text 6\n"

TEST(each_region_has_its_own_while_page)
{
    start_online(ALARMS);
    panel_set_value(world.panel, "v", "1", &why);
    assert_seen(1100, "5___6___");
    SHOW(.region = "left", .priority = 5, .content.text = "7");
    reload(ALARMS "brightness = 1");
    assert_seen(1200, "7___6___");
    assert_string_equal(hidden_because("a"), "the layer left covers it");
    assert_string_equal(hidden_because("b"), "");
    reload("digits = 8\nregion.left = 1-4\nvalue.v = client\ncondition.c = v = 1\n"
           "page.b = while c text 6");
    assert_seen(1300, "6_______");
    panel_set_value(world.panel, "v", "0", &why);
    assert_seen(1400, "7_______");
}

TEST(changed_pages_of_two_regions_are_shown_together)
{
    start_online(HALVES
                 "value.v = client start 1\nvalue.w = client\n"
                 "page.a = in left changed 1s text {v}\npage.b = in right changed 2s text {v}\n"
                 "page.c = in left changed text {w}");
    panel_set_value(world.panel, "v", "2", &why);
    panel_set_value(world.panel, "w", "3", &why);
    assert_seen(1950, "2___2___");
    assert_seen(2050, "3___2___");
    assert_seen(3050, "3_______");
    assert_seen(7050, "________");
}

TEST(a_notification_waits_only_for_those_in_its_way)
{
    start_online(HALVES "idle = text 88888888");
    NOTIFY(.region = "left", .content.text = "1");
    NOTIFY(.region = "right", .least_ms = 1000, .content.text = "2");
    NOTIFY(.content.text = "33333333");
    NOTIFY(.region = "right", .content.text = "4");
    assert_seen(1950, "1___2___");
    assert_seen(3950, "1___8888");
    assert_seen(6950, "33333333");
    assert_seen(7050, "88884___");
    assert_int_equal(panel_next_page(world.panel, "left", &why), -ENOENT);
    assert_int_equal(panel_next_page(world.panel, "", &why), 0);
    assert_seen(7100, "88888888");
}

TEST(a_notice_in_a_region_interrupts_a_notification_but_a_lasting_layer_does_not)
{
    start_online(HALVES);
    SHOW(.region = "left", .priority = 20, .content.text = "1");
    NOTIFY(.content.text = "22222222");
    assert_seen(3950, "1___2222");
    assert_seen(4050, "1_______");
    NOTIFY(.content.text = "33333333");
    NOTICE(1000, .region = "right", .content.text = "4");
    assert_seen(8000, "1___3333");
    assert_seen(8100, "1_______");
}

TEST(an_interrupted_notification_does_not_cover_other_regions)
{
    start_online(HALVES "idle = text 88888888");
    NOTIFY(.content.text = "33333333");
    NOTICE(1000, .region = "left", .content.text = "4");
    assert_seen(1950, "4___8888");
    assert_seen(4950, "33333333");
}

TEST(a_notification_does_not_depend_on_those_of_other_regions)
{
    start_online(HALVES);
    NOTIFY(.region = "left", .content.text = "1");
    NOTICE(60000, .region = "right", .content.text = "2");
    NOTIFY(.region = "right", .least_ms = 1000, .content.text = "3");
    assert_seen(1950, "1___3___");
    assert_seen(2050, "1___2___");
}

TEST(a_notification_under_a_lasting_layer_does_not_block_the_queue)
{
    start_online(HALVES);
    SHOW(.region = "left", .priority = 50, .content.text = "1");
    NOTIFY(.region = "left", .content.text = "2");
    NOTIFY(.content.text = "33333333");
    NOTIFY(.region = "right", .content.text = "4");
    assert_seen(3950, "1___3333");
    assert_seen(6950, "1___4___");
    assert_int_equal(panel_clear(world.panel, "left", &why), 0);
    assert_seen(7050, "2_______");
}

TEST(an_action_shows_and_turns_the_pages_of_a_region)
{
    start_online(HALVES "value.v = client\nvalue.w = client\ncondition.c = v\ncondition.d = w\n"
                        "page.a = in left 1h text 1\npage.b = in left 1h text 2\n"
                        "page.m = in right manual text 3\n"
                        "action.c.on = page next in left\naction.d.on = page m");
    panel_set_value(world.panel, "v", "1", &why);
    assert_seen(1100, "2_______");
    NOTICE(9000, .region = "right", .content.text = "4");
    panel_set_value(world.panel, "w", "1", &why);
    assert_seen(1200, "2___3___");
    assert_seen(6500, "2___4___");
}

TEST(a_reload_keeps_a_layer_in_its_region_wherever_that_is)
{
    start_online(HALVES);
    SHOW(.region = "left", .content.text = "1");
    SHOW(.region = "right", .content.text = "2");
    reload("digits = 8\nregion.left = 3-8");
    assert_seen(1100, "__1_____");
    assert_contains(logged(), "discards the layer right: panel 'p' has no region 'right'");
}

TEST(a_region_covers_leds_that_were_named_by_their_pins)
{
    start_online(HALVES);
    SHOW(.content = {.kind = CONTENT_LEDS, .leds.segs = {[1] = BIT(7), [6] = BIT(7)}});
    assert_seen(1100, "-____-__");
    SHOW(.region = "right", .content.text = "1");
    assert_seen(1200, "-___1___");
}

/* Steps of 40 and 60 ms are due 100 times in 3 s: 75 and 50 times, of which 25 coincide. */
TEST(regions_scroll_at_their_own_pace_and_share_the_steps_that_coincide)
{
    struct shape display = digits(2, POINTS);
    static struct region regions[2];
    static struct view views[2];
    unsigned n_frames = 0, n_steps[2] = {0};
    uint32_t cells[CELLS_MAX] = {0};

    for (unsigned i = 0; i < 2; i++) {
        region_place(&regions[i], &display, i, 1, 0, 0);
        view_set(&views[i], &regions[i],
                 &(struct content){.text = "123456789",
                                   .overflow = OVERFLOW_LOOP,
                                   .scroll_ms = 40 + 20 * i,
                                   .started_us = 1234 + 7777 * i});
    }
    for (struct moment now = {.boot_us = 1200 * USEC_PER_MSEC}; now.boot_us < 4200 * USEC_PER_MSEC;
         n_frames++) {
        struct rendering before[2] = {views[0].shown, views[1].shown};
        uint64_t next_us = views_compose(views, 2, now, cells);

        for (unsigned i = 0; i < 2; i++)
            n_steps[i] += before[i].next_us != views[i].shown.next_us;
        for (unsigned i = 0; i < 2 && cells[i] != before[i].cells[0]; i++)
            assert_int_equal(now.boot_us % ((40 + 20 * i) * USEC_PER_MSEC), 0);
        now.boot_us = next_us;
    }
    assert_int_equal(n_steps[0], 75);
    assert_int_equal(n_steps[1], 50);
    assert_int_equal(n_frames, 100);
    view_done(&views[0]);
    view_done(&views[1]);
}

RUN_CLOCKWORK_TESTS(T(layers_are_painted_from_the_lowest_and_each_covers_its_whole_region),
                    T(content_is_aligned_and_scrolls_within_its_region),
                    T(a_notice_in_a_region_has_its_own_layer),
                    T(each_region_rotates_its_own_pages_above_those_of_the_display),
                    T(a_page_pauses_only_while_all_of_it_is_covered),
                    T(a_page_that_the_pages_of_regions_cover_is_not_read),
                    T(each_region_has_its_own_while_page),
                    T(changed_pages_of_two_regions_are_shown_together),
                    T(a_notification_waits_only_for_those_in_its_way),
                    T(a_notice_in_a_region_interrupts_a_notification_but_a_lasting_layer_does_not),
                    T(an_interrupted_notification_does_not_cover_other_regions),
                    T(a_notification_does_not_depend_on_those_of_other_regions),
                    T(a_notification_under_a_lasting_layer_does_not_block_the_queue),
                    T(an_action_shows_and_turns_the_pages_of_a_region),
                    T(a_reload_keeps_a_layer_in_its_region_wherever_that_is),
                    T(a_region_covers_leds_that_were_named_by_their_pins),
                    T(regions_scroll_at_their_own_pace_and_share_the_steps_that_coincide))
