// SPDX-License-Identifier: MIT
/*
 * Amlogic's SPI controller raises its own chip select whenever its FIFO runs empty, and between the
 * transfers of a message. No system call reports that, so it is recognized in sysfs.
 */
#include "base/sysfs.h"
#include "common/alloc.h"
#include "common/files.h"
#include "gpio/gpio.h"

/* Each entry of cs-gpios is a phandle and two cells, or a lone 0 for the controller's own line. */
static bool selects_by_gpio(const char *controller, unsigned long chip_select)
{
    uint32_t cells[CELLS_IN_LIST_MAX];
    size_t n_cells = sysfs_read_cells(controller, "cs-gpios", cells), at = 0;

    for (; chip_select > 0 && at < n_cells; chip_select--)
        at += cells[at] ? 3 : 1;
    return at < n_cells && cells[at] != 0;
}

unsigned spi_max_transfer(const char *sys, const char *device)
{
    char *dot;
    unsigned long bus = strtoul(device + strlen("/dev/spidev"), &dot, 10);
    _cleanup_free_ char *controller = xasprintf("%s/class/spi_master/spi%lu/device", sys, bus);
    _cleanup_free_ char *driver = sysfs_link_name(controller, "driver");

    if (!driver || !streq(driver, "meson-spicc") ||
        selects_by_gpio(controller, strtoul(dot + 1, NULL, 10)))
        return 0;

    _cleanup_free_ char *events = text_file_or_empty(controller, "uevent");
    return strstr(events, ",meson-gx-spicc") || strstr(events, ",meson-axg-spicc") ? 16 : 15;
}
