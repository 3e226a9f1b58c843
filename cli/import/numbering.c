// SPDX-License-Identifier: MIT
#include "import/source.h"

#include <fcntl.h>
#include <fnmatch.h>
#include <linux/gpio.h>
#include <sys/ioctl.h>

#include "common/files.h"

#define PERIPHS "periphs-banks"

/* On G12A, G12B and SM1 the vendor's Linux 4.9 has one more line, before all the others. */
#define MAINLINE_COUNT 85
#define VENDOR_COUNT 86
/*
 * By the vendor's numbers this line is a panel's pin. By mainline's it belongs to the Wi-Fi chip,
 * so it tells which numbers a source uses.
 */
#define TELLTALE_LINE 65

/* On the S905W2 the first banks are in another order. */
#define S4_COUNT 82
#define S4_AGREED_FROM 24

unsigned count_running_lines(const char *root, const char *label)
{
    _cleanup_free_ char *dev = xasprintf("%s/dev", root),
                        *sys = xasprintf("%s/sys/class/gpio", root);
    _cleanup_(paths_done) struct paths devices = {0}, folders = {0};

    folder_list(dev, "gpiochip*", &devices);
    for (size_t i = 0; i < devices.count; i++) {
        _cleanup_close_ int fd = open(devices.items[i], O_RDONLY | O_CLOEXEC | O_NONBLOCK);
        struct gpiochip_info info;

        if (fd >= 0 && ioctl(fd, GPIO_GET_CHIPINFO_IOCTL, &info) == 0 && streq(info.label, label))
            return info.lines;
    }
    folder_list(sys, "gpiochip*", &folders);
    for (size_t i = 0; i < folders.count; i++) {
        _cleanup_free_ char *name = text_file_or_empty(folders.items[i], "label");
        _cleanup_free_ char *count = text_file_or_empty(folders.items[i], "ngpio");

        if (streq(trim(name), label))
            return (unsigned)strtoul(count, NULL, 10);
    }
    return 0;
}

/* The labels that one controller has in different kernels, with mainline's first. */
static const char *const *labels_like(const char *label)
{
    static const char *const groups[][4] = {
        {PERIPHS, "banks"},
        {"aobus-banks", "ao-bank", "ao-banks"},
        {"300b000.pinctrl", "pio"},
        {"7022000.pinctrl", "r_pio"},
    };

    for (size_t i = 0; i < ELEMENTSOF(groups); i++)
        for (const char *const *known = groups[i]; *known; known++)
            if (streq(*known, label))
                return groups[i];
    return NULL;
}

static void relabel(struct board_line *line, chip_counter *count_lines, const char *root)
{
    if (count_lines(root, line->label) > 0)
        return;
    if (fnmatch("0*.pinctrl", line->label, 0) == 0)
        COPY_STRING(line->label, line->label + strspn(line->label, "0"));

    const char *const *labels = labels_like(line->label);
    bool is_allwinner_guess = streq(line->label, "pio") || streq(line->label, "r_pio");
    const char *older = streq(line->label, "pio") ? "1c20800.pinctrl" : "1f02c00.pinctrl";

    if (labels)
        COPY_STRING(line->label, *labels);
    for (; labels && *labels; labels++)
        if (count_lines(root, *labels) > 0)
            COPY_STRING(line->label, *labels);
    if (is_allwinner_guess && count_lines(root, older) > 0)
        COPY_STRING(line->label, older);
}

static char *format_shifted(const struct board *board, int shift)
{
    char *text = NULL;

    for (unsigned i = 0; i < board->n_lines; i++)
        if (streq(board->lines[i].label, PERIPHS))
            append_string(&text, ", ", "%s %d", wire_role_names[i],
                          MAX((int)board->lines[i].offset + shift, 0));
    return text;
}

static void renumber_amlogic(struct board *board, unsigned running_count)
{
    _cleanup_free_ char *same = format_shifted(board, 0), *lower = format_shifted(board, -1),
                        *higher = format_shifted(board, 1);
    unsigned source_count = board->periphs_count, count = running_count ?: source_count;
    bool has_telltale = false, has_first = false, has_higher = false, has_early = false;

    for (const struct board_line *line = board->lines; line < board->lines + board->n_lines;
         line++) {
        if (!streq(line->label, PERIPHS))
            continue;
        has_telltale |= line->offset == TELLTALE_LINE;
        has_first |= line->offset == 0;
        has_early |= line->offset < S4_AGREED_FROM;
        has_higher |= line->offset > TELLTALE_LINE;
    }
    if (count == S4_COUNT && has_early)
        board_note(board, "On this chip the vendor's and mainline's numbers differ below line 24. "
                          "Compare them with the names that 'sudo gpioinfo' gives.");
    /* Other Amlogic chips have no such shift, and on them 65 is a good line for a panel. */
    if (!same || (count && count != MAINLINE_COUNT && count != VENDOR_COUNT) ||
        (source_count && source_count != MAINLINE_COUNT && source_count != VENDOR_COUNT))
        return;

    /* Above 65 both numberings give pins of the Wi-Fi chip, so such a source is for another chip.
     */
    if (has_higher && count)
        board_note(board, "On this chip the lines above 65 are pins of the Wi-Fi chip. Is this the "
                          "description of another box?");
    if (has_higher && !(count && has_telltale))
        return;

    bool is_vendors = (has_telltale || source_count == VENDOR_COUNT) && !has_first;
    if (count == MAINLINE_COUNT && is_vendors) {
        for (unsigned i = 0; i < board->n_lines; i++)
            board->lines[i].offset -= streq(board->lines[i].label, PERIPHS);
        board_note(
            board,
            "The source has %s, which are the numbers of the vendor's Linux 4.9. Where " PERIPHS
            " has 85 lines they are %s, and 65 is a pin of the Wi-Fi chip.",
            same, lower);
    } else if (running_count == 0 && source_count != MAINLINE_COUNT) {
        board_note(board,
                   "These are the source's own numbers. If 'sudo gpiodetect' gives " PERIPHS " 85 "
                   "lines (S905X2, S905X3 or S922X with a mainline kernel), %s %s%s. Importing on "
                   "the box itself, with sudo, looks at that.",
                   is_vendors ? "they must be" : "and the panel stays dark, try", lower,
                   has_telltale ? ", as 65 is then a pin of the Wi-Fi chip" : "");
    } else if (!is_vendors) {
        board_note(board,
                   "These are the source's own numbers, which do not tell whether they are "
                   "mainline's or the vendor's. If the panel stays dark, try %s instead, after "
                   "'sudo ledpanelctl doctor FILE' has found those pins free.",
                   count == MAINLINE_COUNT ? lower : higher);
    }
}

void board_renumber(struct board *board, chip_counter *count_lines, const char *root)
{
    for (unsigned i = 0; i < board->n_lines; i++)
        relabel(&board->lines[i], count_lines, root);
    renumber_amlogic(board, count_lines(root, PERIPHS));
}
