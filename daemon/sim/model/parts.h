// SPDX-License-Identifier: MIT
/* What the parts of a model offer each other. */
#pragma once

#include "model.h"

extern const struct model_serial serial_two_wire, serial_strobe;
extern const struct model_core core_led, core_aip1637, core_aip1721, core_tm1650;

static inline void rule_check(struct model *model, enum model_rule rule, bool kept)
{
    if (!kept)
        model->broken[rule]++;
}

static inline enum model_pin_id output_pin(const struct model *model)
{
    return model->separate_dout ? MODEL_DOUT : MODEL_DIO;
}

/* Commands and data common to the chips with an address pointer. */
void core_store(struct model *model, uint8_t byte, uint8_t *registers, unsigned size);
void core_switch_display(struct model *model, bool on);
