// SPDX-License-Identifier: MIT
/* The wires between host and chip: open-drain lines, rise times and faults. */
#include "parts.h"

const char *const model_rule_names[MODEL_RULES] = {
    [RULE_CLOCK_RATE] = "clock too fast",
    [RULE_READ_CLOCK_RATE] = "clock too fast for a key read",
    [RULE_CLOCK_PULSE] = "clock pulse too short",
    [RULE_SETUP] = "data set-up too short",
    [RULE_HOLD] = "data hold too short",
    [RULE_READ_WAIT] = "no wait after a read command",
    [RULE_STROBE_PULSE] = "strobe pulse too short",
    [RULE_CLOCK_TO_STROBE] = "strobe rose too soon after the clock",
    [RULE_EARLY_SAMPLE] = "output sampled before it was valid",
    [RULE_CONTENTION] = "host drove high against the chip",
    [RULE_UNORDERED_EDGES] = "clock and data changed in one call",
    [RULE_CUT_BYTE] = "frame ended inside a byte",
    [RULE_UNKNOWN_COMMAND] = "unknown command",
    [RULE_TEST_MODE] = "test mode set",
    [RULE_STRAY_DATA] = "data after a command that takes none",
    [RULE_WRITE_WHILE_READING] = "write without a write command",
    [RULE_FIXED_ADDRESS] = "several bytes to a fixed address",
    [RULE_LONG_BURST] = "burst too long",
    [RULE_LONG_READ] = "too many bytes read",
    [RULE_MODE_CHANGE] = "mode changed in use",
    [RULE_UNWRITTEN_RAM_SHOWN] = "display on before RAM was written",
    [RULE_CURRENT_LIMIT] = "current limit turned off",
    [RULE_FEW_DIGITS] = "running with three digits or fewer",
    [RULE_SHORT_CHAIN] = "no word for some chip of the chain",
    [RULE_OSCILLATOR] = "RAM written with the oscillator off",
    [RULE_CONDITION_TIME] = "START or STOP too short",
};

void model_power_cycle_chip(struct model *model, unsigned index)
{
    struct model_chip *chip = &model->chips[index];

    *chip = (struct model_chip){.level = 7, .last_key_code = 0x2E, .data_command = 0x40};
    for (unsigned i = 0; i < model->type->ram_size; i++) {
        model->junk = model->junk * 1664525U + 1013904223U;
        chip->ram[i] = (uint8_t)(model->junk >> 24 | 1);
    }
}

void model_power_cycle(struct model *model)
{
    for (unsigned i = 0; i < MODEL_CHIPS_MAX; i++)
        model_power_cycle_chip(model, i);
}

void model_init(struct model *model, const struct model_type *type)
{
    /* It is too large for a temporary copy on the kernel's stack. */
    __builtin_memset(model, 0, sizeof(*model));
    model->type = type;
    model->n_chips = 1;
    model->addresses[0] = 0x70;
    for (unsigned i = 0; i < MODEL_PINS; i++)
        model->pins[i] =
            (struct model_pin){.host_high = true, .level = true, .target = true, .host_saw = true};
    model_power_cycle(model);
}

static bool host_reads(const struct model_pin *pin, uint64_t now_ns)
{
    return now_ns >= pin->host_due_ns ? pin->target : pin->host_saw;
}

static void retarget(struct model *model, enum model_pin_id id, uint64_t now_ns)
{
    struct model_pin *pin = &model->pins[id];
    bool pulled = model->chip.pulls && id == output_pin(model) && !model->one_way;
    bool target = pin->host_high && !pulled;

    rule_check(model, RULE_CONTENTION, !(pulled && pin->host_high && pin->push_pull));
    if (model->stuck != STUCK_NO && (id == MODEL_DIO || id == MODEL_DOUT))
        target = model->stuck == STUCK_HIGH;
    if (target == pin->target)
        return;

    /*
     * The host's threshold is lower than the chip's: 55 µs compared with 120 µs on a 10 nF module.
     */
    bool released = target && !pin->push_pull;
    uint32_t edge_ns = released ? model->rise_ns : model->rise_ns / 50;

    pin->host_saw = host_reads(pin, now_ns);
    pin->target = target;
    pin->due_ns = now_ns + edge_ns;
    pin->host_due_ns = now_ns + (released ? edge_ns * 11 / 24 : edge_ns);
}

static void arrive(struct model *model, enum model_pin_id id)
{
    struct model_pin *pin = &model->pins[id];
    uint64_t now_ns = pin->due_ns;

    pin->level = pin->target;
    if (model->trace)
        model->trace(model->trace_userdata, id, pin->level, now_ns);
    if (!model->unplugged)
        model->type->serial->edge(model, id, pin->level, now_ns);
    pin->changed_ns = now_ns;
}

void model_advance(struct model *model, uint64_t now_ns)
{
    struct model_chip *chip = &model->chip;

    for (;;) {
        enum model_pin_id next = MODEL_PINS;
        uint64_t next_ns = now_ns + 1;

        for (unsigned i = 0; i < MODEL_PINS; i++) {
            if (model->pins[i].level != model->pins[i].target && model->pins[i].due_ns < next_ns) {
                next = (enum model_pin_id)i;
                next_ns = model->pins[i].due_ns;
            }
        }
        if (chip->pulls != chip->will_pull && chip->pull_due_ns < next_ns) {
            chip->pulls = chip->will_pull;
            retarget(model, output_pin(model), chip->pull_due_ns);
        } else if (next != MODEL_PINS) {
            arrive(model, next);
        } else {
            return;
        }
    }
}

void model_settle(struct model *model, uint64_t now_ns)
{
    model_advance(model, now_ns);
    for (unsigned i = 0; i < MODEL_PINS; i++)
        retarget(model, (enum model_pin_id)i, now_ns);
}

void model_drive(struct model *model, unsigned mask, unsigned levels, uint64_t now_ns)
{
    unsigned changed = 0, both = 1U << MODEL_CLK | 1U << MODEL_DIO;

    model_advance(model, now_ns);
    for (unsigned i = 0; i < MODEL_PINS; i++) {
        if (mask >> i & 1 && model->pins[i].host_high != (levels >> i & 1)) {
            model->pins[i].host_high = levels >> i & 1;
            retarget(model, (enum model_pin_id)i, now_ns);
            changed |= 1U << i;
        }
    }
    if (model->type->serial->has_start_and_stop)
        rule_check(model, RULE_UNORDERED_EDGES, (changed & both) != both);
    model_advance(model, now_ns);
}

bool model_sample(struct model *model, enum model_pin_id id, uint64_t now_ns)
{
    const struct model_pin *pin = &model->pins[id], *clock = &model->pins[MODEL_CLK];

    model_advance(model, now_ns);
    if (model->chip.reading && id == output_pin(model))
        rule_check(model, RULE_EARLY_SAMPLE,
                   model->chip.pulls == model->chip.will_pull && pin->level == pin->target &&
                       (clock->target || !clock->level));
    return host_reads(pin, now_ns);
}
