// SPDX-License-Identifier: MIT
/* The daemon on the bus: this puts the objects, the clients and the connection together. */
#pragma once

#include "dbus/objects.h"

/* Fill in `panels`, `on_status` and any `extension` before this. */
void service_init(struct objects *objects, bool user_bus);
void service_done(struct objects *objects);
