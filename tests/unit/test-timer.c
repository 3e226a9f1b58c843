// SPDX-License-Identifier: MIT
/* The event loop's throttle. */
#include "base/timer.h"
#include "display.h"

#define INTERVAL_US (20 * USEC_PER_MSEC)

static void count(void *userdata)
{
    ++*(unsigned *)userdata;
}

TEST(requests_merge_and_run_at_most_once_an_interval)
{
    _cleanup_(sd_event_unrefp) sd_event *loop = NULL;
    uint64_t start_us = now_us(CLOCK_MONOTONIC);
    struct throttle throttle;
    unsigned n_runs = 0;

    assert_true(sd_event_default(&loop) >= 0);
    throttle_init(&throttle, INTERVAL_US, count, &n_runs);
    for (unsigned round = 1; round <= 3; round++) {
        throttle_request(&throttle);
        throttle_request(&throttle);
        assert_true(throttle.requested && sd_event_run(loop, 30 * USEC_PER_SEC) > 0);
        assert_int_equal(n_runs, round);
    }
    assert_true(now_us(CLOCK_MONOTONIC) >= start_us + 2 * INTERVAL_US);
    assert_int_equal(sd_event_run(loop, 0), 0);
    throttle_done(&throttle);
}

RUN_TESTS(T(requests_merge_and_run_at_most_once_an_interval))
