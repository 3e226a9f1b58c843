// SPDX-License-Identifier: MIT
/*
 * Requesting a line often succeeds although a controller is using its pin, and disconnects that
 * controller. Only debugfs shows this: gpio-ranges maps lines to pins, and pinmux-pins names each
 * pin's owner.
 */

#include "common/alloc.h"
#include "common/files.h"
#include "common/parse.h"
#include "diagnose/checks.h"
#include "gpio/gpiod.h"

#define PINCTRL "/sys/kernel/debug/pinctrl"

/* A row is "0: LABEL GPIOS [512 - 569] PINS [0 - 57]", or ends with "PINS {4, 5, 9}". */
static int pin_in_range(char *row, const char *label, unsigned n_lines, unsigned offset)
{
    _cleanup_free_ char *middle = xasprintf(": %s GPIOS [", label);
    char *cursor;
    long first_line = strtol(row, &cursor, 10);

    if (!startswith(cursor, middle))
        return -ENOENT;

    long first = strtol(cursor + strlen(middle), &cursor, 10);
    long count = strtol(cursor + strspn(cursor, " -"), &cursor, 10) - first + 1;
    /* For a range that covers a whole chip, some drivers put the bank's number first instead. */
    long index = (long)offset - (count == (long)n_lines ? 0 : first_line);

    cursor = strpbrk(cursor, "[{");
    if (!cursor || index < 0 || index >= count)
        return -ENOENT;
    if (*cursor == '[')
        return (int)(strtol(cursor + 1, NULL, 10) + index);
    while (index-- > 0 && cursor)
        cursor = strchr(cursor + 1, ',');
    return cursor ? (int)strtol(cursor + 1, NULL, 10) : -ENOENT;
}

/* A row is "pin 14 (NAME): [device ]OWNER ... function F group G". Returns NULL for a free pin. */
static char *find_owner(const char *directory, int pin)
{
    _cleanup_free_ char *table = text_file_or_empty(directory, "pinmux-pins");
    _cleanup_free_ char *start = xasprintf("\npin %d (", pin);
    char *rest = strstr(table, start), *row = rest ? strsep(&(char *){rest + 1}, "\n") : NULL;
    const char *owner = row ? strstr(row, "): ") : NULL;
    const char *function = row ? strstr(row, " function ") : NULL;

    if (!owner || !function || startswith_no_case(function, " function gpio"))
        return NULL;
    owner = startswith(owner, "): device ") ?: owner + strlen("): ");

    /* The controller may own pins itself. Its directory is DEVICE, or DEVICE-DRIVER. */
    _cleanup_free_ char *device = xasprintf("%.*s", (int)strcspn(owner, " "), owner);
    const char *after = startswith(strrchr(directory, '/') + 1, device);
    return after && (!*after || *after == '-') ? NULL : TAKE_PTR(device);
}

static void report_owner(struct findings *findings, const char *panel, const char *line,
                         const char *owner)
{
    static const struct {
        const char *pattern, *kind, *harm;
    } kinds[] = {
        {"*@(serial|uart)*", "the serial port", "any console on it would stop working"},
        {"*spi*", "the SPI controller", "its devices would fail"},
        {"*i2c*", "the I²C controller", "its devices would fail"},
        {"*@(mmc|sdio|sdhc|.sd)*", "the SDIO or card controller", "Wi-Fi or storage would fail"},
    };

    for (size_t i = 0; i < ELEMENTSOF(kinds); i++) {
        if (!matches_no_case(kinds[i].pattern, owner))
            continue;
        findings_add(findings, FINDING_FAULT, "pin", panel,
                     "%s is a pin of %s %s, and %s" REMEDY
                     "choose another line, or turn that controller off in the device tree",
                     line, kinds[i].kind, owner, kinds[i].harm);
        return;
    }
    findings_add(findings, FINDING_WARNING, "pin", panel,
                 "%s is a pin of the device %s" REMEDY
                 "unless that device is the display, choose another line",
                 line, owner);
}

void check_pin_owner(struct findings *findings, const char *panel, const struct gpio_name *name,
                     const struct gpio_address *line)
{
    _cleanup_(gpiod_chip_closep) struct gpiod_chip *chip = gpiod_chip_open(line->chip);
    _cleanup_(paths_done) struct paths controllers = {0};
    char label[GPIO_NAME_SIZE] = "";
    unsigned n_lines = chip ? device_describe(chip, label) : 0;

    if (directory_list(PINCTRL, "*", &controllers) < 0) {
        findings_add(
            findings, FINDING_NOTE, "pin", "",
            "could not check whether a serial port or a bus controller uses the pins" REMEDY "%s",
            geteuid() != 0 ? "this needs root: " SUDO "ledpanelctl doctor"
                           : "this needs " PINCTRL ": mount -t debugfs none /sys/kernel/debug");
        return;
    }
    for (size_t i = 0; i < controllers.count; i++) {
        _cleanup_free_ char *ranges = text_file_or_empty(controllers.items[i], "gpio-ranges");

        for (char *row, *rest = ranges; (row = strsep(&rest, "\n"));) {
            int pin = pin_in_range(row, label, n_lines, line->offset);
            _cleanup_free_ char *owner = pin >= 0 ? find_owner(controllers.items[i], pin) : NULL;

            if (owner)
                report_owner(findings, panel, name->text, owner);
        }
    }
}
