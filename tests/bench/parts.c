// SPDX-License-Identifier: MIT
/* Measures a knob and two buttons on GPIO lines, whose contacts bounce for 1 ms. */
#include "bench.h"
#include "ledpanel.h"

#define PARTS "key.a = GPIO13\nkey.b = GPIO19\nencoder.knob = GPIO5 GPIO6\n"
#define BOUNCE_US 1000
#define UNTIL_REST_SECONDS 7
#define REST_SECONDS 20
#define TURNS 20
#define DETENTS_PER_TURN 50

static struct ledpanel *start_with_parts(const char *settings, bool has_interrupts)
{
    struct ledpanel *panel = check_alloc(ledpanel_new(LEDPANEL_BUS_USER, NULL));

    start_one_panel(settings);
    MUST(ledpanel_sim_inject(panel, "bounce", BOUNCE_US));
    if (!has_interrupts)
        MUST(ledpanel_sim_inject(panel, "no-interrupts", 0));
    return panel;
}

/* This stops the daemon. */
static double count_wake_ups_at_rest(void)
{
    sleep(UNTIL_REST_SECONDS);

    unsigned long before = stage_usage().wake_ups;
    sleep(REST_SECONDS);

    double per_second = (double)(stage_usage().wake_ups - before) / REST_SECONDS;
    stage_stop();
    return per_second;
}

static void bench_rest(void)
{
    struct ledpanel *panel = start_with_parts(PARTS "idle = text 1234", true);

    /* The inputs are used first, to show that the thread goes back to sleep. */
    MUST(ledpanel_sim_set_key(panel, "a", true));
    MUST(ledpanel_sim_turn(panel, "knob", 3, 30));
    usleep(100000);
    MUST(ledpanel_sim_set_key(panel, "a", false));
    ledpanel_free(panel);

    double with = count_wake_ups_at_rest();
    start_one_panel("idle = text 1234");
    double without = count_wake_ups_at_rest();
    ledpanel_free(start_with_parts(PARTS "idle = text 1234", false));
    double scanned = count_wake_ups_at_rest();

    report("A knob and two buttons on lines with interrupts, at rest",
           "0.2 wake-ups a second, as without them", with <= 0.2 && with <= without,
           "%.2f; %.2f without them; %.0f on scanned lines", with, without, scanned);
}

static void bench_button(void)
{
    ledpanel_free(start_with_parts(PARTS "idle = text 0123456789 0123456789", true));
    report_press_latency("A button's edge to the signal, all cores busy, text scrolling",
                         "30 ms at the 99th percentile");
}

/* Every fifth turn follows a rest, and each detent changes the display. */
static void bench_knob(const char *work, bool has_interrupts, unsigned per_second)
{
    struct ledpanel *panel =
        start_with_parts(PARTS "value.n = client\npage.n = changed 1s text {n}\n"
                               "action.knob.up = add n 1\naction.knob.down = add n -1",
                         has_interrupts);
    unsigned n_lost = 0, n_added = 0, n_reversed = 0;
    const struct ledpanel_event *event;

    MUST(ledpanel_subscribe(panel, LEDPANEL_WANT_INPUT));
    for (unsigned turn = 0; turn < TURNS; turn++) {
        int direction = turn % 2 ? -1 : 1, count = 0;

        sleep(turn % 5 ? 0 : 5);
        MUST(ledpanel_sim_turn(panel, "knob", direction * DETENTS_PER_TURN, per_second));
        while (MUST(ledpanel_next_event(panel, &event, 500))) {
            count += MAX(event->value * direction, 0);
            n_reversed += (unsigned)MAX(-event->value * direction, 0);
        }
        n_lost += (unsigned)MAX(DETENTS_PER_TURN - count, 0);
        n_added += (unsigned)MAX(count - DETENTS_PER_TURN, 0);
    }
    ledpanel_free(panel);
    stage_stop();
    report(work, "No detent lost, added or reversed", n_lost + n_added + n_reversed == 0,
           "%u lost, %u added and %u reversed of %u", n_lost, n_added, n_reversed,
           TURNS * DETENTS_PER_TURN);
}

void bench_parts(void)
{
    bench_rest();
    bench_button();
    bench_knob("A knob at 100 detents a second, on lines with interrupts", true, 100);
    bench_knob("A knob at 30 detents a second, on scanned lines", false, 30);
}
