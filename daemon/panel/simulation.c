// SPDX-License-Identifier: MIT
#include "panel/simulation.h"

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
    FAULTS,
};

static const char *const fault_names[FAULTS] = {
    "power-cycle", "unplug",    "plug",  "stuck-low", "stuck-high", "busy",      "vanish",  "mend",
    "flip-write",  "flip-read", "noise", "stall",     "rise",       "slow-chip", "suspend",
};

struct errand {
    struct panel *panel;
    void (*run)(struct errand *errand, struct sim_device *device, uint64_t now_ns);
    unsigned first, second;
    int value;
    struct sim_view *view;
};

static void run_errand(void *userdata)
{
    struct errand *errand = userdata;
    struct sim_device *device = errand->panel->sim;

    /* Whoever looks comes later than the last edge, which a slow line may still be carrying. */
    gpio_real_wait_until(NULL, now_ns(CLOCK_MONOTONIC) + device->model.rise_ns);

    uint64_t now = now_ns(CLOCK_MONOTONIC);
    sim_advance(device, now);
    errand->run(errand, device, now);
    model_settle(&device->model, now);
}

/* A model belongs to its wire thread while there is one. */
static void visit(struct errand errand)
{
    if (errand.panel->worker)
        worker_run_errand(errand.panel->worker, run_errand, &errand);
    else
        run_errand(&errand);
}

static void copy_device(struct errand *errand, struct sim_device *device, uint64_t now)
{
    errand->view->device = *device;
}

void simulation_look(struct panel *panel, struct sim_view *ret)
{
    const struct chip *chip = panel->config->port.chip;
    const struct model *model = &ret->device.model;

    *ret = (struct sim_view){0};
    visit((struct errand){.panel = panel, .run = copy_device, .view = ret});
    FOR_EACH_BIT (grid, chip->banks[PIN_GRID].pins)
        FOR_EACH_BIT (seg, chip->banks[PIN_SEG].pins)
            ret->leds.segs[grid] |= model_is_lit(model, grid, seg) ? BIT(seg) : 0;

    struct ram_bits ram = ram_bits_of(chip, &ret->leds);
    if (model->chip.on)
        ret->frame = layout_decode(&panel->config->layout, &ram);
}

static void close_key(struct errand *errand, struct sim_device *device, uint64_t now)
{
    uint16_t *line = &device->model.keys[errand->first];

    *line = (uint16_t)((*line & ~BIT(errand->second)) | (errand->value ? BIT(errand->second) : 0));
}

int simulation_set_key(struct panel *panel, const char *key, bool pressed, struct reason *why)
{
    struct errand errand = {.panel = panel, .run = close_key, .value = pressed};
    int index = PANEL_FIND(panel, "key", key, panel->config->keys, why);

    if (index >= 0) {
        errand.first = panel->config->keys[index].key_pin;
        errand.second = panel->config->keys[index].scan_pin;
    } else if (!strchr(key, '/') ||
               key_parse(panel->config->port.chip, key, &errand.first, &errand.second, why) < 0) {
        return index;
    }
    visit(errand);
    return 0;
}

static void close_switch(struct errand *errand, struct sim_device *device, uint64_t now)
{
    device->model.switches = (uint8_t)((device->model.switches & ~BIT(errand->first)) |
                                       (errand->value ? BIT(errand->first) : 0));
}

int simulation_set_switch(struct panel *panel, const char *name, bool on, struct reason *why)
{
    int pin = PANEL_FIND(panel, "switch", name, panel->config->switches, why);

    if (pin < 0)
        return pin;
    visit(
        (struct errand){.panel = panel, .run = close_switch, .first = (unsigned)pin, .value = on});
    return 0;
}

static void turn_knob(struct errand *errand, struct sim_device *device, uint64_t now)
{
    const struct encoder_pins *pins = &errand->panel->config->port.scan.encoders[errand->first];
    struct sim_knob *knob = &device->knobs[errand->first];

    knob->pin_a = pins->pin_a;
    knob->pin_b = pins->pin_b;
    if (abs(knob->steps_left) < INT32_MAX / 2)
        sim_turn(knob, errand->value * (int)pins->steps,
                 NSEC_PER_SEC / errand->second / pins->steps, now);
}

int simulation_turn(struct panel *panel, const char *name, int detents, unsigned per_second,
                    struct reason *why)
{
    int index = PANEL_FIND(panel, "encoder", name, panel->config->encoders, why);

    if (index < 0)
        return index;
    if (detents < -TURN_MAX || detents > TURN_MAX || per_second < 1 || per_second > TURN_MAX)
        return FAIL(why, -ERANGE, "a turn has at most %d detents, at 1 to %d a second", TURN_MAX,
                    TURN_MAX);
    visit((struct errand){.panel = panel,
                          .run = turn_knob,
                          .first = (unsigned)index,
                          .second = per_second,
                          .value = detents});
    return 0;
}

static void inject(struct errand *errand, struct sim_device *device, uint64_t now)
{
    struct model *model = &device->model;
    enum fault fault = errand->first;
    unsigned amount = errand->second;

    switch (fault) {
    case FAULT_POWER_CYCLE:
    case FAULT_SUSPEND:
    case FAULT_UNPLUG:
        model_power_cycle(model);
        model->unplugged |= fault == FAULT_UNPLUG;
        break;
    case FAULT_MEND:
        model->stuck = STUCK_NO;
        model->flip_in = model->flip_out = model->noisy_reads = model->min_pulse_ns = 0;
        __attribute__((fallthrough));
    case FAULT_PLUG:
        model->unplugged = false;
        port_retry_now(&errand->panel->port);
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
    default:
        break;
    }
}

int simulation_inject(struct manager *manager, struct panel *panel, const char *fault,
                      unsigned amount, struct reason *why)
{
    int choice = parse_choice(fault, fault_names, FAULTS, why);

    if (choice < 0)
        return choice;
    if (amount > 1000)
        return FAIL(why, -ERANGE, "the amount of a fault is 1000 at most");

    /* Nobody else can take a line that is held, so `busy` closes the lines first. */
    if (choice == FAULT_BUSY)
        manager_disconnect(manager, panel);
    if (choice == FAULT_BUSY || choice == FAULT_VANISH || choice == FAULT_MEND) {
        panel->sim->line_busy = choice == FAULT_BUSY;
        panel->sim->gpio_chip_gone = choice == FAULT_VANISH;
    }
    visit((struct errand){
        .panel = panel, .run = inject, .first = (unsigned)choice, .second = amount});
    if (choice == FAULT_BUSY || choice == FAULT_MEND)
        manager_connect(manager);
    if (choice == FAULT_SUSPEND)
        manager_resume(manager);
    return 0;
}
