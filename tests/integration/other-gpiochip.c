// SPDX-License-Identifier: MIT
/*
 * When preloaded, this makes a file that contains a number of lines and a label behave as a GPIO
 * chip.
 */
#include <errno.h>
#include <linux/gpio.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <sys/syscall.h>
#include <unistd.h>

static int describe(int fd, struct gpiochip_info *info)
{
    char text[64] = "", *label;

    errno = ENOTTY;
    if (pread(fd, text, sizeof(text) - 1, 0) <= 0)
        return -1;
    info->lines = (unsigned)strtoul(text, &label, 10);
    snprintf(info->label, sizeof(info->label), "%s", label + 1);
    return 0;
}

int ioctl(int fd, unsigned long request, ...)
{
    va_list arguments;

    va_start(arguments, request);
    void *argument = va_arg(arguments, void *);
    va_end(arguments);
    if (request == GPIO_GET_CHIPINFO_IOCTL)
        return describe(fd, argument);
    return (int)syscall(SYS_ioctl, fd, request, argument);
}
