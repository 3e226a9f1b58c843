// SPDX-License-Identifier: MIT
#include "simulate/simulate.h"

static void on_configured(void *userdata)
{
    boards_update(userdata);
}

void simulate_plug_in(struct simulator *simulator, struct objects *objects, struct trace *trace)
{
    struct panel_set *panels = objects->panels;

    *simulator = (struct simulator){.trace = trace, .panels = panels};
    sim_init(&simulator->sim);
    panels->backend = &simulator->sim.backend;
    panels->configured = on_configured;
    panels->userdata = simulator;
    objects->extension = (struct extension){SIMULATOR_INTERFACE, simulator_vtable, simulator};
}
