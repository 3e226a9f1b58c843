// SPDX-License-Identifier: MIT
/* SPI and I²C controllers: they turn a frame into edges, as the kernel's would. */
#pragma once

#include "sim/device.h"

/* `clock` gives the time. The result is that of a bus's `transfer`. */
int controller_transfer(struct sim_device *device, struct gpio *clock, struct bus_frame *frame);
