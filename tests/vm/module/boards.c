// SPDX-License-Identifier: MIT
/*
 * The simulator's chip models on a machine's lines. Each has a file in debugfs, under ledpanel/. It
 * reads as JSON, and takes "key K KS PRESSED", "switches MASK", "rise NS", "unplug 0|1",
 * "mute 0|1" for a board that never acknowledges, "missing MASK" for chips of a row, and "forget".
 * The file "control" there takes the machine's own commands.
 */
#include <linux/debugfs.h>
#include <linux/module.h>
#include <linux/seq_file.h>
#include <linux/timekeeping.h>

#include "machine.h"

#define FOR_EACH_BOARD(b) for (struct board *b = boards; b->chip; b++)

static u64 outputs, values;
static DEFINE_SPINLOCK(lock);

/* A line that is an input floats up: that is how the kernel releases an open-drain line. */
void lines_change(u64 mask, u64 new_outputs, u64 new_values, u64 now_ns)
{
    spin_lock(&lock);
    outputs = (outputs & ~mask) | (new_outputs & mask);
    values = (values & ~mask) | (new_values & mask);
    FOR_EACH_BOARD (board) {
        unsigned pins = 0, levels = 0;

        for (unsigned pin = 0; pin < MODEL_PINS; pin++) {
            u64 line = board->lines[pin] == UNWIRED ? 0 : BIT_ULL(board->lines[pin]);

            pins |= mask & line ? BIT(pin) : 0;
            levels |= (values | ~outputs) & line ? BIT(pin) : 0;
            board->model.pins[pin].push_pull = outputs & line;
        }
        if (!pins)
            continue;
        board->n_edges++;
        model_advance(&board->model, now_ns);
        model_drive(&board->model, pins, levels, now_ns);
    }
    spin_unlock(&lock);
}

void line_drive(unsigned line, bool level, bool open_drain)
{
    lines_change(BIT_ULL(line), level && open_drain ? 0 : U64_MAX, level ? U64_MAX : 0,
                 ktime_get_ns());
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

/* A chip that is unplugged in the middle of its response releases the line. */
static void set_unplugged(struct model *model, bool is_unplugged)
{
    if (is_unplugged)
        model_power_cycle(model);
    model->unplugged = is_unplugged;
    model_settle(model, ktime_get_ns());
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
        set_unplugged(model, a);
    else if (sscanf(command, "mute %u", &a) == 1)
        model->never_acks = a;
    else if (sscanf(command, "missing %u", &a) == 1)
        model->missing = a;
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

    if (size >= sizeof(command) || copy_from_user(command, text, size))
        return -EINVAL;

    int r = board ? act_on_board(board, command) : machine_control(command);
    return r < 0 ? r : (ssize_t)size;
}

static int show(struct seq_file *file, void *unused)
{
    struct board *board = file->private;

    if (!board)
        return -EINVAL;
    spin_lock(&lock);
    model_advance(&board->model, ktime_get_ns());
    seq_puts(file, "{\"ram\": \"");
    for (unsigned i = 0; i < board->model.n_chips; i++)
        seq_printf(file, "%*phN", (int)board->model.type->ram_size, board->model.chips[i].ram);
    seq_printf(file, "\", \"pwm\": \"%4phN\", \"on\": %d, \"edges\": %u, \"broken\": \"",
               board->model.chip.pwm, board->model.chip.on, board->n_edges);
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

static int __init boards_init(void)
{
    struct dentry *directory = debugfs_create_dir("ledpanel", NULL);

    debugfs_create_file("control", 0200, directory, NULL, &operations);
    FOR_EACH_BOARD (board) {
        model_init(&board->model, model_type_find(board->chip));
        board->model.separate_dout = board->lines[MODEL_DOUT] != UNWIRED;
        for (; board->model.n_chips < board->n_chips; board->model.n_chips++)
            board->model.addresses[board->model.n_chips] =
                board->model.addresses[0] + board->model.n_chips;
        debugfs_create_file(board->name ?: board->chip, 0600, directory, board, &operations);
    }
    return machine_init();
}

module_init(boards_init);
MODULE_DESCRIPTION("Models of LED drivers behind a machine's pins");
MODULE_LICENSE("Dual MIT/GPL");
