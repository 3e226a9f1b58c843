// SPDX-License-Identifier: MIT
#pragma once

#include "dbus/service.h"

METHOD(method_show_text);
METHOD(method_show_number);
METHOD(method_show_clock);
METHOD(method_show_timer);
METHOD(method_show_segments);
METHOD(method_show_leds);
METHOD(method_clear);
METHOD(method_set_indicator);
METHOD(method_set_pwm);
METHOD(method_watch);
PROPERTY(property_set);

/* Shared with the simulator's view of the same display. */
int append_cells(sd_bus_message *message, const struct panel *panel, const uint32_t *cells);
int append_indicator_names(sd_bus_message *message, const struct panel *panel, uint32_t mask);
