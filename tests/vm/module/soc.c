// SPDX-License-Identifier: MIT
#include <linux/pinctrl/consumer.h>
#include <linux/pinctrl/machine.h>
#include <linux/pinctrl/pinctrl.h>
#include <linux/pinctrl/pinmux.h>
#include <linux/platform_device.h>
#include <linux/thermal.h>

#include "machine.h"

#define PINS 32
#define OWNERS 5

/* Each owner has one function, with one group, with one pin. As on a Pi 2, the last owner is the
 * pin controller itself. */
static const char *const owners[OWNERS] = {"fe201000.serial", "fe204000.spi", "fe804000.i2c",
                                           "ffe03000.mmc", PIN_CONTROLLER};
static const unsigned owned_pins[OWNERS] = {PIN_OF_LINE_0 + 14, PIN_OF_LINE_0 + 15,
                                            PIN_OF_LINE_0 + 18, PIN_OF_LINE_0 + 19,
                                            PIN_OF_LINE_0 + 23};

static int count(struct pinctrl_dev *controller)
{
    return OWNERS;
}

static const char *name(struct pinctrl_dev *controller, unsigned index)
{
    return owners[index];
}

static int group_pins(struct pinctrl_dev *controller, unsigned index, const unsigned **pins,
                      unsigned *n_pins)
{
    *pins = &owned_pins[index];
    *n_pins = 1;
    return 0;
}

static int function_groups(struct pinctrl_dev *controller, unsigned index,
                           const char *const **groups, unsigned *n_groups)
{
    *groups = &owners[index];
    *n_groups = 1;
    return 0;
}

static int set_mux(struct pinctrl_dev *controller, unsigned function, unsigned group)
{
    return 0;
}

static int add_mapping(unsigned index)
{
    static struct pinctrl_map maps[OWNERS];

    maps[index] = (struct pinctrl_map)PIN_MAP_MUX_GROUP_DEFAULT(owners[index], PIN_CONTROLLER, NULL,
                                                                owners[index]);
    return pinctrl_register_mappings(&maps[index], 1);
}

static int add_owner(unsigned index)
{
    struct platform_device *owner = platform_device_register_simple(owners[index], -1, NULL, 0);

    return PTR_ERR_OR_ZERO(owner) ?: add_mapping(index)
                                  ?: PTR_ERR_OR_ZERO(pinctrl_get_select_default(&owner->dev));
}

int add_pin_controller(void)
{
    static const struct pinctrl_ops groups = {
        .get_groups_count = count, .get_group_name = name, .get_group_pins = group_pins};
    static const struct pinmux_ops functions = {.get_functions_count = count,
                                                .get_function_name = name,
                                                .get_function_groups = function_groups,
                                                .set_mux = set_mux};
    static struct pinctrl_pin_desc pins[PINS];
    static struct pinctrl_desc description = {.name = PIN_CONTROLLER,
                                              .pins = pins,
                                              .npins = PINS,
                                              .pctlops = &groups,
                                              .pmxops = &functions};
    struct platform_device *device = platform_device_register_simple(PIN_CONTROLLER, -1, NULL, 0);

    for (unsigned i = 0; i < PINS; i++)
        pins[i].number = PIN_OF_LINE_0 + i;

    /* A controller takes its own pins while it is registered, so that mapping comes first. */
    int r = PTR_ERR_OR_ZERO(device) ?: add_mapping(OWNERS - 1)
                ?: PTR_ERR_OR_ZERO(pinctrl_register(&description, &device->dev, NULL));
    for (unsigned i = 0; i < OWNERS - 1 && r == 0; i++)
        r = add_owner(i);
    return r;
}

static int get_temperature(struct thermal_zone_device *zone, int *thousandths)
{
    *thousandths = 47500;
    return 0;
}

int add_sensor(void)
{
    static struct thermal_zone_device_ops operations = {.get_temp = get_temperature};

    return PTR_ERR_OR_ZERO(
        thermal_zone_device_register("cpu-thermal", 0, 0, NULL, &operations, NULL, 0, 0));
}
