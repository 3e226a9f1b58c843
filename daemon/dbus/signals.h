// SPDX-License-Identifier: MIT
/* What panels tell the bus. */
#pragma once

#include "dbus/objects.h"

/* Fills in `objects->listener`. */
void signals_init(struct objects *objects);
void signals_done(struct objects *objects);
