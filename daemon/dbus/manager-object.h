// SPDX-License-Identifier: MIT
/* org.ledpanel1.Manager. Its userdata is the struct objects. */
#pragma once

#include "dbus/objects.h"

extern const sd_bus_vtable manager_vtable[];

/* Reloads the configuration, and tells the bus. */
int objects_reload(struct objects *objects, char **ret_errors);

/* Ends the trial of a section, as when its client has left. */
void objects_end_trial(struct objects *objects);
