// SPDX-License-Identifier: MIT
#include "import/machine.h"

#include <fcntl.h>
#include <linux/gpio.h>
#include <sys/ioctl.h>

#include "common/files.h"
#include "system/checks.h"

static void add_chip(struct machine *machine, const char *label, unsigned long n_lines)
{
    struct gpio_chip_size *chip = APPEND(machine->chips, machine->n_chips);

    COPY_STRING(chip->label, label);
    chip->n_lines = (unsigned)n_lines;
}

static void read_compatible(const char *root, struct machine *machine)
{
    _cleanup_free_ char *path = xasprintf("%s" LIVE_TREE "/compatible", root);
    _cleanup_close_ int fd = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    ssize_t size = fd < 0 ? 0 : read(fd, machine->compatible, sizeof(machine->compatible) - 1);

    for (ssize_t i = 0; i < size; i++)
        if (!machine->compatible[i])
            machine->compatible[i] = ' ';
}

struct machine machine_read(const char *root)
{
    _cleanup_free_ char *dev = xasprintf("%s/dev", root),
                        *sys = xasprintf("%s/sys/class/gpio", root);
    _cleanup_(paths_done) struct paths devices = {0}, directories = {0};
    _cleanup_free_ char *model = machine_model(root);
    struct machine machine = {0};

    COPY_STRING(machine.model, model);
    read_compatible(root, &machine);
    directory_list(dev, "gpiochip*", &devices);
    for (size_t i = 0; i < devices.count; i++) {
        _cleanup_close_ int fd = open(devices.items[i], O_RDONLY | O_CLOEXEC | O_NONBLOCK);
        struct gpiochip_info info;

        if (fd >= 0 && ioctl(fd, GPIO_GET_CHIPINFO_IOCTL, &info) == 0)
            add_chip(&machine, info.label, info.lines);
    }
    directory_list(sys, "gpiochip*", &directories);
    for (size_t i = 0; i < directories.count; i++) {
        _cleanup_free_ char *label = text_file_or_empty(directories.items[i], "label");
        _cleanup_free_ char *count = text_file_or_empty(directories.items[i], "ngpio");

        add_chip(&machine, trim(label), strtoul(count, NULL, 10));
    }
    return machine;
}

void machine_done(struct machine *machine)
{
    free(TAKE_PTR(machine->chips));
}

unsigned machine_count_lines(const struct machine *machine, const char *label)
{
    for (size_t i = 0; i < machine->n_chips; i++)
        if (streq(machine->chips[i].label, label))
            return machine->chips[i].n_lines;
    return 0;
}
