// SPDX-License-Identifier: MIT
/* A chip model with its lines, its simulated knobs and its injected faults. */
#pragma once

#include "gpio/gpio.h"
#include "sim/model/model.h"

#define SIM_ENCODERS_MAX 2
#define SIM_SHARERS_MAX 64 /* devices on lines that are opened together */

struct sim_knob {
    unsigned pin_a, pin_b;
    int steps_left;
    uint64_t step_ns, next_ns;
};

/* While its lines are open, any thread but the one that drives them must use sim_visit(). */
struct sim_device {
    struct sim_device *next;
    struct sim_lines *opened; /* NULL while its lines are closed */
    struct model model;
    struct gpio_address lines[MODEL_PINS]; /* no chip name: not wired */
    struct sim_knob knobs[SIM_ENCODERS_MAX];

    unsigned lowest_spi_hz; /* of its bus's controller */
    bool cannot_ignore_nak;

    bool gpio_chip_gone, line_busy;
    unsigned stall_at_call, fail_at_call; /* counting from now; 0 is never */
    uint64_t stall_ns;
    unsigned n_garbles;
    uint64_t n_calls;
};

/* Turns a knob on two SW pins by quarter cycles; positive means that pin A leads. */
void sim_turn(struct sim_knob *knob, int steps, uint64_t step_ns, uint64_t now_ns);

/* Brings the knobs and the pins up to date. */
void sim_advance(struct sim_device *device, uint64_t now_ns);

/* controllers.c: simulated SPI and I²C controllers, which turn a frame into edges. */

/* `clock` gives the time. The result is that of a bus's `transfer`. */
int controller_transfer(struct sim_device *const *devices, size_t n_devices, struct gpio *clock,
                        struct bus_message *frame);
