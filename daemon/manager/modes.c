// SPDX-License-Identifier: MIT
#include "manager/private.h"

#include "common/alloc.h"
#include "panel/owner.h"

struct chip_in_use {
    struct chip_place place;
    uint8_t mode;
};

static const struct chip_in_use *find_chip(const struct panel_set *set,
                                           const struct panel_config *config)
{
    for (size_t i = 0; i < set->n_chips_in_use; i++)
        if (chip_place_holds(set, &set->chips_in_use[i].place, config))
            return &set->chips_in_use[i];
    return NULL;
}

void modes_check(struct panel_set *set, const struct config *config, struct config_errors *errors)
{
    FOR_EACH_PANEL (panel, set)
        if (panel_config(panel)->port.chip->driver->derive_mode && panel_link(panel)->has_written &&
            !find_chip(set, panel_config(panel)))
            *APPEND(set->chips_in_use, set->n_chips_in_use) =
                (struct chip_in_use){chip_place_of(panel), panel_config(panel)->mode};

    for (unsigned i = 0; i < config->n_panels; i++) {
        const struct panel_config *next = config->panels[i];
        const struct chip_in_use *chip = find_chip(set, next);

        if (chip && chip->mode != next->mode)
            config_error(errors, (struct place){set->config_path, 0},
                         "panel '%s' would change the mode of its %s from %02X to %02X (which "
                         "selects the PWM, KEY and SW pins), but the chip does not allow that "
                         "while it is running; stop ledpaneld and power-cycle the chip first",
                         next->name, next->chip_name, chip->mode, next->mode);
    }
}
