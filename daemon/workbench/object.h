// SPDX-License-Identifier: MIT
/* org.ledpanel1.Simulator. Its properties look at the model when asked, and signal nothing. */
#pragma once

#include "dbus/vtable.h"

/* The userdata of its extension is the struct simulator. */
extern const sd_bus_vtable simulator_vtable[];
