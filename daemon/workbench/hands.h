// SPDX-License-Identifier: MIT
/* The hands and eyes of someone in front of a simulated panel. */
#pragma once

#include "workbench/boards.h"

/* A panel, and the board that stands in for its hardware. */
struct bench {
    struct panel_set *panels;
    struct panel *panel;
    struct sim_device *device;
};

struct sim_view {
    struct sim_device device;
    struct led_set leds; /* those that the model would light with the display on */
    struct frame frame;  /* what that looks like on this panel, dark if the display is off */
};

void bench_look(struct bench bench, struct sim_view *ret);

/* A key is its name or its position. */
int bench_set_key(struct bench bench, const char *key, bool pressed, struct reason *why);
int bench_set_switch(struct bench bench, const char *name, bool on, struct reason *why);
int bench_turn(struct bench bench, const char *name, int detents, unsigned per_second,
               struct reason *why);

/* ledpanelctl(1) lists the faults. */
int bench_inject(struct bench bench, const char *fault, unsigned amount, struct reason *why);
