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
    line_drive(device->chip_select ? SPI_STB_2 : SPI_STB, state != BITBANG_CS_ACTIVE, false);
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

static int add_spi_devices(struct spi_controller *controller)
{
    /* That name is one of those that spidev binds to. */
    struct spi_board_info chip = {.modalias = "dh2228fv", .max_speed_hz = 50000000};

    for (; chip.chip_select < controller->num_chipselect; chip.chip_select++)
        if (!spi_new_device(controller, &chip))
            return -ENODEV;
    return 0;
}

static int add_spi(struct device *parent)
{
    bitbang = (struct spi_bitbang){.master = spi_alloc_master(parent, 0),
                                   .chipselect = select_chip,
                                   .txrx_word[SPI_MODE_0] = exchange_word};
    if (!bitbang.master)
        return -ENOMEM;
    spi_master_set_devdata(bitbang.master, &bitbang);
    bitbang.master->bus_num = BUS_NUMBER;
    bitbang.master->num_chipselect = 2;
    bitbang.master->mode_bits = SPI_CPOL;
    bitbang.master->min_speed_hz = SPI_LOWEST_HZ;
    return spi_bitbang_start(&bitbang) ?: add_spi_devices(bitbang.master);
}

/*
 * A second controller on the same wires has the name and the quirk of Amlogic's G12A without
 * cs-gpios: the chip select rises after each burst, and after each transfer of a message.
 */
#define AMLOGIC_DRIVER "meson-spicc"
#define AMLOGIC_BURST 15

static int transfer_in_bursts(struct spi_controller *controller, struct spi_device *device,
                              struct spi_transfer *transfer)
{
    unsigned half_ns = DIV_ROUND_UP(NSEC_PER_SEC / 2, transfer->speed_hz);
    const u8 *out = transfer->tx_buf;
    u8 *in = transfer->rx_buf;

    for (unsigned start = 0; start < transfer->len; start += AMLOGIC_BURST) {
        select_chip(device, BITBANG_CS_ACTIVE);
        for (unsigned i = start; i < start + AMLOGIC_BURST && i < transfer->len; i++) {
            u8 received = exchange_word(device, half_ns, out[i], 8, 0);

            if (in)
                in[i] = received;
        }
        wait_ns(half_ns);
        select_chip(device, BITBANG_CS_INACTIVE);
        wait_ns(half_ns);
    }
    return 0;
}

static int probe_amlogic_spi(struct platform_device *parent)
{
    struct spi_controller *controller = spi_alloc_master(&parent->dev, 0);

    if (!controller)
        return -ENOMEM;
    controller->bus_num = BUS_NUMBER + 1;
    controller->num_chipselect = 2;
    controller->transfer_one = transfer_in_bursts;
    return spi_register_controller(controller) ?: add_spi_devices(controller);
}

static int add_amlogic_spi(void)
{
    static struct platform_driver driver = {.probe = probe_amlogic_spi,
                                            .driver.name = AMLOGIC_DRIVER};

    return platform_driver_register(&driver)
               ?: PTR_ERR_OR_ZERO(platform_device_register_simple(AMLOGIC_DRIVER, -1, NULL, 0));
}

struct i2c_bus {
    unsigned scl, sda;
    struct i2c_algo_bit_data pins;
    struct i2c_adapter adapter;
};

static void set_sda(void *bus, int level)
{
    line_drive(((struct i2c_bus *)bus)->sda, level, true);
}

static void set_scl(void *bus, int level)
{
    line_drive(((struct i2c_bus *)bus)->scl, level, true);
}

static int get_sda(void *bus)
{
    return line_sample(((struct i2c_bus *)bus)->sda);
}

/* Like i2c-meson, this controller can ignore a NAK but does not say so. */
static u32 list_functions(struct i2c_adapter *adapter)
{
    return I2C_FUNC_I2C | I2C_FUNC_SMBUS_EMUL;
}

static int add_i2c(struct i2c_bus *bus, int number)
{
    static struct i2c_algorithm algorithm;

    algorithm = i2c_bit_algo;
    algorithm.functionality = list_functions;
    bus->pins = (struct i2c_algo_bit_data){.data = bus,
                                           .setsda = set_sda,
                                           .setscl = set_scl,
                                           .getsda = get_sda,
                                           .udelay = 6,
                                           .timeout = HZ};
    strscpy(bus->adapter.name, "test", sizeof(bus->adapter.name));
    bus->adapter.nr = number;
    bus->adapter.algo = &algorithm;
    bus->adapter.algo_data = &bus->pins;
    return i2c_add_numbered_adapter(&bus->adapter);
}

int add_buses(void)
{
    static struct i2c_bus first = {I2C_SCL, I2C_SDA}, second = {I2C_2_SCL, I2C_2_SDA};
    struct platform_device *parent = platform_device_register_simple("test-buses", -1, NULL, 0);

    return PTR_ERR_OR_ZERO(parent) ?: add_spi(&parent->dev) ?: add_amlogic_spi() ?: add_i2c(&first, BUS_NUMBER)
               ?: add_i2c(&second, BUS_NUMBER + 1);
}
