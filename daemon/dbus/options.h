// SPDX-License-Identifier: MIT
#pragma once

#include <systemd/sd-bus.h>

#include "content/layers.h"

/* Reads the a{sv} of a Show method into a layer that lacks only its content proper. */
int options_read(sd_bus_message *message, enum content_kind kind, struct layer *ret,
                 struct reason *why);

/* Reads a variant with a whole number of any type, as options do. `name` is for the message. */
int variant_read_unsigned(sd_bus_message *message, const char *name, unsigned *ret,
                          struct reason *why);
