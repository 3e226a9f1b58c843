// SPDX-License-Identifier: MIT
/*
 * Two GPIO chips with the simulator's chip models behind their pins. In debugfs, under ledpanel/:
 *
 *   control   takes "add BANK" and "remove BANK", and "amlogic LINES" for a third chip, or 0 for
 * none CHIP      reads as JSON, and takes "key K KS PRESSED", "switches MASK", "rise NS", "unplug
 * 0|1" and "forget"
 */
#include <linux/debugfs.h>
#include <linux/gpio/driver.h>
#include <linux/module.h>
#include <linux/property.h>
#include <linux/seq_file.h>
#include <linux/timekeeping.h>

#include "machine.h"

#define BANK_LINES 32
#define UNWIRED 64

static struct board {
    const char *chip;
    unsigned lines[MODEL_PINS]; /* CLK, DIO, STB, DOUT; the second bank starts at 32 */
    struct model model;
    unsigned n_edges;
} boards[] = {
    {"aip1637", {23, 24, UNWIRED, UNWIRED}},
    {"gn1637", {23, 25, UNWIRED, UNWIRED}},
    {"aip1640", {5, 6, UNWIRED, UNWIRED}},
    {"aip1623", {17, 27, 22, 4}},
    {"aip1721", {10, 9, 32, UNWIRED}},
    {"tm1638", {SPI_CLK, SPI_DIO, SPI_STB, UNWIRED}},
    {"tm1650", {I2C_SCL, I2C_SDA, UNWIRED, UNWIRED}},
};

#define FOR_EACH_BOARD(b) for (struct board *b = boards; b < boards + ARRAY_SIZE(boards); b++)

static struct gpio_chip banks[2], amlogic;
static char names[BANK_LINES][8];
static const char *name_list[BANK_LINES];
/* Not gpio_chip.names: Linux 6.1 crashes on those once a chip was removed while in use. */
static const struct property_entry properties[] = {
    PROPERTY_ENTRY_STRING_ARRAY("gpio-line-names", name_list), {}};
static struct fwnode_handle *line_names;
static u64 outputs, values;
static DEFINE_SPINLOCK(lock);
static struct dentry *directory;

static unsigned first_line(struct gpio_chip *bank)
{
    return (unsigned)(bank - banks) * BANK_LINES;
}

/* A line that is an input floats up: that is how the kernel releases an open-drain line. */
static void change(u64 mask, u64 new_outputs, u64 new_values)
{
    spin_lock(&lock);
    outputs = (outputs & ~mask) | (new_outputs & mask);
    values = (values & ~mask) | (new_values & mask);
    FOR_EACH_BOARD (board) {
        unsigned pins = 0, levels = 0;

        model_advance(&board->model, ktime_get_ns());
        for (unsigned pin = 0; pin < MODEL_PINS; pin++) {
            u64 line = board->lines[pin] == UNWIRED ? 0 : BIT_ULL(board->lines[pin]);

            pins |= mask & line ? BIT(pin) : 0;
            levels |= (values | ~outputs) & line ? BIT(pin) : 0;
            board->model.pins[pin].push_pull = outputs & line;
        }
        board->n_edges += pins != 0;
        model_drive(&board->model, pins, levels, ktime_get_ns());
    }
    spin_unlock(&lock);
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

void line_drive(unsigned line, bool level, bool open_drain)
{
    change(BIT_ULL(line), level && open_drain ? 0 : U64_MAX, level ? U64_MAX : 0);
}

bool line_sample(unsigned line)
{
    bool level = true;

    spin_lock(&lock);
    FOR_EACH_BOARD (board)
        for (unsigned pin = 0; pin < MODEL_PINS; pin++)
            if (board->lines[pin] == line)
                level &= model_sample(&board->model, pin, ktime_get_ns());
    spin_unlock(&lock);
    return level;
}

static int get(struct gpio_chip *bank, unsigned offset)
{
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
        .label = index ? "test-expander" : "test-soc",
        .fwnode = index ? NULL : line_names,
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

static int act_on_board(struct board *board, const char *command)
{
    struct model *model = &board->model;
    unsigned a, b, pressed;
    int r = 0;

    spin_lock(&lock);
    if (sscanf(command, "key %u %u %u", &a, &b, &pressed) == 3 && a < 8 && b < 16)
        model->keys[a] = (model->keys[a] & ~BIT(b)) | (pressed ? BIT(b) : 0);
    else if (sscanf(command, "switches %u", &a) == 1)
        model->switches = a;
    else if (sscanf(command, "rise %u", &a) == 1)
        model->rise_ns = a;
    else if (sscanf(command, "unplug %u", &a) == 1)
        model->unplugged = a;
    else if (sysfs_streq(command, "forget"))
        memset(model->broken, 0, sizeof(model->broken));
    else
        r = -EINVAL;
    spin_unlock(&lock);
    return r;
}

static ssize_t take_command(struct file *file, const char __user *text, size_t size, loff_t *offset)
{
    struct board *board = file_inode(file)->i_private;
    char command[32] = "";
    unsigned index;
    int r = -EINVAL;

    if (size >= sizeof(command) || copy_from_user(command, text, size))
        return -EINVAL;
    if (board)
        r = act_on_board(board, command);
    else if (sscanf(command, "add %u", &index) == 1 && index < 2)
        r = add_bank(index);
    else if (sscanf(command, "remove %u", &index) == 1 && index < 2)
        r = remove_bank(index);
    else if (sscanf(command, "amlogic %u", &index) == 1)
        r = set_amlogic(index);
    return r < 0 ? r : (ssize_t)size;
}

static int show(struct seq_file *file, void *unused)
{
    struct board *board = file->private;

    if (!board)
        return -EINVAL;
    spin_lock(&lock);
    model_advance(&board->model, ktime_get_ns());
    seq_printf(file,
               "{\"ram\": \"%*phN\", \"pwm\": \"%4phN\", \"on\": %d, \"edges\": %u, \"broken\": \"",
               (int)board->model.type->ram_size, board->model.chip.ram, board->model.chip.pwm,
               board->model.chip.on, board->n_edges);
    for (unsigned rule = 0; rule < MODEL_RULES; rule++)
        if (board->model.broken[rule])
            seq_printf(file, "%s; ", model_rule_names[rule]);
    seq_puts(file, "\"}\n");
    spin_unlock(&lock);
    return 0;
}

static int open_file(struct inode *inode, struct file *file)
{
    return single_open(file, show, inode->i_private);
}

static const struct file_operations operations = {
    .owner = THIS_MODULE,
    .open = open_file,
    .read = seq_read,
    .write = take_command,
    .release = single_release,
};

static int __init test_gpio_init(void)
{
    for (unsigned i = 0; i < BANK_LINES; i++) {
        snprintf(names[i], sizeof(names[i]), "GPIO%u", i);
        name_list[i] = names[i];
    }
    line_names = fwnode_create_software_node(properties, NULL);
    if (IS_ERR(line_names))
        return (int)PTR_ERR(line_names);
    directory = debugfs_create_dir("ledpanel", NULL);
    debugfs_create_file("control", 0200, directory, NULL, &operations);
    FOR_EACH_BOARD (board) {
        model_init(&board->model, model_type_find(board->chip));
        board->model.separate_dout = board->lines[MODEL_DOUT] != UNWIRED;
        debugfs_create_file(board->chip, 0600, directory, board, &operations);
    }
    return add_pin_controller() ?: add_bank(0) ?: add_bank(1) ?: add_buses() ?: add_sensor();
}

module_init(test_gpio_init);
MODULE_DESCRIPTION("GPIO chips with models of LED drivers behind their pins");
MODULE_LICENSE("Dual MIT/GPL");
