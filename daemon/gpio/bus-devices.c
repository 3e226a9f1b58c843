// SPDX-License-Identifier: MIT
#include "gpio/gpiod.h"

#include <fcntl.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <linux/spi/spidev.h>
#include <sys/ioctl.h>

#include "common/alloc.h"

struct kernel_bus {
    struct gpio gpio;
    int fd;
    bool deselects_between_parts;
};

static int spi_transfer(struct gpio *gpio, struct bus_message *frame)
{
    struct kernel_bus *self = (struct kernel_bus *)gpio;
    struct spi_ioc_transfer parts[BUS_PARTS_MAX + 1];
    uint8_t *answer = frame->out + frame->n_out;
    size_t n_parts = 0;

    if (frame->n_out == 0)
        return 0;
    for (size_t start = 0; start < frame->n_out; start += frame->part_size)
        parts[n_parts++] =
            (struct spi_ioc_transfer){.tx_buf = (uintptr_t)(frame->out + start),
                                      .len = (uint32_t)frame->part_size,
                                      .cs_change = start + frame->part_size < frame->n_out};
    /* Only a short command comes before an answer, so there is room for it in `out`. */
    memset(answer, 0xFF, frame->n_in);
    if (self->deselects_between_parts)
        parts[n_parts - 1].len += (uint32_t)frame->n_in;
    else if (frame->n_in > 0)
        parts[n_parts++] =
            (struct spi_ioc_transfer){.tx_buf = (uintptr_t)answer, .len = (uint32_t)frame->n_in};
    for (size_t i = 0; i < n_parts; i++) {
        /*
         * spidev copies a buffer in before the transfer and out after it, so the same one can send
         * and receive. A controller without MISO refuses a message that receives anything.
         */
        parts[i].rx_buf = frame->n_in > 0 ? parts[i].tx_buf : 0;
        parts[i].speed_hz = frame->hz;
        parts[i].delay_usecs = (uint16_t)frame->pause_us;
        parts[i].bits_per_word = 8;
    }

    /* This is SPI_IOC_MESSAGE(), for a number that is not a constant. */
    unsigned long request = _IOC(_IOC_WRITE, SPI_IOC_MAGIC, 0, n_parts * sizeof(*parts));
    int r = ioctl(self->fd, request, parts) < 0 ? -errno : 0;
    memcpy(frame->in, answer, frame->n_in);
    return r;
}

/*
 * I2C_RDWR would write to an address even if it also belongs to the board's power controller.
 * Returns the first address that a kernel driver uses, or 0.
 */
static unsigned find_taken_address(int fd, const struct i2c_addresses *addresses)
{
    for (size_t i = 0; i < addresses->count; i++)
        if (ioctl(fd, I2C_SLAVE, (unsigned long)addresses->items[i]) < 0 && errno == EBUSY)
            return addresses->items[i];
    return 0;
}

static int i2c_transfer(struct gpio *gpio, struct bus_message *frame)
{
    struct kernel_bus *self = (struct kernel_bus *)gpio;
    bool reads = frame->n_in > 0;

    if (frame->n_out == 0)
        return find_taken_address(self->fd, &frame->addresses) ? -EADDRINUSE : 0;

    /*
     * Amlogic's controller can ignore a NAK but does not advertise it, and other controllers ignore
     * the flag.
     */
    struct i2c_msg message = {
        .addr = frame->out[0] >> 1,
        .flags = (reads ? I2C_M_RD : 0) | (frame->ignore_nak ? I2C_M_IGNORE_NAK : 0),
        .len = (uint16_t)(reads ? frame->n_in : frame->n_out - 1),
        .buf = reads ? frame->in : frame->out + 1,
    };
    if (ioctl(self->fd, I2C_RDWR, &(struct i2c_rdwr_ioctl_data){&message, 1}) >= 0)
        return 0;
    /* Adapters return different error numbers for a missing ACK. */
    return errno == EREMOTEIO || errno == EIO ? -ENXIO : -errno;
}

static int open_device(const char *path, enum bus_kind kind, struct reason *why)
{
    int fd = open(path, O_RDWR | O_CLOEXEC | O_NONBLOCK);

    if (fd >= 0)
        return fd;
    if (errno == EACCES || errno == EPERM)
        return FAIL(why, -EACCES,
                    "the service is not allowed to use %s; allow it with: " SUDO
                    "ledpanel-allow %s",
                    path, strrchr(path, '/') + 1);
    return FAIL(why, -ENOENT,
                "cannot open %s: %m" REMEDY "enable the controller, for example with dtparam=%s=on "
                "on a Raspberry Pi, and run: " BY_SYSTEM("sudo ledpanel-allow", "modprobe") " %s",
                path, kind == VIA_SPI ? "spi" : "i2c_arm",
                BY_SYSTEM(strrchr(path, '/') + 1, kind == VIA_SPI ? "spidev" : "i2c-dev"));
}

int bus_find(const struct gpio_name *name, struct gpio_address *ret, struct reason *why)
{
    _cleanup_close_ int fd = open_device(name->chip, name->bus, why);
    unsigned taken = fd >= 0 ? find_taken_address(fd, &name->addresses) : 0;

    if (fd < 0)
        return fd;
    if (taken)
        return FAIL(
            why, -EADDRINUSE,
            "a kernel driver uses the address 0x%02x on %s, which this chip also responds to" REMEDY
            "unbind the driver if it is for the display, or else give the chip its own bus",
            taken, name->chip);
    *ret = (struct gpio_address){.bus = name->bus};
    COPY_STRING(ret->chip, name->chip);
    if (name->bus == VIA_SPI)
        ret->max_transfer = spi_max_transfer("/sys", name->chip);
    return 0;
}

static void bus_close(struct gpio *gpio)
{
    close(((struct kernel_bus *)gpio)->fd);
    free(gpio);
}

int bus_open(const struct gpio_address *address, struct gpio **ret, struct reason *why)
{
    _cleanup_close_ int fd = open_device(address->chip, address->bus, why);
    unsigned long functions = 0;

    if (fd < 0)
        return fd;
    /* Some controllers lack mode 3, and others raise its clock only after the chip is selected. */
    if (address->bus == VIA_SPI && ioctl(fd, SPI_IOC_WR_MODE, &(uint8_t){SPI_MODE_0}) < 0)
        return FAIL(why, -EOPNOTSUPP, "%s does not support SPI mode 0: %m", address->chip);
    if (address->bus == VIA_I2C &&
        (ioctl(fd, I2C_FUNCS, &functions) < 0 || !(functions & I2C_FUNC_I2C)))
        return FAIL(why, -EOPNOTSUPP, "%s supports only SMBus, not plain I²C", address->chip);

    struct kernel_bus *self = NEW(struct kernel_bus, 1);
    *self = (struct kernel_bus){
        .gpio = {.transfer = address->bus == VIA_SPI ? spi_transfer : i2c_transfer,
                 .close = bus_close,
                 .now_ns = gpio_real_now_ns,
                 .wait_until = gpio_real_wait_until},
        .fd = fd,
        .deselects_between_parts = address->max_transfer > 0,
    };
    fd = -1;
    *ret = &self->gpio;
    return 0;
}
