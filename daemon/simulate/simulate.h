// SPDX-License-Identifier: MIT
/* The implementation of --simulate. Nothing else in the daemon knows about the simulator. */
#pragma once

#include "dbus/objects.h"
#include "dbus/vtable.h"
#include "manager/manager.h"
#include "sim/trace.h"

/* boards.c: A simulated board for each configured panel. */
struct simulated_board {
    char name[NAME_SIZE]; /* of its panel */
    uint64_t fingerprint;
    struct sim_device *device;
};

struct simulator {
    struct sim sim;
    struct trace *trace; /* optional */
    struct panel_set *panels;
    struct simulated_board boards[PANELS_MAX];
    unsigned n_boards;
};

/* Makes the boards match the panels. Like a real chip, a model that stays wired keeps its state. */
void boards_update(struct simulator *simulator);

struct sim_device *boards_find(const struct simulator *simulator, const struct panel *panel);

/* operations.c: operates the inputs of a simulated panel, injects faults, and reads its display. */

/* A panel, and the board that stands in for its hardware. */
struct sim_panel {
    struct panel_set *panels;
    struct panel *panel;
    struct sim_device *device;
    struct sim *sim;
};

struct sim_view {
    struct sim_device device;
    struct led_set leds; /* the LEDs that are lit on any of its chips */
    struct frame frame;  /* what that looks like on this panel, dark if the display is off */
};

void sim_panel_read(struct sim_panel target, struct sim_view *ret);

/* A key is its name or its position. */
int sim_panel_set_key(struct sim_panel target, const char *key, bool pressed, struct reason *why);
int sim_panel_set_switch(struct sim_panel target, const char *name, bool on, struct reason *why);
int sim_panel_turn(struct sim_panel target, const char *name, int detents, unsigned per_second,
                   struct reason *why);

/* docs/simulator.md lists the faults. */
int sim_panel_inject(struct sim_panel target, const char *fault, unsigned amount,
                     struct reason *why);

/*
 * object.c: org.ledpanel1.Simulator. Its properties read the model on request, and are not
 * signalled.
 */

/* The userdata of its extension is the struct simulator. */
extern const sd_bus_vtable simulator_vtable[];

/* plug-in.c: connects the simulator to the daemon. */

/* Puts chip models behind the panels' lines, and their interface on the bus. `trace` is optional.
 */
void simulate_plug_in(struct simulator *simulator, struct objects *objects, struct trace *trace);
