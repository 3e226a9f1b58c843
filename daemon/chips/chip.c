// SPDX-License-Identifier: MIT
#include "chips/chip.h"

#include "common/alloc.h"

/* Returns a pin's index in its bank, from 0. */
static unsigned pin_place(const struct chip *chip, enum pin_kind kind, unsigned pin)
{
    return pin - lowest_bit(chip->banks[kind].pins);
}

unsigned chip_ram_bit(const struct chip *chip, unsigned grid, unsigned seg)
{
    unsigned seg_bit =
        chip->seg_bits ? chip->seg_bits[seg] : pin_place(chip, PIN_SEG, seg) * chip->seg_stride;

    return pin_place(chip, PIN_GRID, grid) * chip->grid_stride + seg_bit;
}

unsigned chip_key_index(const struct chip *chip, unsigned key, unsigned scan)
{
    return pin_place(chip, PIN_KEY, key) * count_bits(chip->banks[PIN_SCAN].pins) +
           pin_place(chip, PIN_SCAN, scan);
}

int chip_check_keys(const struct chip *chip, const char *name, struct reason *why)
{
    if (chip->banks[PIN_KEY].pins)
        return 0;
    return FAIL(why, -EINVAL, "%s has no keys that can be read%s%s", name,
                chip->why_no_keys ? ": " : "", chip->why_no_keys ?: "");
}

int chip_choose_mode(const struct chip *chip, const struct pin_usage *used, struct reason *why)
{
    if (chip->driver->derive_mode)
        return chip->driver->derive_mode(used, why);
    if (!chip->modes[0].grids)
        return 0;

    for (int i = 0; i < CHIP_MODES_MAX && chip->modes[i].grids; i++) {
        uint32_t missing_segs = used->pins[PIN_SEG] & ~chip->modes[i].segs;

        if (used->pins[PIN_GRID] & ~chip->modes[i].grids)
            continue;
        if (!missing_segs)
            return i;
        /*
         * Later modes have more grids and fewer segments, so none of them has the missing segment
         * either.
         */
        return FAIL(why, -EINVAL, "no mode of %s has both grid%d and seg%u", chip->names[0],
                    31 - __builtin_clz(used->pins[PIN_GRID]), lowest_bit(missing_segs));
    }
    return FAIL(why, -EINVAL, "no mode of %s has these grids", chip->names[0]);
}

int chip_update(struct chip_link *link, const struct chip_state *wanted)
{
    if (!link->in_sync)
        link->data_command = 0;

    int r = link->chip->driver->update(link, wanted);
    link->in_sync = r >= 0;
    link->sent = *wanted;
    return r;
}
