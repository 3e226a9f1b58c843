// SPDX-License-Identifier: MIT
/* Finds who holds a panel's lines, in a fake sysfs. The Raspberry Pi guest tests the real one. */
#include <fnmatch.h>

#include "common/alloc.h"
#include "diagnose/holders.h"
#include "fake-sysfs.h"
#include "unit.h"

#define SPI "bus/platform/drivers/spi_gpio/soc:spi/"
#define I2C "bus/platform/drivers/i2c-gpio/i2c-a/"

static struct findings findings;

/* gpiochip0 counts its lines, and gpiochip1 has banks and pins. */
static void begin(void)
{
    fake_sysfs_create();
    CELLS("bus/gpio/devices/gpiochip0/of_node/phandle", 7);
    CELLS("bus/gpio/devices/gpiochip0/of_node/#gpio-cells", 2);
    CELLS("bus/gpio/devices/gpiochip1/of_node/phandle", 9);
    CELLS("bus/gpio/devices/gpiochip1/of_node/#gpio-cells", 3);
    CELLS(SPI "of_node/sck-gpios", 7, 10, 0);
    CELLS(SPI "of_node/gpio-mosi", 7, 11, 0);
    CELLS(SPI "of_node/cs-gpios", 7, 12, 1, 0, 7, 13, 1);
    CELLS(I2C "of_node/scl-gpios", 9, 7, 5, 6);
    CELLS(I2C "of_node/sda-gpios", 9, 7, 6, 6);
    CELLS(I2C "i2c-4/4-0024/name", 0);
}

static void end(void)
{
    findings_done(&findings);
    fake_sysfs_remove();
}

/* An offset of 0 means no line. Offsets from 200 are on gpiochip1. */
static uint32_t check(enum bus_kind chip_bus, unsigned clk, unsigned dio, unsigned stb)
{
    struct held_lines held = {
        "front", chip_bus, {{.offset = clk}, {.offset = dio}, {.offset = stb}}};

    for (struct gpio_address *line = held.lines; line < held.lines + PANEL_LINES && line->offset;
         line++) {
        COPY_STRING(line->chip, line->offset < 200 ? "/dev/gpiochip0" : "/dev/gpiochip1");
        COPY_STRING(line->holder, "someone");
    }
    findings_done(&findings);
    return check_bus_holders(&findings, sys, &held);
}

/* The offers and then the fault, each as CHECK: TEXT/REMEDY. */
static void assert_told(const char *expected)
{
    _cleanup_free_ char *told = xstrdup("");

    for (const struct finding *item = findings.items; item < findings.items + findings.count;
         item++) {
        assert_int_equal(item->level, finding_is_offer(item) ? FINDING_OK : FINDING_FAULT);
        append_string(&told, "", "%s: %s/%s\n", item->check, item->text, item->remedy);
    }
    if (fnmatch(expected, told, 0) != 0)
        fail_msg("%s", told);
}

#if IN_KODI_ADDON
TEST(the_addon_takes_over_an_idle_bus_or_a_display_driver)
{
    begin();
    check(VIA_I2C, 229, 230, 0);
    assert_told("offer-unbind: i2c-a/\nline: the kernel driver i2c-gpio controls the panel/"
                "to take it over, choose 'Set up the panel' in the add-on's settings\n");
    put_link(I2C "i2c-4/4-0051/driver", "bus/i2c/drivers/rtc-hym8563");
    check(VIA_I2C, 229, 230, 0);
    assert_told("line: *by the driver rtc-hym8563/that driver needs the lines*");
    put_link(I2C "i2c-4/4-0024/driver", "bus/i2c/drivers/tm16xx-i2c");
    check(VIA_I2C, 229, 230, 0);
    assert_told("offer-unbind: i2c-a/\nline: the kernel driver tm16xx-i2c controls the panel/*");
    end();
}

TEST(the_addon_unloads_openvfd_and_ignores_a_driver_without_a_device)
{
    begin();
    CELLS("module/tm16xx_i2c/initstate", 0);
    CELLS("bus/i2c/drivers/tm16xx-i2c/unbind", 0);
    check_conflicting_modules(&findings, sys);
    assert_told("");
    CELLS("module/openvfd/initstate", 0);
    put_link("bus/i2c/drivers/tm16xx-i2c/4-0024/driver", "bus/i2c/drivers/tm16xx-i2c");
    check_conflicting_modules(&findings, sys);
    assert_told("offer-unbind: openvfd/\nline: *openvfd controls*\nline: *tm16xx is running/*");
    end();
}

RUN_TESTS(T(the_addon_takes_over_an_idle_bus_or_a_display_driver),
          T(the_addon_unloads_openvfd_and_ignores_a_driver_without_a_device))
#else
TEST(an_idle_bus_may_be_unbound)
{
    begin();
    assert_int_equal(check(VIA_SPI, 10, 11, 13), 7);
    assert_told("offer-unbind: soc:spi/\nline: *spi-gpio device 'soc:spi', whose bus is idle/"
                "free *: sudo ledpanel-allow --unbind soc:spi\n");
    assert_int_equal(check(VIA_GPIO, 20, 12, 0), 2);
    assert_int_equal(check(VIA_SPI, 7, 1, 210), 0);
    assert_told("");
    end();
}

TEST(a_bus_serves_if_the_chip_speaks_it_and_the_lines_have_their_roles)
{
    begin();
    assert_int_equal(check(VIA_I2C, 229, 230, 0), 3);
    assert_told("offer-bus: i2c-4/\noffer-unbind: i2c-a/\nline: */replace the GPIO line settings "
                "with 'bus = i2c-4', "
                "and run: sudo ledpanel-allow i2c-4; or free *--unbind i2c-a\n");
    check(VIA_GPIO, 229, 230, 0);
    assert_told("offer-unbind*");
    check(VIA_I2C, 230, 229, 0);
    assert_told("offer-unbind*");
    check(VIA_I2C, 229, 231, 0);
    assert_told("offer-unbind*");
    CELLS(I2C "of_node/i2c-gpio,sda-output-only", 0);
    check(VIA_I2C, 229, 230, 0);
    assert_told("offer-bus: i2c-4/no-ack\n*'bus = i2c-4' and 'ack = no', and run*");

    CELLS(I2C "of_node/gpios", 7, 30, 6, 7, 31, 6);
    check(VIA_I2C, 31, 30, 0);
    assert_told("offer-bus*");
    check(VIA_I2C, 30, 31, 0);
    assert_told("offer-unbind*");
    end();
}

TEST(spi_serves_through_spidev_on_the_panels_own_chip_select)
{
    begin();
    CELLS(SPI "spi_master/spi3/spi3.2/spidev/spidev3.2/dev", 0);
    put_link(SPI "spi_master/spi3/spi3.2/driver", "bus/spi/drivers/spidev");
    check(VIA_SPI, 10, 11, 13);
    assert_told(
        "offer-bus: spidev3.2/no-ack\nline: *by the driver spidev/replace *allow spidev3.2\n");
    CELLS(SPI "of_node/miso-gpios", 7, 14, 0);
    check(VIA_SPI, 10, 11, 13);
    assert_told("offer-bus: spidev3.2/\n*");
    check(VIA_SPI, 10, 11, 12);
    assert_told("line: *by the driver spidev/that driver needs the lines*");
    end();
}

TEST(a_display_driver_is_named_with_the_way_to_stop_it)
{
    begin();
    put_link(I2C "i2c-4/4-0051/driver", "bus/i2c/drivers/rtc-hym8563");
    check(VIA_I2C, 229, 230, 0);
    assert_told("offer-bus: i2c-4/\nline: *by the driver rtc-hym8563/*allow i2c-4\n");
    put_link(I2C "i2c-4/4-0024/driver", "bus/i2c/drivers/tm16xx-i2c");
    put_link("bus/i2c/drivers/tm16xx-i2c/module", "module/tm16xx_i2c");
    check(VIA_I2C, 229, 230, 0);
    assert_told(
        "driver: the kernel driver tm16xx-i2c controls this panel/it is built into the kernel*");
    CELLS("module/tm16xx_i2c/initstate", 0);
    check(VIA_I2C, 229, 230, 0);
    assert_told("driver: *controls this panel/stop its service, run 'sudo rmmod tm16xx_i2c'*");

    CELLS("module/openvfd/initstate", 0);
    findings_done(&findings);
    check_conflicting_modules(&findings, sys);
    assert_told("driver: *openvfd is loaded*armbian-openvfd 0*\ndriver: *tm16xx_i2c is loaded*");
    end();
}

RUN_TESTS(T(an_idle_bus_may_be_unbound),
          T(a_bus_serves_if_the_chip_speaks_it_and_the_lines_have_their_roles),
          T(spi_serves_through_spidev_on_the_panels_own_chip_select),
          T(a_display_driver_is_named_with_the_way_to_stop_it))
#endif
