// SPDX-License-Identifier: MIT
/* org.ledpanel1.Panel and org.ledpanel1.Input: their members, and the values of the properties. */
#pragma once

#include "dbus/objects.h"

extern const sd_bus_vtable panel_vtable[], input_vtable[];

/* These write a frame as the properties Segments and Lit do. */
int append_cells(sd_bus_message *message, const struct panel_config *config, const uint32_t *cells);
int append_indicator_names(sd_bus_message *message, const struct panel_config *config,
                           uint32_t mask);
