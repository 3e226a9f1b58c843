// SPDX-License-Identifier: MIT
/* The two serial interfaces, and their timing rules. */
#include "parts.h"

#define PULSE_NS 400 /* PWCLK */
#define SETUP_NS 100
#define HOLD_NS 100
#define STROBE_NS 1000       /* PWSTB and tCLK-STB */
#define PULL_DELAY_NS 100    /* tPZL */
#define RELEASE_DELAY_NS 300 /* tPLZ */

/* Turns the output transistor on or off, after the chip's propagation delay. */
static void set_output(struct model *model, bool pull, uint64_t now_ns)
{
    if (pull != model->chip.will_pull)
        model->chip.pull_due_ns = now_ns + (pull ? PULL_DELAY_NS : RELEASE_DELAY_NS);
    model->chip.will_pull = pull;
}

static bool flips_now(unsigned *countdown)
{
    return *countdown > 0 && --*countdown == 0;
}

static unsigned bit_place(const struct model *model)
{
    return model->type->msb_first ? 7 - model->chip.bit : model->chip.bit;
}

static void begin_frame(struct model *model)
{
    struct model_chip *chip = &model->chip;

    chip->in_frame = true;
    chip->bit = chip->n_bytes = chip->n_sent = 0;
    chip->rise_ns = chip->fall_ns = 0;
    chip->shortest_period_ns = ~(uint64_t)0;
}

static void end_frame(struct model *model, unsigned stray_bits_allowed, uint64_t now_ns)
{
    struct model_chip *chip = &model->chip;

    if (chip->in_frame) {
        rule_check(model, RULE_CUT_BYTE, chip->bit <= stray_bits_allowed);
        rule_check(model, RULE_READ_CLOCK_RATE,
                   !chip->reading || chip->shortest_period_ns >= model->type->read_period_ns);
    }
    chip->in_frame = chip->reading = false;
    set_output(model, false, now_ns);
}

bool serial_time_clock(struct model *model, bool level, uint64_t now_ns)
{
    struct model_chip *chip = &model->chip;
    uint64_t *same_edge_ns = level ? &chip->rise_ns : &chip->fall_ns;
    uint64_t pulse_ns = now_ns - model->pins[MODEL_CLK].changed_ns;

    rule_check(model, RULE_CLOCK_PULSE,
               pulse_ns >= ((level ? model->type->low_ns : model->type->high_ns) ?: PULSE_NS));
    if (*same_edge_ns) {
        uint64_t period_ns = now_ns - *same_edge_ns;

        rule_check(model, RULE_CLOCK_RATE, period_ns >= model->type->period_ns);
        if (period_ns < chip->shortest_period_ns)
            chip->shortest_period_ns = period_ns;
    }
    if (!level && chip->reading && chip->n_sent == 0)
        rule_check(model, RULE_READ_WAIT, now_ns - chip->rise_ns >= model->type->wait_ns);
    *same_edge_ns = now_ns;
    return !level || pulse_ns >= model->min_pulse_ns;
}

static void check_hold(struct model *model, uint64_t now_ns)
{
    if (model->chip.in_frame && model->chip.rise_ns)
        rule_check(model, RULE_HOLD, now_ns - model->chip.rise_ns >= HOLD_NS);
}

bool serial_take_bit(struct model *model, unsigned setup_ns, uint64_t now_ns)
{
    struct model_chip *chip = &model->chip;
    const struct model_pin *data = &model->pins[MODEL_DIO];
    bool bit = data->level != flips_now(&model->flip_in);

    rule_check(model, RULE_SETUP,
               data->level == data->target && now_ns - data->changed_ns >= setup_ns);
    if (chip->bit == 0)
        chip->shift = 0;
    if (bit)
        chip->shift |= (uint8_t)(1U << bit_place(model));
    if (chip->bit < 7)
        return bit;

    if (chip->n_bytes == 0)
        chip->command = chip->shift;
    model->log[model->n_logged++ % MODEL_LOG_SIZE] =
        chip->shift | (chip->n_bytes ? 0 : MODEL_LOG_FIRST);
    if (model->type->core->receive)
        model->type->core->receive(model, chip->shift);
    chip->n_bytes++;
    return bit;
}

static void send_bit(struct model *model, uint64_t now_ns)
{
    struct model_chip *chip = &model->chip;

    if (chip->bit == 0) {
        chip->shift = model->type->core->send(model, chip->n_sent);
        if (chip->n_sent++ == 0 && model->noisy_reads > 0) {
            model->noisy_reads--;
            chip->shift = 0xFF;
        }
    }
    set_output(model, (chip->shift >> bit_place(model) & 1) == flips_now(&model->flip_out), now_ns);
}

static void two_wire_falling_clock(struct model *model, uint64_t now_ns)
{
    struct model_chip *chip = &model->chip;

    if (chip->bit == 8) {
        /* The MSB-first family does not acknowledge on the ninth clock of a byte that it sends. */
        set_output(model,
                   !model->never_acks && !chip->is_not_addressed &&
                       !(chip->n_sent && model->type->msb_first),
                   now_ns);
        return;
    }
    if (chip->bit == 9) {
        chip->bit = 0;
        if (!chip->reading || chip->n_sent > 0) {
            set_output(model, false, now_ns);
            return;
        }
    }
    if (chip->reading)
        send_bit(model, now_ns);
}

static void two_wire_edge(struct model *model, enum model_pin_id pin, bool level, uint64_t now_ns)
{
    struct model_chip *chip = &model->chip;

    if (pin == MODEL_DIO) {
        check_hold(model, now_ns);
        if (!model->pins[MODEL_CLK].level)
            return;
        rule_check(model, RULE_CONDITION_TIME,
                   now_ns - model->pins[MODEL_CLK].changed_ns >= model->type->condition_ns &&
                       (level || chip->in_frame ||
                        now_ns - model->pins[MODEL_DIO].changed_ns >= model->type->free_ns));
        /* STOP needs a rising clock edge of its own, which looks like the first bit of a byte. */
        end_frame(model, 1, now_ns);
        if (!level)
            begin_frame(model);
    } else if (pin == MODEL_CLK && chip->in_frame && serial_time_clock(model, level, now_ns)) {
        if (!level) {
            rule_check(model, RULE_CONDITION_TIME,
                       chip->rise_ns ||
                           now_ns - model->pins[MODEL_DIO].changed_ns >= model->type->condition_ns);
            two_wire_falling_clock(model, now_ns);
            return;
        }
        if (chip->bit < 8 && !chip->reading)
            serial_take_bit(model, SETUP_NS, now_ns);
        if (++chip->bit == 8 && !model->type->acks)
            chip->bit = 0;
    }
}

static void strobe_edge(struct model *model, enum model_pin_id pin, bool level, uint64_t now_ns)
{
    struct model_chip *chip = &model->chip;

    if (pin == MODEL_STB && !level) {
        rule_check(model, RULE_STROBE_PULSE,
                   now_ns - model->pins[MODEL_STB].changed_ns >= STROBE_NS);
        begin_frame(model);
    } else if (pin == MODEL_STB) {
        rule_check(model, RULE_CLOCK_TO_STROBE, now_ns - chip->rise_ns >= STROBE_NS);
        end_frame(model, 0, now_ns);
    } else if (pin == MODEL_DIO) {
        check_hold(model, now_ns);
    } else if (pin == MODEL_CLK && chip->in_frame && serial_time_clock(model, level, now_ns)) {
        /* A clock that idles low falls once more after the last bit, and that reads nothing. */
        if (level && chip->reading && chip->bit == 0)
            rule_check(model, RULE_LONG_READ, !chip->has_no_more);
        if (level && !chip->reading)
            serial_take_bit(model, SETUP_NS, now_ns);
        if (level)
            chip->bit = (chip->bit + 1) % 8;
        else if (chip->reading)
            send_bit(model, now_ns);
    }
}

const struct model_serial serial_two_wire = {two_wire_edge, true};
const struct model_serial serial_strobe = {strobe_edge, false};
