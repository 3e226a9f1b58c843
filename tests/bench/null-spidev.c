// SPDX-License-Identifier: MIT
/*
 * When preloaded into the daemon, this replaces /dev/spidev0.N with a plain file, so that the code
 * for a real bus runs without one. Each message is still a system call, which adds one byte to the
 * file.
 */
#undef _FORTIFY_SOURCE
#undef _FILE_OFFSET_BITS
#undef _TIME_BITS
#include <fcntl.h>
#include <linux/spi/spidev.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/syscall.h>
#include <unistd.h>

// NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name)
int open64(const char *path, int flags, ...)
{
    const char *file = getenv("BENCH_BUS");

    if (file && strstr(path, "/dev/spidev0.") == path)
        return openat(AT_FDCWD, file, O_WRONLY | O_APPEND | O_CLOEXEC);
    return openat(AT_FDCWD, path, flags, 0600);
}

// NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name)
int ioctl(int fd, unsigned long request, ...)
{
    va_list arguments;

    va_start(arguments, request);
    void *argument = va_arg(arguments, void *);
    va_end(arguments);
    if (_IOC_TYPE(request) != SPI_IOC_MAGIC)
        return (int)syscall(SYS_ioctl, fd, request, argument);
    return _IOC_NR(request) == 0 ? (int)write(fd, "", 1) : 0;
}
