// SPDX-License-Identifier: MIT
#include "common/pi-header.h"
#include "setup/setup.h"

#define PIN_3_3_V 1
#define PIN_5_V 2
#define PIN_GROUND 6

struct pin_place {
    const char *lines[BOARD_LINES];
    enum bus_kind kind;
    const char *bus,
        *enabled_path; /* `enabled_path` is a path that exists if the controller is enabled */
};

/*
 * The last three sets of pins are close together, and have no special function on any Raspberry Pi.
 */
static const struct pin_place places[] = {
    {{"GPIO11", "GPIO10", "GPIO8"}, VIA_SPI, "spidev0.0", "/dev/spidev0.0"},
    {{"GPIO11", "GPIO10", "GPIO7"}, VIA_SPI, "spidev0.1", "/dev/spidev0.1"},
    {{"GPIO3", "GPIO2"}, VIA_I2C, "i2c-1", "/sys/bus/i2c/devices/i2c-1"},
    {.lines = {"GPIO23", "GPIO24", "GPIO25"}},
    {.lines = {"GPIO17", "GPIO27", "GPIO22"}},
    {.lines = {"GPIO5", "GPIO6", "GPIO26"}},
};

/* Returns the label on the module's board for the wire that goes to a header pin, or NULL. */
static const char *wire_at(const struct chip *chip, const struct pin_place *place, unsigned pin)
{
    static const char *const labels[][BOARD_LINES] = {[VIA_GPIO] = {"CLK", "DIO", "STB"},
                                                      [VIA_SPI] = {"CLK", "DIN", "CS"},
                                                      [VIA_I2C] = {"SCL", "SDA"}};

    for (unsigned i = 0; i < MIN(chip_count_lines(*chip->names), BOARD_LINES); i++)
        if (streq(place->lines[i], pi_header_pin(pin)))
            return labels[chip->is_bus_chip ? chip->wire->bus : VIA_GPIO][i];
    if (pin == (chip->needs_5v ? PIN_5_V : PIN_3_3_V))
        return "VCC";
    return pin == PIN_GROUND ? "GND" : NULL;
}

static void draw_header(const struct chip *chip, const struct pin_place *place)
{
    putchar('\n');
    print_paragraph("Turn the power off, and wire the module as shown. Pin 1 is in the inner row, "
                    "at the end of the header that is farthest from the USB sockets.%s",
                    chip->supply ? "" : " VCC must be 3.3 V, not 5 V.");
    putchar('\n');
    for (unsigned pin = 1; pin < PI_HEADER_PINS; pin += 2) {
        const char *left = wire_at(chip, place, pin), *right = wire_at(chip, place, pin + 1);

        printf("  %3s %3s %-6s %2u %s %s %-2u %6s%s%s\n", left ?: "", left ? "---" : "",
               pi_header_pin(pin), pin, left ? "●" : "○", right ? "●" : "○", pin + 1,
               pi_header_pin(pin + 1), right ? " --- " : "", right ?: "");
    }
}

static bool has_free_lines(const struct setup *setup, const struct plan *plan,
                           const struct pin_place *place)
{
    for (unsigned i = 0; i < BOARD_LINES && place->lines[i]; i++)
        if (line_is_taken(setup, plan, place->lines[i], false))
            return false;
    return true;
}

/* A bus's pins serve as plain lines while its controller is off, so the wires are the same. */
static bool take_place(const struct setup *setup, const struct pin_place *place, struct plan *plan)
{
    _cleanup_free_ char *enabled_path =
        place->enabled_path ? xasprintf("%s%s", setup->root, place->enabled_path) : NULL;

    if (place->bus && line_is_taken(setup, plan, place->bus, false))
        return false;
    if (enabled_path && access(enabled_path, F_OK) == 0) {
        plan_set_bus(plan, place->bus);
        return true;
    }
    if (!has_free_lines(setup, plan, place))
        return false;
    plan->n_lines = chip_count_lines(plan->chip);
    for (unsigned i = 0; i < MIN(plan->n_lines, BOARD_LINES); i++)
        plan->lines[i] = xstrdup(place->lines[i]);
    return true;
}

bool plan_on_pi_header(const struct setup *setup, struct plan *plan)
{
    const struct chip *chip = chip_find(plan->chip);

    for (const struct pin_place *place = places; place < places + ELEMENTSOF(places); place++) {
        bool suits = !place->bus || (chip->is_bus_chip && place->kind == chip->wire->bus);

        if (suits && take_place(setup, place, plan)) {
            draw_header(chip, place);
            return true;
        }
    }
    return false;
}
