// SPDX-License-Identifier: MIT
#include "simulate/simulate.h"

#include "manager/manager.h"

#define TURN_MAX 10000
#define STALL_NS (50 * NSEC_PER_MSEC)

enum fault {
    FAULT_POWER_CYCLE,
    FAULT_UNPLUG,
    FAULT_PLUG,
    FAULT_STUCK_LOW,
    FAULT_STUCK_HIGH,
    FAULT_BUSY,
    FAULT_VANISH,
    FAULT_MEND,
    FAULT_FLIP_WRITE,
    FAULT_FLIP_READ,
    FAULT_NOISE,
    FAULT_STALL,
    FAULT_RISE,
    FAULT_SLOW_CHIP,
    FAULT_SUSPEND,
    FAULT_FAST_BUS,
    FAULT_STRICT_BUS,
    FAULT_GARBLE,
    /* These affect the lines of parts. */
    FAULT_BOUNCE,
    FAULT_NO_INTERRUPTS,
    FAULT_PART_BUSY,
    FAULT_PART_VANISH,
    FAULTS,
};

static const char *const fault_names[FAULTS] = {
    "power-cycle", "unplug",        "plug",       "stuck-low",   "stuck-high", "busy",
    "vanish",      "mend",          "flip-write", "flip-read",   "noise",      "stall",
    "rise",        "slow-chip",     "suspend",    "fast-bus",    "strict-bus", "garble",
    "bounce",      "no-interrupts", "part-busy",  "part-vanish",
};

static struct sim_contact *contact_of(struct sim_panel target, const struct part_config *part,
                                      unsigned line)
{
    return sim_contact_named(target.sim, &part->lines[line]);
}

void sim_panel_read(struct sim_panel target, struct sim_view *ret)
{
    const struct panel_config *config = panel_config(target.panel);
    const struct chip *chip = config->port.chip;
    const struct model *model = &ret->device.model;
    struct ram_bits ram[CHIPS_MAX];

    sim_visit(target.device);
    *ret = (struct sim_view){.device = *target.device};
    sim_leave(target.device);
    for (unsigned i = 0; i < model->n_chips; i++) {
        struct led_set leds = {0};

        FOR_EACH_BIT (grid, model->chips[i].on ? chip->banks[PIN_GRID].pins : 0) {
            FOR_EACH_BIT (seg, chip->banks[PIN_SEG].pins)
                leds.segs[grid] |= model_is_lit(model, i, grid, seg) ? BIT(seg) : 0;
            ret->leds.segs[grid] |= leds.segs[grid];
        }
        ram[i] = ram_bits_of(chip, &leds);
    }
    ret->frame = layout_decode(&config->layout, ram);
    FOR_EACH_BIT (i, config->part_indicators) {
        const struct part_config *part = config_find_part(config, PART_INDICATOR, i);

        if (sim_contact_is_driven(contact_of(target, part, 0), part->is_active_high))
            ret->frame.indicators |= BIT(i);
    }
}

static uint32_t with_bit(uint32_t mask, unsigned bit, bool value)
{
    return value ? mask | BIT(bit) : mask & ~BIT(bit);
}

/* Returns false if the key or switch is not a part. */
static bool set_part(struct sim_panel target, enum part_kind kind, int index, bool is_closed)
{
    const struct part_config *part =
        config_find_part(panel_config(target.panel), kind, (unsigned)index);

    if (part)
        sim_contact_set(contact_of(target, part, 0), is_closed);
    return part;
}

int sim_panel_set_key(struct sim_panel target, const char *key, bool pressed, struct reason *why)
{
    const struct panel_config *config = panel_config(target.panel);
    int index = CONFIG_FIND(config, "key", key, keys, why);
    uint16_t *contacts = target.device->model.keys;
    unsigned key_pin, scan_pin;

    if (set_part(target, PART_KEY, index, pressed))
        return 0;
    if (index >= 0) {
        key_pin = config->keys[index].key_pin;
        scan_pin = config->keys[index].scan_pin;
    } else if (!strchr(key, '/') ||
               key_parse(config->port.chip, key, &key_pin, &scan_pin, why) < 0) {
        return index;
    }
    sim_visit(target.device);
    contacts[key_pin] = (uint16_t)with_bit(contacts[key_pin], scan_pin, pressed);
    sim_leave(target.device);
    return 0;
}

int sim_panel_set_switch(struct sim_panel target, const char *name, bool on, struct reason *why)
{
    int pin = CONFIG_FIND(panel_config(target.panel), "switch", name, switches, why);
    struct model *model = &target.device->model;

    if (pin < 0 || set_part(target, PART_SWITCH, pin, on))
        return MIN(pin, 0);
    sim_visit(target.device);
    model->switches = (uint8_t)with_bit(model->switches, (unsigned)pin, on);
    sim_leave(target.device);
    return 0;
}

int sim_panel_turn(struct sim_panel target, const char *name, int detents, unsigned per_second,
                   struct reason *why)
{
    const struct panel_config *config = panel_config(target.panel);
    int index = CONFIG_FIND(config, "encoder", name, encoders, why);

    if (index < 0)
        return index;
    if (detents < -TURN_MAX || detents > TURN_MAX || per_second < 1 || per_second > TURN_MAX)
        return FAIL(
            why, -ERANGE,
            "the number of detents must be at most %d, and the rate from 1 to %d per second",
            TURN_MAX, TURN_MAX);

    const struct part_config *part = config_find_part(config, PART_ENCODER, (unsigned)index);
    const struct encoder_pins *pins =
        &(part ? &config->part_scan : &config->port.scan)->encoder_pins[index];
    uint64_t step_ns = NSEC_PER_SEC / per_second / pins->steps;
    int steps = detents * (int)pins->steps;

    if (part && sim_contacts_turn(contact_of(target, part, 0), contact_of(target, part, 1), steps,
                                  step_ns) < 0)
        return FAIL(why, -E2BIG,
                    "too many turns are waiting" REMEDY "wait until the knob has stopped");
    if (part)
        return 0;

    struct sim_knob *knob =
        &target.device->knobs[count_bits(config->port.scan.encoders & (BIT(index) - 1))];
    uint64_t now = sim_visit(target.device);
    knob->pin_a = pins->pin_a;
    knob->pin_b = pins->pin_b;
    if (abs(knob->steps_left) < INT32_MAX / 2)
        sim_turn(knob, steps, step_ns, now);
    sim_leave(target.device);
    return 0;
}

static void inject(struct sim_device *device, enum fault fault, unsigned amount)
{
    struct model *model = &device->model;

    switch (fault) {
    case FAULT_POWER_CYCLE:
    case FAULT_SUSPEND:
    case FAULT_UNPLUG:
        if (amount > 0 && model->n_chips > 1) {
            model_power_cycle_chip(model, amount - 1);
            model->missing |= fault == FAULT_UNPLUG ? BIT64(amount - 1) : 0;
        } else {
            model_power_cycle(model);
            model->unplugged |= fault == FAULT_UNPLUG;
        }
        break;
    case FAULT_GARBLE:
        model->type->core->garble(&model->chips[MAX(amount, 1) - 1], device->n_garbles++);
        break;
    case FAULT_BUSY:
    case FAULT_VANISH:
        device->line_busy = fault == FAULT_BUSY;
        device->gpio_chip_gone = fault == FAULT_VANISH;
        break;
    case FAULT_MEND:
        device->line_busy = device->gpio_chip_gone = device->cannot_ignore_nak = false;
        device->lowest_spi_hz = 0;
        model->stuck = STUCK_NO;
        model->flip_in = model->flip_out = model->noisy_reads = model->min_pulse_ns = 0;
        __attribute__((fallthrough));
    case FAULT_PLUG:
        model->unplugged = false;
        model->missing = 0;
        break;
    case FAULT_STUCK_LOW:
    case FAULT_STUCK_HIGH:
        model->stuck = fault == FAULT_STUCK_LOW ? STUCK_LOW : STUCK_HIGH;
        break;
    case FAULT_FLIP_WRITE:
        model->flip_in = MAX(amount, 1);
        break;
    case FAULT_FLIP_READ:
        model->flip_out = MAX(amount, 1);
        break;
    case FAULT_NOISE:
        model->noisy_reads = MAX(amount, 1);
        break;
    case FAULT_STALL:
        device->stall_at_call = MAX(amount, 1);
        device->stall_ns = STALL_NS;
        break;
    case FAULT_RISE:
        model->rise_ns = amount * 1000;
        break;
    case FAULT_SLOW_CHIP:
        model->min_pulse_ns = amount * 1000;
        break;
    case FAULT_FAST_BUS:
        device->lowest_spi_hz = amount * 1000;
        break;
    case FAULT_STRICT_BUS:
        device->cannot_ignore_nak = true;
        break;
    case FAULT_BOUNCE:
    case FAULT_NO_INTERRUPTS:
    case FAULT_PART_BUSY:
    case FAULT_PART_VANISH:
    case FAULTS:
        break;
    }
}

static void inject_into_contact(struct sim_contact *contact, enum fault fault, unsigned amount)
{
    if (fault == FAULT_BOUNCE) {
        contact->bounce_ns = amount * NSEC_PER_USEC;
    } else if (fault == FAULT_NO_INTERRUPTS) {
        contact->lacks_interrupts = true;
    } else {
        contact->is_busy = fault == FAULT_PART_BUSY;
        sim_contact_set_gone(contact, fault == FAULT_PART_VANISH);
    }
}

/* Except for a bounce, the amount selects a part, and 0 means all of them. */
static int inject_into_parts(struct sim_panel target, enum fault fault, unsigned amount,
                             struct reason *why)
{
    const struct panel_config *config = panel_config(target.panel);
    unsigned chosen = fault == FAULT_BOUNCE || fault == FAULT_MEND ? 0 : amount;

    if (config->n_parts == 0)
        return FAIL(why, -EOPNOTSUPP, "the panel has no parts on GPIO lines");
    if (chosen > config->n_parts)
        return FAIL(why, -ERANGE, "the panel's parts are numbered 1 to %u", config->n_parts);
    if (fault == FAULT_NO_INTERRUPTS || fault == FAULT_PART_BUSY)
        disconnect_parts(target.panel, NULL);
    for (unsigned i = 0; i < config->n_parts; i++)
        for (unsigned j = 0; j < config->parts[i].n_lines && (chosen == 0 || chosen == i + 1); j++)
            inject_into_contact(contact_of(target, &config->parts[i], j), fault, amount);
    /* This does what the notification from udev does when a real GPIO chip is removed. */
    if (fault == FAULT_PART_VANISH)
        panel_resend(target.panel);
    connect_panels(target.panels);
    return 0;
}

int sim_panel_inject(struct sim_panel target, const char *fault, unsigned amount,
                     struct reason *why)
{
    int choice = parse_choice(fault, fault_names, FAULTS, why);
    const struct model *model = &target.device->model;
    bool hits_one_chip =
        choice == FAULT_GARBLE ||
        (model->n_chips > 1 &&
         (choice == FAULT_POWER_CYCLE || choice == FAULT_UNPLUG || choice == FAULT_SUSPEND));

    if (choice < 0)
        return choice;
    if (amount > 1000)
        return FAIL(why, -ERANGE, "the amount of a fault is at most 1000");
    if (choice >= FAULT_BOUNCE)
        return inject_into_parts(target, (enum fault)choice, amount, why);
    if (choice == FAULT_GARBLE && !model->type->core->garble)
        return FAIL(why, -EOPNOTSUPP,
                    "the model of %s does not support garble" REMEDY "use flip-write",
                    model->type->name);
    if (hits_one_chip && amount > model->n_chips)
        return FAIL(why, -ERANGE, "the panel's chips are numbered 1 to %u", model->n_chips);

    /* Another driver can take a line only while the daemon does not hold it. */
    if (choice == FAULT_BUSY)
        disconnect_panel(target.panels, target.panel);
    sim_visit(target.device);
    inject(target.device, (enum fault)choice, amount);
    sim_leave(target.device);

    if (choice == FAULT_MEND)
        inject_into_parts(target, FAULT_MEND, 0, why);
    /* The daemon would notice a repair at its next retry. Retrying now saves tests the wait. */
    if (choice == FAULT_BUSY || choice == FAULT_MEND)
        connect_panels(target.panels);
    if ((choice == FAULT_PLUG || choice == FAULT_MEND) && !panel_state(target.panel)->online)
        panel_resend(target.panel);
    if (choice == FAULT_SUSPEND)
        panels_resume(target.panels);
    return 0;
}
