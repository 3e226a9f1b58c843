// SPDX-License-Identifier: MIT
/* The time of day: which entry is in force, and clocks that may be wrong. */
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
    unsigned began = schedule_look_up(&night, start_s).began;

    *text = '\0';
    for (int64_t now_s = start_s; now_s < start_s + 24 * HOUR_S;) {
        struct schedule_slot slot = schedule_look_up(&night, now_s);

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
    assert_int_equal(schedule_look_up(&night, 0).index, 2);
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
    assert_int_equal(schedule_look_up(&night, OCTOBER_24 + 13 * HOUR_S + 600).index, 0);
}

TEST(a_clock_in_doubt_blinks_or_is_dashes)
{
    struct content clock = {.kind = CONTENT_CLOCK, .text = "%-I:%M"}, text = {.text = "12"};
    struct moment now = {.wall_us = 500000, .doubt = DOUBT_DASHES};

    use_zone("UTC");
    assert_string_equal(render(digits(4, COLON), &clock, now), "--:--");
    now.doubt = DOUBT_BLINK;
    assert_string_equal(render(digits(4, COLON), &clock, now), "____");
    assert_string_equal(render(digits(4, COLON), &text, now), "12__");
    now.wall_us = 0;
    assert_string_equal(render(digits(4, COLON), &clock, now), "12:00");
}

RUN_TESTS(T(the_last_entry_of_a_day_holds_past_midnight),
          T(an_entry_in_the_skipped_hour_begins_after_it),
          T(an_entry_in_the_repeated_hour_begins_once), T(a_clock_in_doubt_blinks_or_is_dashes))
