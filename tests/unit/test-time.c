// SPDX-License-Identifier: MIT
/* Clocks, timers and layers. The time is an argument, so each result is exact. */
#include "common/time.h"
#include "content/layers.h"
#include "display.h"

#define S USEC_PER_SEC
/* 2024-03-31 00:59:30 UTC: half a minute before summer time begins in Central Europe. */
#define BEFORE_SUMMER (UINT64_C(1711846770) * S)

static void set_zone(const char *zone)
{
    setenv("TZ", zone, true);
    tzset();
}

static const char *clock_at(const char *format, uint64_t wall_us, bool blink_colon)
{
    struct content content = {.kind = CONTENT_CLOCK, .blink_colon = blink_colon};

    COPY_STRING(content.text, format);
    return render(digits(4, COLON), &content, (struct moment){.boot_us = 0, .wall_us = wall_us});
}

TEST(a_clock_wakes_only_when_its_text_changes)
{
    set_zone("UTC0");
    assert_string_equal(clock_at("%H:%M", BEFORE_SUMMER + 250, false), "00:59");
    assert_int_equal(shown.next_us, 30 * S - 250);
    assert_string_equal(clock_at("%M:%S", BEFORE_SUMMER + 250, false), "59:30");
    assert_int_equal(shown.next_us, S - 250);
    assert_string_equal(clock_at("%d%m", BEFORE_SUMMER, false), "3103");
    assert_int_equal(shown.next_us, (23 * 3600 + 30) * S);
}

TEST(a_clock_follows_daylight_saving)
{
    set_zone("CET-1CEST,M3.5.0,M10.5.0/3");
    assert_string_equal(clock_at("%H:%M", BEFORE_SUMMER, false), "01:59");
    assert_string_equal(clock_at("%H:%M", BEFORE_SUMMER + shown.next_us, false), "03:00");
}

TEST(twelve_hours_keep_the_colon_in_place)
{
    set_zone("IST-5:30");
    assert_string_equal(clock_at("%-I:%M", BEFORE_SUMMER + 12 * S * 3600, false), "_6:29");
    assert_string_equal(clock_at("%l:%M", BEFORE_SUMMER + 12 * S * 3600, false), "_6:29");
}

TEST(the_colon_blinks_and_the_digits_stay)
{
    set_zone("UTC0");
    assert_string_equal(clock_at("%-H:%M", BEFORE_SUMMER, true), "_0:59");
    assert_int_equal(shown.next_us, S / 2);
    assert_string_equal(clock_at("%-H:%M", BEFORE_SUMMER + S / 2, true), "_059");
}

TEST(a_clock_format_cannot_overflow)
{
    char many[CLOCK_FORMAT_MAX + 3] = "";
    struct reason why;

    assert_int_equal(clock_check_format("%2000000000Y", &why), -EINVAL);
    assert_int_equal(clock_check_format("%H%", &why), -EINVAL);
    for (unsigned i = 0; i < CLOCK_FORMAT_MAX; i++)
        many[i] = "%c"[i % 2];
    assert_int_equal(clock_check_format(many, &why), 0);
    clock_at(many, BEFORE_SUMMER, false);
    assert_int_equal(strlen(shown.text), 64 * strlen("Sun Mar 31 00:59:30 2024"));
    many[CLOCK_FORMAT_MAX] = 'x';
    assert_int_equal(clock_check_format(many, &why), -E2BIG);
}

static const char *timer_at(unsigned seconds, bool up, uint64_t elapsed_us)
{
    struct content content = {
        .kind = CONTENT_TIMER, .counts_up = up, .timer_us = seconds * S, .started_us = S};

    return render(digits(4, COLON), &content,
                  (struct moment){.boot_us = S + elapsed_us, .wall_us = 0});
}

TEST(a_timer_shows_zero_when_its_time_is_over)
{
    assert_string_equal(timer_at(90, false, 0), "01:30");
    assert_string_equal(timer_at(90, false, 90 * S - 1), "00:01");
    assert_int_equal(shown.next_us, 91 * S);
    assert_string_equal(timer_at(90, false, 90 * S), "00:00");
    assert_true(shown.next_us == NEVER);
}

TEST(a_timer_counts_up)
{
    assert_string_equal(timer_at(0, true, 61 * S - 1), "01:00");
    assert_int_equal(shown.next_us, 62 * S);
}

TEST(hours_never_pass_for_minutes)
{
    assert_string_equal(timer_at(5999, false, 0), "99:59");
    assert_string_equal(timer_at(6000, false, 0), "1h40");
}

static struct layers layers;

static void put(struct layer layer)
{
    struct reason why;

    layer.expires_us = layer.expires_us ?: NEVER;
    assert_int_equal(layers_put(&layers, &layer, &why), 0);
}

static const char *stack(void)
{
    static char names[64];
    char *out = names;

    LIST_FOR_EACH (layer, layers.top)
        *out++ = layer->name[0];
    *out = '\0';
    return names;
}

TEST(the_highest_priority_shows_and_the_newest_on_a_tie)
{
    put((struct layer){.name = "a"});
    put((struct layer){.name = "b", .priority = 10});
    put((struct layer){.name = "c"});
    put((struct layer){.name = "d", .priority = -1});
    assert_string_equal(stack(), "bcad");
    put((struct layer){.name = "a"});
    assert_string_equal(stack(), "bacd");
    layers_remove(&layers, "*");
}

TEST(layers_go_at_their_timeout_or_with_their_client)
{
    put((struct layer){.name = "a", .client = ":1.1"});
    put((struct layer){.name = "b", .client = ":1.1", .bound = true});
    put((struct layer){.name = "c", .priority = -1, .expires_us = 3 * S});
    assert_int_equal(layers_due_us(&layers, 0), 3 * S);
    assert_false(layers_expire(&layers, 3 * S - 1));
    assert_true(layers_expire(&layers, 3 * S));
    assert_true(layers_remove_bound(&layers, ":1.1"));
    assert_string_equal(stack(), "a");
    layers_remove(&layers, "*");
}

TEST(the_same_text_again_keeps_its_scroll)
{
    put((struct layer){.name = "a", .content = {.text = "long text", .started_us = 1}});
    put((struct layer){.name = "a", .content = {.text = "long text", .started_us = 2}});
    assert_int_equal(layers.top->content.started_us, 1);
    put((struct layer){.name = "a", .content = {.text = "new text", .started_us = 3}});
    assert_int_equal(layers.top->content.started_us, 3);
    layers_remove(&layers, "*");
}

TEST(a_clocks_first_field_and_its_hours_keep_their_width)
{
    set_zone("UTC0");
    assert_string_equal(clock_at("%-m%-d", BEFORE_SUMMER + S * 86400, false), "_41_");
    assert_string_equal(clock_at("%d%-m", BEFORE_SUMMER, false), "313_");
    assert_string_equal(clock_at("%d%-H", BEFORE_SUMMER, false), "31_0");
}

TEST(a_timer_under_an_hour_gives_up_its_zero_and_then_its_seconds_on_few_digits)
{
    struct content content = {.kind = CONTENT_TIMER, .timer_us = 330 * S};

    render(digits(3, POINTS), &content, (struct moment){0});
    assert_string_equal(shown.text, "5:30");
    render(digits(2, POINTS), &content, (struct moment){0});
    assert_string_equal(shown.text, "5'");
}

TEST(an_id_that_runs_again_is_forgotten_and_no_other_with_it)
{
    char ids[ENDED_IDS_MAX + 1][NAME_SIZE];

    for (unsigned again = 1; again <= ENDED_IDS_MAX; again++) {
        struct layers own = {0};

        /* One too many, so the first is forgotten too. */
        for (unsigned i = 0; i <= ENDED_IDS_MAX; i++) {
            snprintf(ids[i], NAME_SIZE, "id%u", i);
            layers_note_ended(&own, ids[i]);
        }
        layers_forget_ended(&own, ids[again]);
        for (unsigned i = 0; i <= ENDED_IDS_MAX; i++)
            assert_int_equal(layers_has_ended(&own, ids[i]), i != 0 && i != again);
    }
}

TEST(a_layer_without_an_id_pushes_no_ended_one_out_of_memory)
{
    struct layers own = {0};

    layers_note_ended(&own, "first");
    for (unsigned i = 0; i < 100; i++) {
        layers_note_ended(&own, "");
        layers_note_ended(&own, "second");
    }
    assert_true(layers_has_ended(&own, "first"));
}

RUN_TESTS(T(a_clock_wakes_only_when_its_text_changes), T(a_clock_follows_daylight_saving),
          T(twelve_hours_keep_the_colon_in_place), T(the_colon_blinks_and_the_digits_stay),
          T(a_clock_format_cannot_overflow), T(a_timer_shows_zero_when_its_time_is_over),
          T(a_timer_counts_up), T(hours_never_pass_for_minutes),
          T(the_highest_priority_shows_and_the_newest_on_a_tie),
          T(layers_go_at_their_timeout_or_with_their_client),
          T(the_same_text_again_keeps_its_scroll),
          T(a_clocks_first_field_and_its_hours_keep_their_width),
          T(a_timer_under_an_hour_gives_up_its_zero_and_then_its_seconds_on_few_digits),
          T(an_id_that_runs_again_is_forgotten_and_no_other_with_it),
          T(a_layer_without_an_id_pushes_no_ended_one_out_of_memory))
