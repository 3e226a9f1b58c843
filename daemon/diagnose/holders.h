// SPDX-License-Identifier: MIT
/*
 * A spi-gpio or i2c-gpio node of the device tree holds its lines even if no driver for the display
 * is there. A line tells only that "sck" has it, so the device is found by its node's properties.
 */
#pragma once

#include "common/finding.h"
#include "gpio/gpio.h"

#define PANEL_LINES 3 /* clk, dio and stb */

struct held_lines {
    const char *panel;
    enum bus_kind chip_bus;                 /* the kind of bus that the chip can be on */
    struct gpio_address lines[PANEL_LINES]; /* one that is not there has no chip */
};

/*
 * Returns the roles, as bits, whose lines such a device holds. Their fault is then added, with what
 * `setup` may offer. `sys` is where sysfs is.
 */
uint32_t check_bus_holders(struct findings *findings, const char *sys,
                           const struct held_lines *held);

/* Adds a fault for each loaded module that drives such panels. */
void check_rival_modules(struct findings *findings, const char *sys);
