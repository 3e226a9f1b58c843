// SPDX-License-Identifier: MIT
/* The other methods, and the writable properties of org.ledpanel1.Panel. */
#pragma once

#include "dbus/objects.h"

METHOD(method_clear);
METHOD(method_set_indicator);
METHOD(method_set_pwm);
METHOD(method_set_paused);
METHOD(method_step_brightness);
METHOD(method_toggle);
METHOD(method_next_page);
METHOD(method_watch);
METHOD(method_get_layer_state);
PROPERTY(property_set);

/* A filter for the whole connection. Its userdata is the struct objects. */
METHOD(panel_filter_set);
