// SPDX-License-Identifier: MIT
/*
 * The x86 guests' machine, with two simulated GPIO chips. It accepts these commands:
 *
 *   add BANK, remove BANK   adds or removes a GPIO chip
 *   pi5 0|1                 recreates the first chip as it was, or as a Raspberry Pi 5's
 *   amlogic LINES           adds a third chip of that size, or removes it if LINES is 0
 */
#include <linux/gpio/driver.h>
#include <linux/module.h>
#include <linux/property.h>
#include <linux/timekeeping.h>

#include "machine.h"

#define BANK_LINES 32
#define POSTED_MAX 4

/* The second bank starts at line 32. */
struct board boards[] = {
    {"aip1637", {23, 24, UNWIRED, UNWIRED}},
    {"gn1637", {23, 25, UNWIRED, UNWIRED}},
    {"aip1640", {5, 6, UNWIRED, UNWIRED}},
    {"aip1623", {17, 27, 22, 4}},
    {"aip1721", {10, 9, 32, UNWIRED}},
    {"tm1638", {SPI_CLK, SPI_DIO, SPI_STB, UNWIRED}},
    {"tm1650", {I2C_SCL, I2C_SDA, UNWIRED, UNWIRED}},
    {"max7219", {SPI_CLK, SPI_DIO, SPI_STB_2, UNWIRED}, "max7219-bus", 4},
    {"max7219", {33, 34, 35, UNWIRED}, "max7219-lines", 4},
    {"ht16k33", {I2C_2_SCL, I2C_2_SDA, UNWIRED, UNWIRED}, "ht16k33-bus", 2},
    {"ht16k33", {36, 37, UNWIRED, UNWIRED}, "ht16k33-lines", 2},
    {"tm1628", {38, 39, 40, UNWIRED}},
    {},
};

static struct gpio_chip banks[2], amlogic;
static char names[BANK_LINES][8];
static const char *name_list[BANK_LINES];
/* Not gpio_chip.names: Linux 6.1 crashes on those once a chip was removed while in use. */
static const struct property_entry properties[] = {
    PROPERTY_ENTRY_STRING_ARRAY("gpio-line-names", name_list), {}};
static struct fwnode_handle *line_names;

/* As on a PCIe link that has to wake up, writes wait, and then arrive in a burst. */
static bool is_pi5;
static struct posted_write {
    u64 mask, outputs, values;
} posted[POSTED_MAX];
static unsigned n_posted;

static void deliver_posted(void)
{
    u64 now_ns = ktime_get_ns();

    for (unsigned i = 0; i < n_posted; i++)
        lines_change(posted[i].mask, posted[i].outputs, posted[i].values, now_ns);
    n_posted = 0;
}

static void change(u64 mask, u64 outputs, u64 values)
{
    if (!is_pi5) {
        lines_change(mask, outputs, values, ktime_get_ns());
        return;
    }
    posted[n_posted++] = (struct posted_write){mask, outputs, values};
    if (n_posted == POSTED_MAX)
        deliver_posted();
}

static unsigned first_line(struct gpio_chip *bank)
{
    return (unsigned)(bank - banks) * BANK_LINES;
}

static int direction_input(struct gpio_chip *bank, unsigned offset)
{
    change(BIT_ULL(first_line(bank) + offset), 0, 0);
    return 0;
}

static int direction_output(struct gpio_chip *bank, unsigned offset, int value)
{
    change(BIT_ULL(first_line(bank) + offset), U64_MAX, value ? U64_MAX : 0);
    return 0;
}

static void set(struct gpio_chip *bank, unsigned offset, int value)
{
    direction_output(bank, offset, value);
}

static void set_multiple(struct gpio_chip *bank, unsigned long *mask, unsigned long *bits)
{
    change((u64)*mask << first_line(bank), U64_MAX, (u64)*bits << first_line(bank));
}

static int get(struct gpio_chip *bank, unsigned offset)
{
    deliver_posted();
    return line_sample(first_line(bank) + offset);
}

/* It has only a label and a size, which is all that the importer looks at. */
static int set_amlogic(unsigned n_lines)
{
    if (amlogic.ngpio)
        gpiochip_remove(&amlogic);
    amlogic = (struct gpio_chip){.label = "periphs-banks", .base = -1, .ngpio = n_lines};
    return n_lines ? gpiochip_add_data(&amlogic, NULL) : 0;
}

static int add_bank(unsigned index)
{
    if (banks[index].label)
        return -EEXIST;
    banks[index] = (struct gpio_chip){
        .label = index    ? "test-expander"
                 : is_pi5 ? "pinctrl-rp1"
                          : "test-soc",
        .fwnode = index || is_pi5 ? NULL : line_names,
        .owner = THIS_MODULE,
        .base = -1,
        .ngpio = BANK_LINES,
        .direction_input = direction_input,
        .direction_output = direction_output,
        .get = get,
        .set = set,
        .set_multiple = set_multiple,
    };
    return gpiochip_add_data(&banks[index], NULL)
               ?: index ? 0
                        : gpiochip_add_pin_range(banks, PIN_CONTROLLER, 8, 8 + PIN_OF_LINE_0, 16);
}

static int remove_bank(unsigned index)
{
    if (!banks[index].label)
        return -ENOENT;
    gpiochip_remove(&banks[index]);
    banks[index].label = NULL;
    return 0;
}

int machine_control(const char *command)
{
    unsigned number;

    if (sscanf(command, "add %u", &number) == 1 && number < 2)
        return add_bank(number);
    if (sscanf(command, "remove %u", &number) == 1 && number < 2)
        return remove_bank(number);
    if (sscanf(command, "amlogic %u", &number) == 1)
        return set_amlogic(number);
    if (sscanf(command, "pi5 %u", &number) != 1)
        return parts_control(command);
    deliver_posted();
    is_pi5 = number;
    return remove_bank(0) ?: add_bank(0);
}

int machine_init(void)
{
    for (unsigned i = 0; i < BANK_LINES; i++) {
        snprintf(names[i], sizeof(names[i]), "GPIO%u", i);
        name_list[i] = names[i];
    }
    line_names = fwnode_create_software_node(properties, NULL);
    if (IS_ERR(line_names))
        return (int)PTR_ERR(line_names);
    add_parts_file();
    return add_pin_controller() ?: add_bank(0) ?: add_bank(1) ?: add_buses() ?: add_sensor();
}
