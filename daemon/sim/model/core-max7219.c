// SPDX-License-Identifier: MIT
/*
 * A chain of MAX7219s is one long shift register, which the data enters on the right. It shifts
 * regardless of LOAD, and when LOAD rises, each chip executes the 16 bits that it holds.
 */
#include "parts.h"

#define SETUP_NS 25
#define LOAD_NS 50 /* LOAD's high time, and from its rise to the next clock rise */

/* Returns false for an address that the datasheet does not define. */
static bool obey(struct model_chip *chip, unsigned word)
{
    unsigned address = word >> 8 & 0xF;
    uint8_t data = (uint8_t)word;

    if (address >= 1 && address <= 8) {
        chip->ram[address - 1] = data;
        chip->written |= 1U << (address - 1);
    }
    chip->decoded = address == 0x9 ? data : chip->decoded;
    chip->level = address == 0xA ? data & 0xF : chip->level;
    chip->last_digit = address == 0xB ? data & 7 : chip->last_digit;
    chip->is_switched_on = address == 0xC ? data & 1 : chip->is_switched_on;
    chip->is_testing = address == 0xF ? data & 1 : chip->is_testing;
    chip->on = chip->is_switched_on || chip->is_testing;
    return address != 0xD && address != 0xE;
}

static void latch(struct model *model, struct model_chip *chip)
{
    unsigned address = chip->word >> 8 & 0xF;

    rule_check(model, RULE_UNKNOWN_COMMAND, obey(chip, chip->word));
    rule_check(model, RULE_TEST_MODE, address != 0xF || !chip->is_testing);
    if ((address == 0xB || address == 0xC) && chip->is_switched_on) {
        rule_check(model, RULE_FEW_DIGITS, chip->last_digit >= 3);
        rule_check(model, RULE_UNWRITTEN_RAM_SHOWN,
                   !(~chip->written & ((2U << chip->last_digit) - 1)));
    }
}

/* A chip without power passes on nothing but zeros. */
static void shift(struct model *model, bool bit)
{
    for (unsigned i = model->n_chips; i-- > 0;) {
        struct model_chip *chip = &model->chips[i];
        bool carried = chip->word >> 15;

        chip->word = (uint16_t)(model->missing >> i & 1 ? 0 : chip->word << 1 | bit);
        bit = carried;
    }
}

static void load_edge(struct model *model, bool level, uint64_t now_ns)
{
    struct model_chip *frame = &model->chip;

    if (!level) {
        rule_check(model, RULE_STROBE_PULSE, now_ns - model->pins[MODEL_STB].changed_ns >= LOAD_NS);
        frame->bit = frame->n_bytes = 0;
        return;
    }
    rule_check(model, RULE_CUT_BYTE, frame->bit == 0 && frame->n_bytes % 2 == 0);
    rule_check(model, RULE_SHORT_CHAIN, frame->n_bytes >= 2 * model->n_chips);
    for (unsigned i = 0; i < model->n_chips; i++)
        latch(model, &model->chips[i]);
}

static void edge(struct model *model, enum model_pin_id pin, bool level, uint64_t now_ns)
{
    const struct model_pin *load = &model->pins[MODEL_STB];

    if (pin == MODEL_STB)
        load_edge(model, level, now_ns);
    if (pin != MODEL_CLK || !serial_time_clock(model, level, now_ns) || !level)
        return;
    if (load->level) {
        /* These bits are meant for another chip on the same lines. */
        rule_check(model, RULE_CLOCK_TO_STROBE, now_ns - load->changed_ns >= LOAD_NS);
        shift(model, model->pins[MODEL_DIO].level);
        return;
    }
    shift(model, serial_take_bit(model, SETUP_NS, now_ns));
    model->chip.bit = (model->chip.bit + 1) % 8;
}

/* The SEG pins A to G are 1 to 7 here, and DP is 8. */
static bool is_lit(const struct model *model, const struct model_chip *chip, unsigned digit,
                   unsigned seg)
{
    static const uint8_t code_b[16] = {0x7E, 0x30, 0x6D, 0x79, 0x33, 0x5B, 0x5F, 0x70,
                                       0x7F, 0x7B, 0x01, 0x4F, 0x37, 0x0E, 0x67, 0x00};

    if (digit > 7 || seg < 1 || seg > 8)
        return false;

    unsigned data = chip->ram[digit];
    if (chip->decoded >> digit & 1)
        data = (data & 0x80) | code_b[data & 0xF];
    return chip->is_testing || (digit <= chip->last_digit && data >> (seg == 8 ? 7 : 7 - seg) & 1);
}

static void garble(struct model_chip *chip, unsigned number)
{
    static const uint16_t words[] = {0x0F01, 0x0C00, 0x09FF, 0x0B02, 0x0A0F, 0x0355};

    obey(chip, words[number % (sizeof(words) / sizeof(words[0]))]);
}

const struct model_serial serial_load = {edge, false};
const struct model_core core_max7219 = {.is_lit = is_lit, .garble = garble};
