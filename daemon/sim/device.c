// SPDX-License-Identifier: MIT
#include "sim/device.h"

#include "common/time.h"

/* The daemon reads a knob more often than this, unless the machine has stalled. */
#define STALL_NS (6 * NSEC_PER_MSEC)

void sim_turn(struct sim_knob *knob, int steps, uint64_t step_ns, uint64_t now_ns)
{
    if (knob->steps_left == 0)
        knob->next_ns = now_ns + step_ns;
    knob->steps_left += steps;
    knob->step_ns = step_ns;
}

void sim_advance(struct sim_device *device, uint64_t now_ns)
{
    uint8_t *switches = &device->model.switches;

    for (struct sim_knob *knob = device->knobs; knob < device->knobs + SIM_ENCODERS_MAX; knob++) {
        /*
         * The simulated knob pauses while the machine stalls, so that a busy machine loses no
         * steps.
         */
        if (now_ns > knob->next_ns + STALL_NS)
            knob->next_ns = now_ns;
        for (; knob->steps_left != 0 && knob->next_ns <= now_ns; knob->next_ns += knob->step_ns) {
            bool equal = (*switches >> knob->pin_a & 1) == (*switches >> knob->pin_b & 1);

            /* The leading contact changes first, and the other contact follows it. */
            *switches ^= (uint8_t)BIT(equal == (knob->steps_left > 0) ? knob->pin_a : knob->pin_b);
            knob->steps_left += knob->steps_left > 0 ? -1 : 1;
        }
    }
    model_advance(&device->model, now_ns);
}
