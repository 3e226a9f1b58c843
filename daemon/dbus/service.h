// SPDX-License-Identifier: MIT
/* The daemon's D-Bus service, which combines the objects, the clients and the connection. */
#pragma once

#include "dbus/objects.h"

/*
 * Fill in `panels`, `on_status` and any `extension` first. The service connects to the bus once the
 * panels have started.
 */
void service_init(struct objects *objects, bool user_bus);
void service_done(struct objects *objects);

/* manager-object.c: org.ledpanel1.Manager. Its userdata is the struct objects. */
extern const sd_bus_vtable manager_vtable[];

/* Reloads the configuration, and signals the reload. */
void objects_reload(struct objects *objects);

/* These repeat or discard the reloads that wait for a font. */
void objects_resume_reloads(struct objects *objects);
void objects_drop_reloads(struct objects *objects);
void objects_drop_trial_of(struct objects *objects, const struct client *client);

/* Ends the trial of a section, for example when its client has disconnected. */
void objects_end_trial(struct objects *objects);

/* panel-object.c: org.ledpanel1.Panel and org.ledpanel1.Input: their members, and the values of the
 * properties. */
extern const sd_bus_vtable panel_vtable[], input_vtable[];

/* These write a frame as the properties Segments and Lit do. */
int append_cells(sd_bus_message *message, const struct panel_config *config, const uint32_t *cells);
int append_indicator_names(sd_bus_message *message, const struct panel_config *config,
                           uint32_t mask);
