// SPDX-License-Identifier: MIT
/* Opened lines of the simulator: each GPIO call goes to the devices on them. */
#pragma once

#include "sim/device.h"

struct sim {
    struct gpio_backend backend;
    struct sim_device *devices;
    struct sim_contact *contacts;
    bool virtual_time;   /* waits and calls take no real time; for one thread only */
    bool split_requests; /* count calls as libgpiod 1.6 needs them */
    uint64_t virtual_ns;
};

uint64_t sim_now_ns(const struct sim *sim);

int sim_open_lines(struct gpio_backend *backend, const struct gpio_line *lines, unsigned n_lines,
                   struct gpio **ret, struct reason *why);

/*
 * Waits for a pause between frames, and gives the caller exclusive access to the device until
 * sim_leave(). Only the thread that opens and closes lines may call it. Returns the time up to
 * which the device has been simulated.
 */
uint64_t sim_visit(struct sim_device *device);
void sim_leave(struct sim_device *device);

/* Takes a device off its lines, if they are open. */
void sim_detach(struct sim_device *device);
