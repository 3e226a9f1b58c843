// SPDX-License-Identifier: MIT
/*
 * A GPIO back end with chip models behind its lines. Any line name exists; GPIO<n> is line n of
 * gpiochip0, whose label is "ledpanel-sim".
 */
#pragma once

#include <stdatomic.h>

#include "gpio/gpio.h"
#include "sim/model/model.h"

#define SIM_ENCODERS_MAX 2

struct sim_knob {
    unsigned pin_a, pin_b;
    int steps_left;
    uint64_t step_ns, next_ns;
};

/* While its lines are open, a device belongs to the thread that drives them. */
struct sim_device {
    struct sim_device *next;
    struct model model;
    struct gpio_address lines[MODEL_PINS]; /* no chip name: not wired */
    struct sim_knob knobs[SIM_ENCODERS_MAX];

    atomic_bool gpio_chip_gone, line_busy; /* these two are also the main thread's */
    unsigned stall_at_call, fail_at_call;  /* counting from now; 0 is never */
    uint64_t stall_ns;
    uint64_t n_calls;
};

struct sim {
    struct gpio_backend backend;
    struct sim_device *devices;
    bool virtual_time;   /* waits and calls take no real time; for one thread only */
    bool split_requests; /* count calls as libgpiod 1.6 needs them */
    uint64_t virtual_ns;
};

void sim_init(struct sim *sim);
uint64_t sim_now_ns(const struct sim *sim);

/* `lines` is by model pin. Returns NULL if there is no model of the chip. */
struct sim_device *sim_add_device(struct sim *sim, const char *chip, const struct gpio_name *lines);
void sim_remove_device(struct sim *sim, struct sim_device *device);

/* Turns a knob on two SW pins by quarter cycles; positive means that pin A leads. */
void sim_turn(struct sim_knob *knob, int steps, uint64_t step_ns, uint64_t now_ns);

/* Brings the knobs and the pins up to date. */
void sim_advance(struct sim_device *device, uint64_t now_ns);

int sim_open_lines(struct gpio_backend *backend, const struct gpio_line *lines, unsigned n_lines,
                   struct gpio **ret, struct reason *why);
