// SPDX-License-Identifier: MIT
/* One-shot timers and throttles on the thread's default event loop. */
#pragma once

#include <systemd/sd-event.h>

#include "common/time.h"

struct timer {
    sd_event_source *source;
    void (*callback)(void *userdata);
    void *userdata;
};

void timer_init(struct timer *timer, clockid_t clock, void (*callback)(void *), void *userdata);
void timer_set(struct timer *timer, uint64_t when_us); /* NEVER turns it off */
void timer_done(struct timer *timer);

/* Runs its callback soon after a request, but at most once per interval. Requests are merged. */
struct throttle {
    struct timer timer;
    void (*callback)(void *userdata);
    void *userdata;
    uint64_t interval_us, next_us;
    bool requested;
};

void throttle_init(struct throttle *throttle, uint64_t interval_us, void (*callback)(void *),
                   void *userdata);
void throttle_request(struct throttle *throttle);
void throttle_done(struct throttle *throttle);

/* The loop that main() holds. The caller gets no reference. */
sd_event *event_loop(void);

/* The wait before the next retry: it doubles from 50 ms up to 2 s. Start with 0. */
static inline uint64_t next_backoff_us(uint64_t previous_us)
{
    return MIN(MAX(previous_us * 2, 50 * USEC_PER_MSEC), 2 * USEC_PER_SEC);
}
