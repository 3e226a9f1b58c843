// SPDX-License-Identifier: MIT
/* A module that has the name of another driver for these panels, and holds the TM1628's lines. */
#include <linux/gpio/consumer.h>
#include <linux/gpio/driver.h>
#include <linux/gpio/machine.h>
#include <linux/module.h>

#define FIRST_LINE 6

static struct gpio_desc *lines[3];

static int is_expander(struct gpio_chip *chip, void *unused)
{
    return strcmp(chip->label, "test-expander") == 0;
}

static int __init openvfd_init(void)
{
    struct gpio_chip *chip = gpiochip_find(NULL, is_expander);

    for (unsigned i = 0; chip && i < ARRAY_SIZE(lines); i++)
        lines[i] = gpiochip_request_own_desc(chip, FIRST_LINE + i, "openvfd", 0, GPIOD_ASIS);
    return 0;
}

static void __exit openvfd_exit(void)
{
    for (unsigned i = 0; i < ARRAY_SIZE(lines); i++)
        if (!IS_ERR_OR_NULL(lines[i]))
            gpiochip_free_own_desc(lines[i]);
}

module_init(openvfd_init);
module_exit(openvfd_exit);
MODULE_DESCRIPTION("A stand-in for OpenVFD");
MODULE_LICENSE("Dual MIT/GPL");
