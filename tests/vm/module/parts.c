// SPDX-License-Identifier: MIT
/*
 * Two GPIO chips for buttons, knobs and buzzers: "test-irq" has interrupts, and "test-plain" has
 * none, like Amlogic's. The machine accepts these commands for them:
 *
 *   parts CHIP 0|1          removes or adds a chip; CHIP is 0 for test-irq
 *   wire CHIP LINE LEVEL    connects a line to ground (0) or the supply (1), or lets it float (2)
 *
 * A floating line reads low unless it has the pull-up. The file "parts" has their state as JSON.
 */
#include <linux/debugfs.h>
#include <linux/gpio/driver.h>
#include <linux/irq.h>
#include <linux/module.h>
#include <linux/pinctrl/pinconf-generic.h>
#include <linux/seq_file.h>

#include "machine.h"

#define LINES 8
#define FLOATING 2

static struct bank {
    struct gpio_chip chip;
    unsigned long outputs, values, pull_ups, grounded, supplied;
    unsigned n_reads[LINES];
} banks[2];

static bool level_of(const struct bank *bank, unsigned line)
{
    if (test_bit(line, &bank->outputs))
        return test_bit(line, &bank->values);
    return !test_bit(line, &bank->grounded) &&
           (test_bit(line, &bank->supplied) || test_bit(line, &bank->pull_ups));
}

static int get(struct gpio_chip *chip, unsigned line)
{
    struct bank *bank = gpiochip_get_data(chip);

    bank->n_reads[line]++;
    return level_of(bank, line);
}

static void set(struct gpio_chip *chip, unsigned line, int value)
{
    assign_bit(line, &((struct bank *)gpiochip_get_data(chip))->values, value);
}

static int direction_input(struct gpio_chip *chip, unsigned line)
{
    clear_bit(line, &((struct bank *)gpiochip_get_data(chip))->outputs);
    return 0;
}

/* A line stays an output after its release, as on many controllers. */
static int direction_output(struct gpio_chip *chip, unsigned line, int value)
{
    set(chip, line, value);
    set_bit(line, &((struct bank *)gpiochip_get_data(chip))->outputs);
    return 0;
}

static int set_config(struct gpio_chip *chip, unsigned line, unsigned long config)
{
    enum pin_config_param kind = pinconf_to_config_param(config);

    if (kind != PIN_CONFIG_BIAS_PULL_UP && kind != PIN_CONFIG_BIAS_PULL_DOWN)
        return -ENOTSUPP;
    assign_bit(line, &((struct bank *)gpiochip_get_data(chip))->pull_ups,
               kind == PIN_CONFIG_BIAS_PULL_UP);
    return 0;
}

static void ignore(struct irq_data *data)
{
}

static int set_type(struct irq_data *data, unsigned type)
{
    return type == IRQ_TYPE_EDGE_BOTH ? 0 : -EINVAL;
}

static const struct irq_chip interrupts = {
    .name = "test-irq",
    .irq_mask = ignore,
    .irq_unmask = ignore,
    .irq_set_type = set_type,
    .flags = IRQCHIP_IMMUTABLE,
    GPIOCHIP_IRQ_RESOURCE_HELPERS,
};

static int set_present(struct bank *bank, bool is_present)
{
    if (bank->chip.label)
        gpiochip_remove(&bank->chip);
    *bank = (struct bank){};
    if (!is_present)
        return 0;
    bank->chip = (struct gpio_chip){
        .label = bank == banks ? "test-irq" : "test-plain",
        .owner = THIS_MODULE,
        .base = -1,
        .ngpio = LINES,
        .direction_input = direction_input,
        .direction_output = direction_output,
        .get = get,
        .set = set,
        .set_config = set_config,
    };
    if (bank == banks) {
        gpio_irq_chip_set_chip(&bank->chip.irq, &interrupts);
        bank->chip.irq.handler = handle_simple_irq;
    }
    return gpiochip_add_data(&bank->chip, bank);
}

static void wire(struct bank *bank, unsigned line, unsigned level)
{
    bool before = level_of(bank, line);

    assign_bit(line, &bank->grounded, level == 0);
    assign_bit(line, &bank->supplied, level == 1);
    if (bank->chip.irq.domain && level_of(bank, line) != before)
        generic_handle_domain_irq_safe(bank->chip.irq.domain, line);
}

int parts_control(const char *command)
{
    unsigned chip, a, b;

    if (sscanf(command, "parts %u %u", &chip, &a) == 2 && chip < ARRAY_SIZE(banks))
        return set_present(&banks[chip], a);
    if (sscanf(command, "wire %u %u %u", &chip, &a, &b) != 3 || chip >= ARRAY_SIZE(banks) ||
        a >= LINES || b > FLOATING)
        return -EINVAL;
    wire(&banks[chip], a, b);
    return 0;
}

static int parts_show(struct seq_file *file, void *unused)
{
    for (const struct bank *bank = banks; bank < banks + ARRAY_SIZE(banks); bank++) {
        seq_printf(file, "%s{\"outputs\": %lu, \"values\": %lu, \"reads\": [",
                   bank == banks ? "[" : ", ", bank->outputs, bank->values);
        for (unsigned line = 0; line < LINES; line++)
            seq_printf(file, "%u%s", bank->n_reads[line], line + 1 < LINES ? ", " : "]}");
    }
    seq_puts(file, "]\n");
    return 0;
}
DEFINE_SHOW_ATTRIBUTE(parts);

void add_parts_file(void)
{
    debugfs_create_file("parts", 0400, debugfs_lookup("ledpanel", NULL), NULL, &parts_fops);
}
