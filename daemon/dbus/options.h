// SPDX-License-Identifier: MIT
#pragma once

#include <systemd/sd-bus.h>

#include "content/layers.h"

struct show_options {
    struct layer layer;
    int decimals;
    bool zero_pad;
};

/* Reads the a{sv} of a Show method into a layer that lacks only its content proper. */
int options_read(sd_bus_message *message, enum content_kind kind, struct show_options *ret,
                 struct reason *why);
