// SPDX-License-Identifier: MIT
/*
 * The Raspberry Pi guest's machine. QEMU has nothing on the pins, so this wraps the functions of
 * the real pinctrl-bcm2835. After each call it reads from the controller's registers what the pin
 * now does, and tells the models.
 */
#include <linux/gpio/driver.h>
#include <linux/io.h>
#include <linux/timekeeping.h>

#include "machine.h"

#define REGISTERS 0x3F200000
#define GPFSEL0 0x00
#define GPSET0 0x1C
#define GPCLR0 0x28
#define GPLEV0 0x34
#define FUNCTION_OUTPUT 1
#define HEADER_LINES 28

struct board boards[] = {
    {"aip1637", {23, 24, UNWIRED, UNWIRED}}, {"gn1637", {23, 4, UNWIRED, UNWIRED}},
    {"tm1638", {17, 27, 22, UNWIRED}},       {"tm1628", {5, 6, 13, UNWIRED}},
    {"tm1650", {20, 21, UNWIRED, UNWIRED}},  {},
};

static void __iomem *registers;
static struct gpio_chip real;

static bool is_output(unsigned line)
{
    return (readl(registers + GPFSEL0 + line / 10 * 4) >> line % 10 * 3 & 7) == FUNCTION_OUTPUT;
}

static int follow(unsigned line, int result)
{
    if (line < HEADER_LINES)
        lines_change(BIT_ULL(line), is_output(line) ? U64_MAX : 0, readl(registers + GPLEV0),
                     ktime_get_ns());
    return result;
}

static int direction_input(struct gpio_chip *chip, unsigned line)
{
    return follow(line, real.direction_input(chip, line));
}

static int direction_output(struct gpio_chip *chip, unsigned line, int value)
{
    return follow(line, real.direction_output(chip, line, value));
}

static void set(struct gpio_chip *chip, unsigned line, int value)
{
    real.set(chip, line, value);
    follow(line, 0);
}

static void release(struct gpio_chip *chip, unsigned line)
{
    real.free(chip, line);
    follow(line, 0);
}

/* In QEMU an input reads as the output latch, so the model's level is put there first. */
static int get(struct gpio_chip *chip, unsigned line)
{
    if (line < HEADER_LINES && !is_output(line))
        writel(BIT(line), registers + (line_sample(line) ? GPSET0 : GPCLR0));
    return real.get(chip, line);
}

int machine_control(const char *command)
{
    return -EINVAL;
}

int machine_init(void)
{
    struct gpio_device *device = gpio_device_find_by_label("pinctrl-bcm2835");

    registers = ioremap(REGISTERS, PAGE_SIZE);
    if (!device || !registers)
        return -ENODEV;

    struct gpio_chip *chip = gpio_device_get_chip(device);
    real = *chip;
    chip->direction_input = direction_input;
    chip->direction_output = direction_output;
    chip->set = set;
    chip->get = get;
    chip->free = release;
    return 0;
}
