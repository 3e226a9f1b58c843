// SPDX-License-Identifier: MIT
/* The methods and writable properties of org.ledpanel1.Panel. */
#pragma once

#include "dbus/objects.h"

#define LAYERS_PER_CLIENT_MAX 64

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
METHOD(method_get_layer_state);
PROPERTY(property_set);

/* A filter for the whole connection. Its userdata is the struct objects. */
METHOD(panel_filter_set);
