// SPDX-License-Identifier: MIT
/* The hands and eyes of someone in front of a simulated panel. */
#pragma once

#include "panel/manager.h"

struct sim_view {
    struct sim_device device;
    struct led_set leds; /* those that the model would light with the display on */
    struct frame frame;  /* what that looks like on this panel, dark if the display is off */
};

void simulation_look(struct panel *panel, struct sim_view *ret);

/* A key is its name or its position. */
int simulation_set_key(struct panel *panel, const char *key, bool pressed, struct reason *why);
int simulation_set_switch(struct panel *panel, const char *name, bool on, struct reason *why);
int simulation_turn(struct panel *panel, const char *name, int detents, unsigned per_second,
                    struct reason *why);

/* ledpanelctl(1) lists the faults. */
int simulation_inject(struct manager *manager, struct panel *panel, const char *fault,
                      unsigned amount, struct reason *why);
