// SPDX-License-Identifier: MIT
/* The kernel's spidev and i2c-dev devices. These two are as in struct gpio_backend. */
#pragma once

#include "gpio/gpio.h"

int bus_find(const struct gpio_name *name, struct gpio_address *ret, struct reason *why);
int bus_open(const struct gpio_address *address, struct gpio **ret, struct reason *why);
