// SPDX-License-Identifier: MIT
/* TM1650, FD655 and FD6551. */
#include "parts.h"

static bool is_digit_command(uint8_t byte)
{
    return byte >= 0x66 && byte <= 0x6E && byte % 2 == 0;
}

static void control(struct model *model, uint8_t byte)
{
    const struct model_type *type = model->type;
    int8_t level = type->levels[byte >> type->level_shift & type->level_mask];
    uint32_t needed = type->has_grid0 ? 0x1F : 0x1E;

    rule_check(model, RULE_CURRENT_LIMIT, level >= 0);
    rule_check(model, RULE_UNWRITTEN_RAM_SHOWN,
               !(byte & 1) || (model->chip.written & needed) == needed);
    model->chip.level = (uint8_t)level;
    model->chip.on = byte & 1;
}

static void receive(struct model *model, uint8_t byte)
{
    struct model_chip *chip = &model->chip;

    if (chip->n_bytes == 0) {
        chip->reading = byte == 0x4F && model->type->n_key_bytes > 0;
        rule_check(model, RULE_UNKNOWN_COMMAND,
                   chip->reading || byte == 0x48 || is_digit_command(byte));
    } else if (chip->n_bytes > 1) {
        rule_check(model, RULE_STRAY_DATA, false);
    } else if (chip->command == 0x48) {
        control(model, byte);
    } else if (is_digit_command(chip->command)) {
        unsigned grid = (chip->command - 0x66U) / 2;

        chip->ram[grid] = byte;
        chip->written |= 1U << grid;
    }
}

static uint8_t send(struct model *model, unsigned index)
{
    struct model_chip *chip = &model->chip;

    /* The last code stays after release, and nothing is scanned while the display is off. */
    chip->last_key_code &= 0x3F;
    for (unsigned key = 0; key < 28 && chip->on; key++) {
        unsigned ki = key / 4 + 1, grid = key % 4 + 1;
        bool chord = ki == 1 && model->keys[2] >> grid & 1;

        if (model->keys[ki] >> grid & 1) {
            chip->last_key_code = (uint8_t)(0x44 + 8 * (chord ? 7 : ki - 1) + grid - 1);
            break;
        }
    }
    return chip->last_key_code;
}

static bool is_lit(const struct model *model, const struct model_chip *chip, unsigned grid,
                   unsigned seg)
{
    /* A chip that has no GRID0 in its datasheet shows no random data there. */
    if (grid == 0 && !model->type->has_grid0 && !(chip->written & 1))
        return false;
    return grid < 5 && seg >= 1 && seg <= 8 && model->type->seg_of_bit[seg - 1] &&
           chip->ram[grid] >> (seg - 1) & 1;
}

const struct model_core core_tm1650 = {.receive = receive, .send = send, .is_lit = is_lit};
