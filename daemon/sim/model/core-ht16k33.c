// SPDX-License-Identifier: MIT
/*
 * HT16K33s on one I²C bus. Only the chip with the frame's address listens. Keys are not modelled.
 */
#include "parts.h"

/* Returns false for a command that the datasheet does not define. */
static bool obey(struct model_chip *chip, uint8_t command)
{
    switch (command >> 4) {
    case 0x0:
        chip->address = command;
        break;
    case 0x2:
        chip->oscillates = command & 1;
        break;
    case 0x8:
        chip->is_switched_on = command & 1;
        chip->blink = command >> 1 & 3;
        break;
    case 0xA:
        chip->row15_is_interrupt = command & 1;
        break;
    case 0xE:
        chip->level = command & 0xF;
        break;
    default:
        return false;
    }
    chip->on = chip->oscillates && chip->is_switched_on;
    return true;
}

static struct model_chip *find_addressed(struct model *model)
{
    for (unsigned i = 0; i < model->n_chips; i++)
        if (model->addresses[i] << 1 == model->chip.command && !(model->missing >> i & 1))
            return &model->chips[i];
    return NULL;
}

static void receive(struct model *model, uint8_t byte)
{
    struct model_chip *chip = find_addressed(model);
    unsigned place = model->chip.n_bytes;

    model->chip.is_not_addressed = !chip;
    if (!chip || place == 0)
        return;
    if (place == 1) {
        chip->data_command = byte;
        rule_check(model, RULE_UNKNOWN_COMMAND, obey(chip, byte));
        rule_check(model, RULE_UNWRITTEN_RAM_SHOWN, !chip->on || chip->written == 0xFFFF);
    } else if (chip->data_command > 0x0F) {
        rule_check(model, RULE_STRAY_DATA, false);
    } else if (!chip->oscillates) {
        rule_check(model, RULE_OSCILLATOR, false);
    } else {
        chip->ram[chip->address] = byte;
        chip->written |= 1U << chip->address;
        chip->address = (chip->address + 1U) % 16;
    }
}

static bool is_lit(const struct model *model, const struct model_chip *chip, unsigned com,
                   unsigned row)
{
    return com < 8 && row < (chip->row15_is_interrupt ? 15U : 16U) &&
           chip->ram[2 * com + row / 8] >> row % 8 & 1;
}

static void garble(struct model_chip *chip, unsigned number)
{
    static const uint8_t commands[] = {0x20, 0x80, 0x83, 0xA1, 0xEF};

    obey(chip, commands[number % sizeof(commands)]);
    chip->ram[number % 16] ^= 0x55;
}

const struct model_core core_ht16k33 = {.receive = receive, .is_lit = is_lit, .garble = garble};
