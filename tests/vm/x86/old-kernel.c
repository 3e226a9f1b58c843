// SPDX-License-Identifier: MIT
/* A preloaded library that imitates a kernel without the GPIO interface that libgpiod uses. */
#include <errno.h>
#include <linux/gpio.h>
#include <stdarg.h>
#include <sys/syscall.h>
#include <unistd.h>

int ioctl(int fd, unsigned long request, ...)
{
    va_list arguments;

    va_start(arguments, request);
    void *argument = va_arg(arguments, void *);
    va_end(arguments);
    if (_IOC_TYPE(request) != _IOC_TYPE(GPIO_GET_CHIPINFO_IOCTL) ||
        request == GPIO_GET_CHIPINFO_IOCTL)
        return (int)syscall(SYS_ioctl, fd, request, argument);
    errno = EINVAL;
    return -1;
}
