// SPDX-License-Identifier: MIT
/* The 40-pin header of a Raspberry Pi. */
#pragma once

#include "common/macros.h"

#define PI_HEADER_PINS 40
#define PI_HEADER_LINES 28
#define PI_5_LABEL "pinctrl-rp1"

/*
 * On a GPIO chip with such a label, GPIOn of the header is line n, regardless of the line's name.
 */
static inline bool is_pi_header_label(const char *label)
{
    return streq(label, "pinctrl-bcm2835") || streq(label, "pinctrl-bcm2711") ||
           streq(label, PI_5_LABEL);
}

/* Returns the function of a header pin, counted from 1: "GPIO23", "3.3 V", "5 V" or "GND". */
static inline const char *pi_header_pin(unsigned pin)
{
    // clang-format off
    static const char *const pins[PI_HEADER_PINS] = {
        "3.3 V",  "5 V",    "GPIO2",  "5 V",    "GPIO3",  "GND",    "GPIO4",  "GPIO14",
        "GND",    "GPIO15", "GPIO17", "GPIO18", "GPIO27", "GND",    "GPIO22", "GPIO23",
        "3.3 V",  "GPIO24", "GPIO10", "GND",    "GPIO9",  "GPIO25", "GPIO11", "GPIO8",
        "GND",    "GPIO7",  "GPIO0",  "GPIO1",  "GPIO5",  "GND",    "GPIO6",  "GPIO12",
        "GPIO13", "GND",    "GPIO19", "GPIO16", "GPIO26", "GPIO20", "GND",    "GPIO21",
    };
    // clang-format on

    return pin >= 1 && pin <= PI_HEADER_PINS ? pins[pin - 1] : "";
}
