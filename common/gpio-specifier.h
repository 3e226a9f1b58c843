// SPDX-License-Identifier: MIT
/* How a device tree names a line of a GPIO controller. */
#pragma once

#include "common/macros.h"

#define ALLWINNER_BANK_LINES 32
#define ALLWINNER_BANK_L 11

/*
 * Returns the line's offset, from the first two of the `n_cells` that follow the phandle. Most
 * controllers have an offset and flags. Allwinner's have a bank and a pin before the flags, and
 * bank L is the first of its controller, although vendor trees number it as the twelfth.
 */
static inline uint64_t gpio_specifier_offset(unsigned n_cells, uint32_t first, uint32_t second)
{
    if (n_cells <= 2)
        return first;
    if (first >= ALLWINNER_BANK_L)
        first -= ALLWINNER_BANK_L;
    return (uint64_t)ALLWINNER_BANK_LINES * first + second;
}
