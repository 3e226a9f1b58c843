// SPDX-License-Identifier: MIT
#include "diagnose/holders.h"

#include <glob.h>

#include "base/sysfs.h"
#include "common/alloc.h"
#include "common/files.h"
#include "common/gpio-specifier.h"
#include "common/parse.h"

#define DISPLAY_DRIVERS "?(leds[-_])@(openvfd|tm16|fd6|aip16|ht16k33|max72)*"

static const struct bus_driver {
    const char *name, *directory, *children;
    enum bus_kind kind;
    const char *properties[PANEL_LINES][2]; /* by role, with their older names */
} bus_drivers[] = {
    {"spi-gpio",
     "spi_gpio",
     "spi_master/*/spi*.*",
     VIA_SPI,
     {{"sck-gpios", "gpio-sck"}, {"mosi-gpios", "gpio-mosi"}, {"cs-gpios"}}},
    {"i2c-gpio",
     "i2c-gpio",
     "i2c-*/*-*",
     VIA_I2C,
     {{"scl-gpios", "gpios"}, {"sda-gpios", "gpios"}}},
};

/* One bound device of such a driver. */
struct holder {
    const struct bus_driver *type;
    const char *sys, *path, *name;
    int places[PANEL_LINES]; /* each panel line's index in the property for its role, or -1 */
    uint32_t roles;          /* the panel's roles whose lines it holds */
    char *driver, *module;   /* of a device on its bus, preferably a display; or NULL */
};

static bool has(const char *directory, const char *name)
{
    _cleanup_free_ char *path = xasprintf("%s/%s", directory, name);

    return access(path, F_OK) == 0;
}

/* Returns the line's index in a property's list of specifiers, or -1. */
static int find_place(const struct holder *holder, const char *property,
                      const struct gpio_address *line)
{
    _cleanup_free_ char *chip =
        xasprintf("%s/bus/gpio/devices/%s", holder->sys, basename(line->chip));
    uint32_t list[CELLS_IN_LIST_MAX], phandle[CELLS_IN_LIST_MAX], n_cells[CELLS_IN_LIST_MAX];
    size_t count = property ? sysfs_read_cells(holder->path, property, list) : 0;

    if (!sysfs_read_cells(chip, "phandle", phandle) ||
        !sysfs_read_cells(chip, "#gpio-cells", n_cells))
        return -1;
    /* A lone 0 stands for no line. */
    for (size_t i = 0, place = 0; i + 2 < count; i += list[i] ? 1 + MIN(*n_cells, 6) : 1, place++)
        if (list[i] == *phandle &&
            line->offset == gpio_specifier_offset(*n_cells, list[i + 1], list[i + 2]))
            return (int)place;
    return -1;
}

static void find_lines(struct holder *holder, const struct held_lines *held)
{
    for (unsigned role = 0; role < PANEL_LINES; role++) {
        holder->places[role] = -1;
        for (unsigned i = 0; i < 2 * PANEL_LINES && *held->lines[role].holder; i++) {
            int place =
                find_place(holder, holder->type->properties[i / 2][i % 2], &held->lines[role]);

            holder->roles |= place >= 0 ? BIT(role) : 0;
            if (place >= 0 && i / 2 == role)
                holder->places[role] = place;
        }
    }
}

static bool is_display_driver(const char *name)
{
    return name && matches_no_case(DISPLAY_DRIVERS, name);
}

static void find_driver(struct holder *holder)
{
    _cleanup_free_ char *pattern = xasprintf("%s/%s/driver", holder->path, holder->type->children);
    _cleanup_(globfree) glob_t drivers = {0};

    glob(pattern, 0, NULL, &drivers);
    for (size_t i = 0; i < drivers.gl_pathc && !is_display_driver(holder->driver); i++) {
        const char *path = drivers.gl_pathv[i];

        free(holder->driver);
        free(holder->module);
        holder->driver = sysfs_link_name(path, ".");
        holder->module = has(path, "module/initstate") ? sysfs_link_name(path, "module") : NULL;
    }
}

/*
 * Returns the bus's name if it uses the panel's lines in the same roles and the chip supports it.
 */
static char *find_bus(const struct holder *holder, const struct held_lines *held)
{
    bool is_spi = holder->type->kind == VIA_SPI;
    _cleanup_free_ char *pattern =
        is_spi ? xasprintf("%s/spi_master/*/spi*.%d/spidev/*", holder->path, holder->places[2])
               : xasprintf("%s/i2c-*", holder->path);
    _cleanup_(globfree) glob_t found = {0};

    if (held->chip_bus != holder->type->kind || holder->places[0] < 0 || holder->places[1] < 0)
        return NULL;
    /* The older property of i2c-gpio has SDA and then SCL. */
    if (holder->places[0] < holder->places[1])
        return NULL;
    return glob(pattern, 0, NULL, &found) == 0 ? xstrdup(basename(*found.gl_pathv)) : NULL;
}

/*
 * The add-on can take a panel over, because it gives the panel back when it stops. `holder` is what
 * its ledpanel-allow must unbind or unload.
 */
static void offer_take_over(struct findings *findings, const char *panel, const char *driver,
                            const char *holder)
{
    findings_take(findings, FINDING_OK, OFFER_UNBIND, panel, holder, "");
    findings_add(findings, FINDING_FAULT, "line", panel,
                 "the kernel driver %s controls the panel" REMEDY "to take it over, " RUN_SETUP,
                 driver);
}

static char *how_to_stop(const char *module)
{
    if (!module)
        return xstrdup("it is built into the kernel, so disable its node in the device tree");
    return xasprintf(
        "stop its service%s, run '" SUDO "rmmod %s', and put 'blacklist %s' into a file "
        "in /etc/modprobe.d",
        streq(module, "openvfd") ? " (on ophub's Armbian: " SUDO "armbian-openvfd 0)" : "", module,
        module);
}

static void report_holder(struct findings *findings, const struct holder *holder,
                          const struct held_lines *held)
{
    _cleanup_free_ char *bus = find_bus(holder, held), *remedy = NULL;
    bool cannot_answer = holder->type->kind == VIA_SPI
                             ? !has(holder->path, "of_node/miso-gpios")
                             : has(holder->path, "of_node/i2c-gpio,sda-output-only");

    if (IN_KODI_ADDON && (!holder->driver || is_display_driver(holder->driver))) {
        offer_take_over(findings, held->panel, holder->driver ?: holder->type->name, holder->name);
        return;
    }
    if (is_display_driver(holder->driver)) {
        remedy = how_to_stop(holder->module);
        findings_add(findings, FINDING_FAULT, "driver", held->panel,
                     "the kernel driver %s controls this panel" REMEDY "%s", holder->driver,
                     remedy);
        return;
    }
    if (bus && !IN_KODI_ADDON) {
        append_string(&remedy, "",
                      "replace the GPIO line settings with 'bus = %s'%s, and run: " SUDO
                      "ledpanel-allow %s",
                      bus, cannot_answer ? " and 'ack = no'" : "", bus);
        findings_take(findings, FINDING_OK, OFFER_BUS, held->panel, bus,
                      cannot_answer ? OFFER_NO_ACK : "");
    }
    if (!holder->driver) {
        append_string(&remedy, "; or ",
                      "free the lines permanently with: " SUDO "ledpanel-allow --unbind %s",
                      holder->name);
        findings_take(findings, FINDING_OK, OFFER_UNBIND, held->panel, holder->name, "");
    }
    findings_add(
        findings, FINDING_FAULT, "line", held->panel,
        "its lines are held by the %s device '%s', whose bus %s%s" REMEDY "%s", holder->type->name,
        holder->name, holder->driver ? "is used by the driver " : "is idle", holder->driver ?: "",
        remedy ?: "that driver needs the lines, so check that they really belong to the panel");
}

uint32_t check_bus_holders(struct findings *findings, const char *sys,
                           const struct held_lines *held)
{
    uint32_t roles = 0;

    for (const struct bus_driver *type = bus_drivers; type < bus_drivers + ELEMENTSOF(bus_drivers);
         type++) {
        _cleanup_free_ char *directory =
            xasprintf("%s/bus/platform/drivers/%s", sys, type->directory);
        _cleanup_(paths_done) struct paths devices = {0};

        directory_list(directory, "*", &devices);
        for (size_t i = 0; i < devices.count; i++) {
            struct holder holder = {.type = type,
                                    .sys = sys,
                                    .path = devices.items[i],
                                    .name = basename(devices.items[i])};

            find_lines(&holder, held);
            if (!holder.roles)
                continue;
            find_driver(&holder);
            report_holder(findings, &holder, held);
            roles |= holder.roles;
            free(holder.driver);
            free(holder.module);
        }
    }
    return roles;
}

/* The add-on leaves tm16xx loaded, because LibreELEC may have it built in. */
static void check_drivers_of_box(struct findings *findings, const char *sys)
{
    _cleanup_free_ char *pattern = xasprintf("%s/bus/*/drivers/tm16*/*/driver", sys);
    _cleanup_(globfree) glob_t bound = {0};

    if (has(sys, "module/openvfd"))
        offer_take_over(findings, "", "openvfd", "openvfd");
    if (glob(pattern, 0, NULL, &bound) == 0)
        findings_add(findings, FINDING_FAULT, "line", "",
                     "the kernel driver tm16xx is running" REMEDY
                     "unless setup offers to take over, disable its node in the device tree");
}

/* On a vendor kernel, such a driver may drive the pins without requesting their lines. */
void check_conflicting_modules(struct findings *findings, const char *sys)
{
    _cleanup_free_ char *directory = xasprintf("%s/module", sys);
    _cleanup_(paths_done) struct paths modules = {0};

    if (IN_KODI_ADDON) {
        check_drivers_of_box(findings, sys);
        return;
    }
    directory_list(directory, "openvfd*", &modules);
    directory_list(directory, "tm16*", &modules);
    for (size_t i = 0; i < modules.count; i++) {
        const char *name = basename(modules.items[i]);
        _cleanup_free_ char *remedy = how_to_stop(has(modules.items[i], "initstate") ? name : NULL);

        findings_add(findings, FINDING_FAULT, "driver", "",
                     "the kernel driver %s is loaded, and drives the same kind of panel" REMEDY
                     "%s",
                     name, remedy);
    }
}
