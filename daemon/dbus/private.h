// SPDX-License-Identifier: MIT
/* The interfaces between the files of dbus/. */
#pragma once

#include <systemd/sd-bus.h>

#include "content/layers.h"
#include "dbus/objects.h"
#include "dbus/vtable.h"

/* log-control.c: org.freedesktop.LogControl1, for systemctl service-log-level and
 * service-log-target. */
extern const sd_bus_vtable log_control_vtable[];

/* other-services.c: monitors logind, for a suspend, and ledpanel-actions. */
void other_services_init(struct objects *objects);
void other_services_done(struct objects *objects);

/* Call this for each new connection. */
int other_services_monitor(struct objects *objects);

/* options.c */

/* Reads the a{sv} of a Show method into a layer. The caller adds the content, unless `page` is set.
 */
int options_read(struct call *call, enum content_kind kind, const char *page, struct layer *ret);

/* Reads a variant with a whole number of any type, as options do. `name` is for the message. */
int variant_read_unsigned(sd_bus_message *message, const char *name, unsigned *ret,
                          struct reason *why);

/* signals.c: emits the panels' signals. */

/* Fills in `objects->listener`. */
void signals_init(struct objects *objects);
void signals_done(struct objects *objects);

/* panel-methods.c: the other methods, and the writable properties of org.ledpanel1.Panel. */
METHOD(method_clear);
METHOD(method_set_indicator);
METHOD(method_set_pwm);
METHOD(method_set_value);
METHOD(method_unset_value);
METHOD(method_add_to_value);
METHOD(method_set_paused);
METHOD(method_step_brightness);
METHOD(method_limit_brightness);
METHOD(method_toggle);
METHOD(method_next_page);
METHOD(method_watch);
METHOD(method_grab);
METHOD(method_ungrab);
METHOD(method_get_layer_state);
PROPERTY(property_set);

/* A filter for the whole connection. Its userdata is the struct objects. */
METHOD(panel_filter_set);

/* show-methods.c: the methods of org.ledpanel1.Panel that put content in a layer. */
#define LAYERS_PER_CLIENT_MAX 64

METHOD(method_show_text);
METHOD(method_show_number);
METHOD(method_show_bar);
METHOD(method_show_clock);
METHOD(method_show_timer);
METHOD(method_show_segments);
METHOD(method_show_frames);
METHOD(method_show_spinner);
METHOD(method_show_leds);
METHOD(method_add_to_timer);
METHOD(method_show_page);
METHOD(method_notify);
