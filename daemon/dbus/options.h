// SPDX-License-Identifier: MIT
#pragma once

#include <systemd/sd-bus.h>

#include "content/layers.h"

/* Reads the a{sv} of a Show method into a layer that lacks only its content proper. */
int options_read(sd_bus_message *message, enum content_kind kind, struct layer *ret,
                 struct reason *why);
