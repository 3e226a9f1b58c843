// SPDX-License-Identifier: MIT
#include "common/time.h"
#include "gpio/gpio.h"

/*
 * A thread may wake up this much too late, so it sleeps only until shortly before the time, and
 * then spins.
 */
#define SPIN_NS (60 * NSEC_PER_USEC)

uint64_t gpio_real_now_ns(struct gpio *gpio)
{
    return now_ns(CLOCK_MONOTONIC);
}

void gpio_real_wait_until(struct gpio *gpio, uint64_t when_ns)
{
    for (uint64_t now; (now = now_ns(CLOCK_MONOTONIC)) < when_ns;) {
        if (when_ns - now > SPIN_NS + SPIN_NS / 2) {
            struct timespec wake = timespec_from_ns(when_ns - SPIN_NS);

            clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &wake, NULL);
        }
    }
}
