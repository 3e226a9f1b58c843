// SPDX-License-Identifier: MIT
#include "sim/sim.h"

#include "common/alloc.h"
#include "common/parse.h"
#include "common/time.h"

static struct gpio_address address_of(const struct gpio_name *name)
{
    const char *number = startswith_no_case(name->text, "GPIO");
    struct gpio_address address = {.bus = name->bus, .chip = "gpiochip0", .offset = name->offset};

    if (!*name->chip) {
        if (!number || parse_unsigned(number, UINT16_MAX, &address.offset) < 0)
            COPY_STRING(address.chip, name->text);
    } else if (!streq(name->chip, "ledpanel-sim")) {
        COPY_STRING(address.chip, startswith(name->chip, "/dev/") ?: name->chip);
    }
    return address;
}

/* All pins on an SPI or I²C bus share the address of that bus. */
static struct gpio_address address_of_pin(const struct gpio_name *lines, unsigned pin)
{
    enum bus_kind bus = lines[SIM_BUS].bus;
    bool is_carried = bus && pin <= (bus == VIA_SPI ? MODEL_STB : MODEL_DIO);
    const struct gpio_name *name = &lines[is_carried ? SIM_BUS : pin];

    return *name->text ? address_of(name) : (struct gpio_address){0};
}

static int sim_find(struct gpio_backend *backend, const struct gpio_name *name,
                    struct gpio_address *ret, struct reason *why)
{
    *ret = address_of(name);
    COPY_STRING(ret->label, streq(ret->chip, "gpiochip0") ? "ledpanel-sim" : ret->chip);

    const struct sim_contact *contact = sim_find_contact((struct sim *)backend, ret);
    bool is_gone = contact && contact->is_gone, is_busy = contact && contact->is_busy;

    LIST_FOR_EACH (device, ((struct sim *)backend)->devices) {
        if (gpio_address_equal(&device->lines[MODEL_DIO], ret)) {
            is_gone |= device->gpio_chip_gone;
            is_busy |= device->line_busy;
        }
    }
    if (is_gone)
        return FAIL(why, -ENOENT, "GPIO line %s was not found; its GPIO chip was removed",
                    name->text);
    if (is_busy || (contact && contact->is_requested))
        COPY_STRING(ret->holder, is_busy ? "another-driver" : "ledpaneld");
    return 0;
}

struct sim_contact *sim_contact_named(struct sim *sim, const struct gpio_name *name)
{
    struct gpio_address address = address_of(name);

    return sim_contact_at(sim, &address);
}

void sim_init(struct sim *sim)
{
    *sim = (struct sim){.backend = {sim_find, sim_open_lines, sim_open_single},
                        .virtual_ns = NSEC_PER_SEC};
}

struct sim_device *sim_add_device(struct sim *sim, const char *chip, const struct gpio_name *lines)
{
    const struct model_type *type = model_type_find(chip);

    if (!type)
        return NULL;

    struct sim_device *device = NEW(struct sim_device, 1);
    model_init(&device->model, type);
    device->model.separate_dout = *lines[MODEL_DOUT].text;
    for (unsigned i = 0; i < MODEL_PINS; i++)
        device->lines[i] = address_of_pin(lines, i);
    device->next = sim->devices;
    sim->devices = device;
    return device;
}

void sim_remove_device(struct sim *sim, struct sim_device *device)
{
    struct sim_device **link = &sim->devices;

    while (*link != device)
        link = &(*link)->next;
    *link = device->next;
    sim_detach(device);
    free(device);
}

bool sim_device_is(const struct sim_device *device, const char *chip, const struct gpio_name *lines)
{
    for (unsigned i = 0; i < MODEL_PINS; i++) {
        struct gpio_address address = address_of_pin(lines, i);

        if (!gpio_address_equal(&address, &device->lines[i]))
            return false;
    }
    return device->model.type == model_type_find(chip);
}
