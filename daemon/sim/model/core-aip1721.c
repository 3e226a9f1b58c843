// SPDX-License-Identifier: MIT
#include "parts.h"

#define BURST_MAX 14

/* Section 4.5.1: which of a group's four pins a mode field takes away from the LCD. */
static unsigned taken_pins(const struct model *model, unsigned field_shift)
{
    static const uint8_t pins[] = {0x0, 0x8, 0xC, 0xF};

    return pins[model->chip.mode >> field_shift & 3];
}

static void command(struct model *model, uint8_t byte)
{
    struct model_chip *chip = &model->chip;

    switch (byte >> 6) {
    case 0:
        rule_check(model, RULE_MODE_CHANGE, !chip->mode_is_set || byte == chip->mode);
        chip->mode = byte;
        chip->mode_is_set = true;
        break;
    case 1:
        rule_check(model, RULE_TEST_MODE, !(byte & 0x08));
        rule_check(model, RULE_UNKNOWN_COMMAND, !(byte & 0x30));
        chip->data_command = byte;
        chip->reading = byte & 0x02;
        break;
    case 2:
        rule_check(model, RULE_UNKNOWN_COMMAND, !(byte & 0x20));
        chip->level = byte & 0x07;
        chip->half_bias = byte & 0x08;
        core_switch_display(model, byte & 0x10);
        break;
    default:
        chip->address = byte & 0x3F;
    }
}

static void receive(struct model *model, uint8_t byte)
{
    struct model_chip *chip = &model->chip;

    rule_check(model, RULE_LONG_BURST, chip->n_bytes <= BURST_MAX);
    if (chip->n_bytes == 0)
        command(model, byte);
    else if (chip->data_command & 0x01)
        core_store(model, byte & 0x3F, chip->pwm, sizeof(chip->pwm));
    else
        core_store(model, byte, chip->ram, sizeof(chip->ram));
}

static uint8_t send(struct model *model, unsigned index)
{
    bool switches = model->chip.data_command & 0x01;
    unsigned byte = 0;

    model->chip.has_no_more = index >= (switches ? 1 : 3);
    if (switches)
        return (uint8_t)(model->switches & taken_pins(model, 0));
    for (unsigned bit = 0; bit < 8 && index < 3; bit++)
        if (taken_pins(model, 2) >> bit % 4 & 1 &&
            model->keys[bit % 4] >> (2 * index + bit / 4) & 1)
            byte |= 1U << bit;
    return (uint8_t)byte;
}

static bool is_lit(const struct model *model, const struct model_chip *chip, unsigned com,
                   unsigned seg)
{
    unsigned taken =
        taken_pins(model, 4) << 20 | taken_pins(model, 0) << 24 | taken_pins(model, 2) << 28;

    return com < 4 && seg < 32 && !(taken >> seg & 1) &&
           chip->ram[seg / 2] >> (seg % 2 * 4 + com) & 1;
}

const struct model_core core_aip1721 = {.receive = receive, .send = send, .is_lit = is_lit};
