// SPDX-License-Identifier: MIT
/*
 * A spi-gpio or i2c-gpio node in the device tree holds its lines even if there is no driver for the
 * display. A line's consumer is only a label such as "sck", so the device is found through its
 * node's properties.
 */
#pragma once

#include "common/finding.h"
#include "gpio/gpio.h"

#define PANEL_LINES 3 /* clk, dio and stb */

struct held_lines {
    const char *panel;
    enum bus_kind chip_bus;                 /* the kind of bus that the chip can be on */
    struct gpio_address lines[PANEL_LINES]; /* an unused line has no chip name */
};

/*
 * Returns a mask of the roles whose lines such a device holds, and adds a fault and any offers for
 * `setup`. `sys` is the mount point of sysfs.
 */
uint32_t check_bus_holders(struct findings *findings, const char *sys,
                           const struct held_lines *held);

/* Adds a fault for each loaded module that drives such panels. */
void check_conflicting_modules(struct findings *findings, const char *sys);
