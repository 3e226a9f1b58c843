// SPDX-License-Identifier: MIT
/* The interfaces between the parts of a model. */
#pragma once

#include "model.h"

extern const struct model_serial serial_two_wire, serial_strobe, serial_load;
extern const struct model_core core_led, core_aip1637, core_aip1721, core_tm1650, core_max7219,
    core_ht16k33;

static inline void rule_check(struct model *model, enum model_rule rule, bool kept)
{
    if (!kept)
        model->broken[rule]++;
}

static inline enum model_pin_id output_pin(const struct model *model)
{
    return model->separate_dout ? MODEL_DOUT : MODEL_DIO;
}

/* serial.c. Checks an edge of the clock, and returns false for one that a slow chip misses. */
bool serial_time_clock(struct model *model, bool level, uint64_t now_ns);

/* Takes the bit on the data line, and returns it. Whole bytes are logged, and go to the core. */
bool serial_take_bit(struct model *model, unsigned setup_ns, uint64_t now_ns);

/* Commands and data common to the chips with an address pointer. */
void core_store(struct model *model, uint8_t byte, uint8_t *registers, unsigned size);
void core_switch_display(struct model *model, bool on);
