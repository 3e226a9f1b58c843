// SPDX-License-Identifier: MIT
/* org.ledpanel1.Manager. Its userdata is the struct objects. */
#pragma once

#include "dbus/objects.h"

extern const sd_bus_vtable manager_vtable[];

/* Reloads the configuration, and tells the bus. */
int objects_reload(struct objects *objects, char **ret_errors);
