// SPDX-License-Identifier: MIT
/* Records the pins of the models, as the chips see them, for a VCD file. */
#pragma once

#include "sim/sim.h"

struct trace;

/* Creates the file now, so that an invalid path fails at startup. */
int trace_open(const char *path, struct trace **ret, struct reason *why);

/* Adds the signals NAME_clk, NAME_dio and so on. The device's lines must not be open. */
void trace_add_device(struct trace *trace, struct sim_device *device, const char *name);

/* Writes the file and frees the trace. No traced lines may be open. */
int trace_finish(struct trace *trace, struct reason *why);
