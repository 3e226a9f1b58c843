// SPDX-License-Identifier: MIT
/* The methods of org.ledpanel1.Panel that put content in a layer. */
#pragma once

#include "dbus/objects.h"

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
