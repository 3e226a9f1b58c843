// SPDX-License-Identifier: MIT
/* What --simulate plugs into the daemon. Nothing else in the daemon knows of the simulator. */
#pragma once

#include "dbus/objects.h"
#include "workbench/boards.h"

/* Puts chip models behind the panels' lines, and their interface on the bus. `trace` is optional.
 */
void simulate_plug_in(struct simulator *simulator, struct objects *objects, struct trace *trace);
