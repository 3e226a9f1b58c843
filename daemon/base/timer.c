// SPDX-License-Identifier: MIT
#include "base/timer.h"

#include "common/alloc.h"

#define ACCURACY_US 1 /* sd-event reads 0 as 250 ms */

sd_event *event_loop(void)
{
    sd_event *event = NULL;

    sd_event_default(&event);
    sd_event_unref(event);
    return check_alloc(event);
}

static int on_timer(sd_event_source *source, uint64_t usec, void *userdata)
{
    struct timer *timer = userdata;

    timer->callback(timer->userdata);
    return 0;
}

void timer_init(struct timer *timer, clockid_t clock, void (*callback)(void *), void *userdata)
{
    *timer = (struct timer){.callback = callback, .userdata = userdata};
    sd_event_add_time(event_loop(), &timer->source, clock, NEVER, ACCURACY_US, on_timer, timer);
    sd_event_source_set_enabled(check_alloc(timer->source), SD_EVENT_OFF);
}

void timer_set(struct timer *timer, uint64_t when_us)
{
    sd_event_source_set_time(timer->source, when_us);
    sd_event_source_set_enabled(timer->source, when_us == NEVER ? SD_EVENT_OFF : SD_EVENT_ONESHOT);
}

void timer_done(struct timer *timer)
{
    timer->source = sd_event_source_disable_unref(timer->source);
}

static void on_throttle(void *userdata)
{
    struct throttle *throttle = userdata;

    throttle->requested = false;
    throttle->next_us = now_us(CLOCK_MONOTONIC) + throttle->interval_us;
    throttle->callback(throttle->userdata);
}

void throttle_init(struct throttle *throttle, uint64_t interval_us, void (*callback)(void *),
                   void *userdata)
{
    *throttle =
        (struct throttle){.callback = callback, .userdata = userdata, .interval_us = interval_us};
    timer_init(&throttle->timer, CLOCK_MONOTONIC, on_throttle, throttle);
}

void throttle_request(struct throttle *throttle)
{
    if (!throttle->requested)
        timer_set(&throttle->timer, throttle->next_us);
    throttle->requested = true;
}

void throttle_done(struct throttle *throttle)
{
    timer_done(&throttle->timer);
}
