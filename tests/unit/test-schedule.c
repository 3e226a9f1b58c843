// SPDX-License-Identifier: MIT
/* The brightness schedule, time windows, and unsynchronised clocks. */
#include <time.h>

#include "content/schedule.h"
#include "display.h"

#define BERLIN "CET-1CEST,M3.5.0,M10.5.0/3"
#define HOUR_S INT64_C(3600)
/* Noon UTC on the Saturdays before the changes of 2026. */
#define MARCH_28 INT64_C(1774699200)
#define OCTOBER_24 INT64_C(1792843200)

static const struct schedule night = {{{150, -1}, {420, 6}, {1320, 1}}, 3}; /* 2:30, 7:00, 22:00 */

/* Wakes as the daemon would for a day, and lists when each entry began, in UTC. */
static const char *changes_from(int64_t start_s)
{
    static char text[128];
    unsigned began = schedule_look_up(&night, NULL, start_s).began;

    *text = '\0';
    for (int64_t now_s = start_s; now_s < start_s + 24 * HOUR_S;) {
        struct schedule_slot slot = schedule_look_up(&night, NULL, now_s);

        if (slot.began != began)
            sprintf(text + strlen(text), "%02d:%02d=%d ", (int)(now_s / HOUR_S % 24),
                    (int)(now_s / 60 % 60), night.entries[slot.index].level);
        assert_true(slot.look_again_s > now_s);
        began = slot.began;
        now_s = slot.look_again_s;
    }
    return text;
}

static void use_zone(const char *zone)
{
    setenv("TZ", zone, true);
    tzset();
}

TEST(the_last_entry_of_a_day_holds_past_midnight)
{
    use_zone("UTC");
    assert_string_equal(changes_from(MARCH_28), "22:00=1 02:30=-1 07:00=6 ");
    assert_int_equal(schedule_look_up(&night, NULL, 0).index, 2);
}

TEST(an_entry_in_the_skipped_hour_begins_after_it)
{
    use_zone(BERLIN);
    assert_string_equal(changes_from(MARCH_28), "21:00=1 01:00=-1 05:00=6 ");
}

TEST(an_entry_in_the_repeated_hour_begins_once)
{
    use_zone(BERLIN);
    assert_string_equal(changes_from(OCTOBER_24), "20:00=1 00:30=-1 06:00=6 ");
    assert_int_equal(schedule_look_up(&night, NULL, OCTOBER_24 + 13 * HOUR_S + 600).index, 0);
}

TEST(a_clock_in_doubt_blinks_or_is_dashes)
{
    struct content clock = {.kind = CONTENT_CLOCK, .text = "%-I:%M"}, text = {.text = "12"};
    struct moment now = {.wall_us = 500000, .unsynced = UNSYNCED_DASHES};

    use_zone("UTC");
    assert_string_equal(render(digits(4, COLON), &clock, now), "--:--");
    now.unsynced = UNSYNCED_BLINK;
    assert_string_equal(render(digits(4, COLON), &clock, now), "____");
    assert_string_equal(render(digits(4, COLON), &text, now), "12__");
    now.wall_us = 0;
    assert_string_equal(render(digits(4, COLON), &clock, now), "12:00");
}

/* Wakes as the daemon would for some hours, and lists when the window opened and shut, in UTC. */
static const char *turns_of(struct window window, const char *zone, int64_t start_s, int hours)
{
    static char text[128];
    int64_t now_s = start_s, next_s;
    bool was_open = window_is_open(&window, zone, now_s, &next_s);

    for (*text = '\0'; next_s < start_s + hours * HOUR_S;) {
        assert_true(next_s > now_s);
        now_s = next_s;
        if (window_is_open(&window, zone, now_s, &next_s) == was_open)
            continue;
        was_open = !was_open;
        strftime(text + strlen(text), sizeof(text) - strlen(text), was_open ? " %a %R" : "-%R",
                 gmtime(&(time_t){(time_t)now_s}));
    }
    return text;
}

TEST(a_window_belongs_to_the_day_on_which_it_begins)
{
    use_zone("UTC");
    assert_string_equal(turns_of((struct window){1380, 60, BIT(0) | BIT(2)}, NULL, MARCH_28, 168),
                        " Sun 23:00-01:00 Tue 23:00-01:00");
    assert_string_equal(turns_of((struct window){0, 0, BIT(1) | BIT(2)}, NULL, MARCH_28, 168),
                        " Mon 00:00-00:00");
    assert_string_equal(turns_of((struct window){390, 395, BIT(1)}, "Asia/Tokyo", MARCH_28, 168),
                        " Sun 21:30-21:35");
}

/* Berlin's clocks change at 01:00 UTC. */
TEST(a_window_opens_once_on_the_days_of_daylight_saving)
{
    static const struct {
        struct window window;
        const char *in_march, *in_october;
    } cases[] = {
        {{150, 155, 127}, " Sun 01:30-01:35", " Sun 00:30-00:35"},
        {{120, 180, 127}, " Sun 01:00-02:00", " Sun 00:00-02:00"},
        {{150, 240, 127}, " Sun 01:00-02:00", " Sun 00:30-03:00"},
        {{60, 150, 127}, " Sun 00:00-01:00", " Sat 23:00-00:30"},
        {{390, 395, 127}, " Sun 04:30-04:35", " Sun 05:30-05:35"},
    };

    use_zone("EST5");
    for (size_t i = 0; i < ELEMENTSOF(cases); i++) {
        assert_string_equal(turns_of(cases[i].window, "Europe/Berlin", MARCH_28, 24),
                            cases[i].in_march);
        assert_string_equal(turns_of(cases[i].window, "Europe/Berlin", OCTOBER_24, 24),
                            cases[i].in_october);
    }
    assert_int_equal(zone_offset_s(NULL, MARCH_28), -5 * HOUR_S);
}

TEST(a_named_zone_has_the_c_librarys_time_all_year)
{
    static const char *const zones[] = {"Australia/Lord_Howe", "America/St_Johns"};
    char ours[CLOCK_TEXT_SIZE], theirs[CLOCK_TEXT_SIZE];

    for (int64_t hour = 0; hour < INT64_C(800) * 24; hour += 7) {
        uint64_t wall_us = (uint64_t)(MARCH_28 + hour * HOUR_S) * 1000000;

        use_zone("UTC");
        clock_format("%a %F %T %Z %z %s", zones[hour % 2], wall_us, ours);
        use_zone(zones[hour % 2]);
        clock_format("%a %F %T %Z %z %s", NULL, wall_us, theirs);
        assert_string_equal(ours, theirs);
    }
}

RUN_TESTS(T(a_window_belongs_to_the_day_on_which_it_begins),
          T(a_window_opens_once_on_the_days_of_daylight_saving),
          T(a_named_zone_has_the_c_librarys_time_all_year),
          T(the_last_entry_of_a_day_holds_past_midnight),
          T(an_entry_in_the_skipped_hour_begins_after_it),
          T(an_entry_in_the_repeated_hour_begins_once), T(a_clock_in_doubt_blinks_or_is_dashes))
