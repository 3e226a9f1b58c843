// SPDX-License-Identifier: MIT
#include <linux/delay.h>
#include <linux/i2c-algo-bit.h>
#include <linux/i2c.h>
#include <linux/platform_device.h>
#include <linux/spi/spi.h>
#include <linux/spi/spi_bitbang.h>
#include <linux/timekeeping.h>

#include "machine.h"

#define BUS_NUMBER 7

static struct spi_bitbang bitbang;

/* Under emulation the kernel's delay loops are not calibrated, so this goes by the clock. */
static void wait_ns(unsigned ns)
{
    for (u64 end = ktime_get_ns() + ns; ktime_get_ns() < end;)
        cpu_relax();
}

/*
 * This controller has the quirks of three real ones. Like spi-dw, it sets the clock's polarity only
 * after the chip is selected. Like spi-bcm2835aux it lacks SPI_CPHA, and like Amlogic's, low rates.
 */
#define SPI_LOWEST_HZ 100000

static void select_chip(struct spi_device *device, int state)
{
    line_drive(SPI_CLK, false, false);
    line_drive(SPI_STB, state != BITBANG_CS_ACTIVE, false);
    line_drive(SPI_CLK, device->mode & SPI_CPOL, false);
}

/* Mode 0, highest bit first. DIO hangs on MOSI by a resistor, so the chip can pull it low. */
static u32 exchange_word(struct spi_device *device, unsigned half_ns, u32 word, u8 n_bits,
                         unsigned flags)
{
    u32 received = 0;

    while (n_bits-- > 0) {
        line_drive(SPI_DIO, word & BIT(n_bits), true);
        wait_ns(half_ns);
        line_drive(SPI_CLK, true, false);
        wait_ns(half_ns);
        received = received << 1 | line_sample(SPI_DIO);
        line_drive(SPI_CLK, false, false);
    }
    return received;
}

static int add_spi(struct device *parent)
{
    struct spi_board_info chip = {.modalias = "dh2228fv", .max_speed_hz = 50000000};

    bitbang = (struct spi_bitbang){.master = spi_alloc_master(parent, 0),
                                   .chipselect = select_chip,
                                   .txrx_word[SPI_MODE_0] = exchange_word};
    if (!bitbang.master)
        return -ENOMEM;
    spi_master_set_devdata(bitbang.master, &bitbang);
    bitbang.master->bus_num = BUS_NUMBER;
    bitbang.master->num_chipselect = 1;
    bitbang.master->mode_bits = SPI_CPOL;
    bitbang.master->min_speed_hz = SPI_LOWEST_HZ;

    /* That name is one of those that spidev binds to. */
    return spi_bitbang_start(&bitbang) ?: spi_new_device(bitbang.master, &chip) ? 0 : -ENODEV;
}

static void set_sda(void *unused, int level)
{
    line_drive(I2C_SDA, level, true);
}

static void set_scl(void *unused, int level)
{
    line_drive(I2C_SCL, level, true);
}

static int get_sda(void *unused)
{
    return line_sample(I2C_SDA);
}

/* Like i2c-meson, this controller can ignore a NAK but does not say so. */
static u32 list_functions(struct i2c_adapter *adapter)
{
    return I2C_FUNC_I2C | I2C_FUNC_SMBUS_EMUL;
}

int add_buses(void)
{
    static struct i2c_algo_bit_data pins = {
        .setsda = set_sda, .setscl = set_scl, .getsda = get_sda, .udelay = 6, .timeout = HZ};
    static struct i2c_adapter adapter = {.name = "test", .nr = BUS_NUMBER, .algo_data = &pins};
    struct platform_device *parent = platform_device_register_simple("test-buses", -1, NULL, 0);
    static struct i2c_algorithm algorithm;

    algorithm = i2c_bit_algo;
    algorithm.functionality = list_functions;
    adapter.algo = &algorithm;
    return PTR_ERR_OR_ZERO(parent) ?: add_spi(&parent->dev) ?: i2c_add_numbered_adapter(&adapter);
}
