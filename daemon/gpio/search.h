// SPDX-License-Identifier: MIT
/* Finds a line among /dev/gpiochip*. */
#pragma once

#include "gpio/gpio.h"

int line_find(const struct gpio_name *name, struct gpio_address *ret, struct reason *why);
