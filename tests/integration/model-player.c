// SPDX-License-Identifier: MIT
/*
 * Plays a waveform from another library into a chain of MAX7219 models. Each line of the input is a
 * time in nanoseconds and the levels of CLK, DIN and LOAD, as bits 0 to 2 of a number. At each rise
 * of LOAD, this prints every chip's lit LEDs, with one byte per digit and seg1 in bit 0. The
 * violated rules are printed last.
 */
#include <stdio.h>
#include <stdlib.h>

#include "sim/model/model.h"

static void print_lit(const struct model *model)
{
    for (unsigned chip = 0; chip < model->n_chips; chip++) {
        for (unsigned digit = 0; digit < 8; digit++) {
            unsigned lit = 0;

            for (unsigned seg = 1; seg <= 8 && model->chips[chip].on; seg++)
                lit |= (unsigned)model_is_lit(model, chip, digit, seg) << (seg - 1);
            printf("%02x", lit);
        }
    }
    putchar('\n');
}

int main(int argc, char **argv)
{
    static struct model model;
    unsigned before = 7;
    char line[64];

    model_init(&model, model_type_find("max7219"));
    model.n_chips = argc > 1 ? (unsigned)strtoul(argv[1], NULL, 10) : 1;
    for (unsigned pin = 0; pin < MODEL_PINS; pin++)
        model.pins[pin].push_pull = true;
    while (fgets(line, sizeof(line), stdin)) {
        char *rest;
        uint64_t now_ns = strtoull(line, &rest, 10);
        unsigned levels = (unsigned)strtoul(rest, NULL, 10);

        model_drive(&model, levels ^ before, levels, now_ns);
        model_advance(&model, now_ns + 1);
        if (levels & ~before & 1U << MODEL_STB)
            print_lit(&model);
        before = levels;
    }
    for (unsigned rule = 0; rule < MODEL_RULES; rule++)
        if (model.broken[rule])
            printf("%s; ", model_rule_names[rule]);
    putchar('\n');
    return EXIT_SUCCESS;
}
