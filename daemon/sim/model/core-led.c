// SPDX-License-Identifier: MIT
/* The registers of the AiP1637, AiP1640, AiP1623 and related chips. */
#include "parts.h"

void core_store(struct model *model, uint8_t byte, uint8_t *registers, unsigned size)
{
    struct model_chip *chip = &model->chip;

    if ((chip->command & 0xC0) != 0xC0) {
        rule_check(model, RULE_STRAY_DATA, false);
        return;
    }
    if (chip->data_command & 0x02) {
        rule_check(model, RULE_WRITE_WHILE_READING, false);
        return;
    }
    if (chip->address < size) {
        registers[chip->address] = byte;
        if (registers == chip->ram)
            chip->written |= 1U << chip->address;
    }
    if (chip->data_command & 0x04)
        rule_check(model, RULE_FIXED_ADDRESS, chip->n_bytes == 1);
    else if (chip->address < size)
        chip->address++;
}

void core_switch_display(struct model *model, bool on)
{
    rule_check(model, RULE_UNWRITTEN_RAM_SHOWN,
               !on || model->chip.written == (1U << model->type->ram_size) - 1);
    model->chip.on = on;
}

static void led_command(struct model *model, uint8_t byte)
{
    struct model_chip *chip = &model->chip;
    bool known = (byte & 0x30) == 0;

    switch (byte >> 6) {
    case 0:
        known = byte < model->type->n_modes;
        if (known && byte != chip->mode) {
            chip->mode = byte;
            chip->on = false;
        }
        break;
    case 1:
        rule_check(model, RULE_TEST_MODE, !(byte & 0x08));
        known = known && !(byte & 0x01) && (!(byte & 0x02) || model->type->n_key_bytes > 0);
        if (known) {
            chip->data_command = byte;
            chip->reading = byte & 0x02;
        }
        break;
    case 2:
        chip->level = byte & 0x07;
        core_switch_display(model, byte & 0x08);
        break;
    default:
        chip->address = byte & 0x0F;
    }
    rule_check(model, RULE_UNKNOWN_COMMAND, known);
}

static void led_receive(struct model *model, uint8_t byte)
{
    if (model->chip.n_bytes == 0)
        led_command(model, byte);
    else
        core_store(model, byte, model->chip.ram, model->type->ram_size);
}

static uint8_t led_send(struct model *model, unsigned index)
{
    const struct model_type *type = model->type;
    unsigned byte = 0;

    model->chip.has_no_more = index >= type->n_key_bytes;
    for (unsigned bit = 0; bit < 8 && index < type->n_key_bytes; bit++) {
        unsigned ks = 2 * index + (bit < type->second_ks_bit ? 1 : 2);

        if (type->k_of_bit[bit] && model->keys[type->k_of_bit[bit]] >> ks & 1)
            byte |= 1U << bit;
    }
    return (uint8_t)byte;
}

/* AiP1637 datasheet, section 4.1, as printed: the first bit on the wire is on the left. */
static uint8_t aip1637_send(struct model *model, unsigned index)
{
    static const char codes[2][8][9] = {
        {"11101111", "01101111", "10101111", "00101111", "11001111", "01001111", "10001111",
         "00001111"},
        {"11110111", "01110111", "10110111", "00110111", "11010111", "01010111", "10010111",
         "00010111"},
    };

    for (unsigned key = 0; key < 16; key++) {
        unsigned k = key / 8, ks = key % 8, byte = 0;

        if (!(model->keys[k + 1] >> (ks + 1) & 1))
            continue;
        for (unsigned bit = 0; bit < 8; bit++)
            byte |= (unsigned)(codes[k][ks][bit] == '1') << bit;
        return (uint8_t)byte;
    }
    return 0xFF;
}

static bool led_is_lit(const struct model *model, const struct model_chip *chip, unsigned grid,
                       unsigned seg)
{
    const struct model_type *type = model->type;
    unsigned n_grids = type->n_modes ? 4U + chip->mode : type->ram_size / type->bytes_per_grid;

    if (grid < 1 || grid > n_grids || seg < 1)
        return false;
    for (unsigned i = 0; i < chip->mode; i++)
        if (type->shared_seg[i] == seg)
            return false;
    for (unsigned bit = 0; bit < 8U * type->bytes_per_grid; bit++)
        if (type->seg_of_bit[bit] == seg)
            return chip->ram[(grid - 1) * type->bytes_per_grid + bit / 8] >> bit % 8 & 1;
    return false;
}

const struct model_core core_led = {.receive = led_receive, .send = led_send, .is_lit = led_is_lit};
const struct model_core core_aip1637 = {
    .receive = led_receive, .send = aip1637_send, .is_lit = led_is_lit};
