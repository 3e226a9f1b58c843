// SPDX-License-Identifier: MIT
/* The labels of GPIO chips vary by kernel. On some Amlogic SoCs, so do the line numbers. */
#include "import/machine.h"

#include <fnmatch.h>

#include "common/pi-header.h"
#include "import/openvfd.h"

#define PERIPHS "periphs-banks"

/* On G12A, G12B and SM1 the vendor's Linux 4.9 has one more line, before all the others. */
#define MAINLINE_COUNT 85
#define VENDOR_COUNT 86
/*
 * In the vendor's numbering, this line is a panel pin. In mainline it belongs to the Wi-Fi chip, so
 * a source that uses it must have the vendor's numbers.
 */
#define VENDOR_ONLY_LINE 65

/* On the S905W2 the first banks are in another order. */
#define S4_COUNT 82
#define S4_AGREED_FROM 24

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

static void relabel(struct board_line *line, const struct machine *machine)
{
    if (machine_count_lines(machine, line->label) > 0)
        return;
    if (fnmatch("0*.pinctrl", line->label, 0) == 0)
        COPY_STRING(line->label, line->label + strspn(line->label, "0"));

    const char *const *labels = labels_like(line->label);
    bool is_allwinner_guess = streq(line->label, "pio") || streq(line->label, "r_pio");
    const char *older = streq(line->label, "pio") ? "1c20800.pinctrl" : "1f02c00.pinctrl";

    if (labels)
        COPY_STRING(line->label, *labels);
    for (; labels && *labels; labels++)
        if (machine_count_lines(machine, *labels) > 0)
            COPY_STRING(line->label, *labels);
    if (is_allwinner_guess && machine_count_lines(machine, older) > 0)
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
    bool has_vendor_only_line = false, has_first = false, has_higher = false, has_early = false;

    for (const struct board_line *line = board->lines; line < board->lines + board->n_lines;
         line++) {
        if (!streq(line->label, PERIPHS))
            continue;
        has_vendor_only_line |= line->offset == VENDOR_ONLY_LINE;
        has_first |= line->offset == 0;
        has_early |= line->offset < S4_AGREED_FROM;
        has_higher |= line->offset > VENDOR_ONLY_LINE;
    }
    if (count == S4_COUNT && has_early)
        board_note(board, "On this GPIO chip, the vendor and mainline kernels number the lines "
                          "below 24 differently. Compare them with the names in " LINE_LISTING ".");
    /* Other Amlogic chips have no such shift, and on them 65 is a good line for a panel. */
    if (!same || (count && count != MAINLINE_COUNT && count != VENDOR_COUNT) ||
        (source_count && source_count != MAINLINE_COUNT && source_count != VENDOR_COUNT))
        return;

    /*
     * Above 65, both numberings give pins of the Wi-Fi chip, so such a source is for a different
     * SoC.
     */
    if (has_higher && count)
        board_note(board, "On this GPIO chip, the lines above 65 are connected to the Wi-Fi chip. "
                          "This description may be for a different box.");
    if (has_higher && !(count && has_vendor_only_line))
        return;

    bool is_vendors = (has_vendor_only_line || source_count == VENDOR_COUNT) && !has_first;
    /* There is no line below the first, so there is nothing lower to try. */
    if (has_first && count != VENDOR_COUNT)
        return;
    if (count == MAINLINE_COUNT && is_vendors) {
        for (unsigned i = 0; i < board->n_lines; i++)
            board->lines[i].offset -= streq(board->lines[i].label, PERIPHS);
        board_note(board,
                   "The imported file has %s, as numbered by the vendor's Linux 4.9. Where " PERIPHS
                   " has 85 lines, they are %s, and line 65 is connected to the Wi-Fi chip.",
                   same, lower);
    } else if (running_count == 0 && source_count != MAINLINE_COUNT) {
        board_note(board,
                   "The line numbers are copied from the imported file, and may be wrong for your "
                   "kernel. If " CHIP_LISTING " shows 85 lines for " PERIPHS
                   " (S905X2, S905X3 or S922X with a mainline kernel), %s %s%s. This is checked "
                   "automatically if you import " BY_SYSTEM("with sudo ", "") "on the box itself.",
                   is_vendors ? "they must be" : "and the panel stays dark, try", lower,
                   has_vendor_only_line
                       ? ", because on those systems line 65 is connected to the Wi-Fi chip"
                       : "");
    } else if (!is_vendors) {
        board_note(
            board,
            "The line numbers are copied from the imported file, which does not say whether they "
            "are for the mainline or the vendor kernel. If the panel stays dark, try %s instead, "
            "after '" SUDO "ledpanelctl doctor FILE' has confirmed that those pins are free.",
            count == MAINLINE_COUNT ? lower : higher);
    }
}

/*
 * The machine's own SoC decides, if it is one of these two. Otherwise a typical TV box chip implies
 * Amlogic.
 */
static void choose_soc(struct board *board, const struct machine *machine)
{
    bool is_pi = machine_count_lines(machine, PERIPHS) == 0 && !is_tv_box_chip(board->chip);

    for (size_t i = 0; i < machine->n_chips; i++)
        is_pi |= is_pi_header_label(machine->chips[i].label);
    for (const struct board_line *line = board->lines; line < board->lines + board->n_lines; line++)
        is_pi &= streq(line->label, ANY_SOC) && line->offset < PI_HEADER_LINES;
    for (struct board_line *line = board->lines; line < board->lines + board->n_lines; line++)
        if (streq(line->label, ANY_SOC))
            COPY_STRING(line->label, is_pi ? PI_HEADER : PERIPHS);
    if (is_pi && board->n_lines > 0)
        board_note(board, "The overlay does not name a board, so a Raspberry Pi is assumed.");
}

void board_renumber(struct board *board, const struct machine *machine)
{
    choose_soc(board, machine);
    for (unsigned i = 0; i < board->n_lines; i++)
        relabel(&board->lines[i], machine);
    renumber_amlogic(board, machine_count_lines(machine, PERIPHS));
}

static const char *maker_of(const char *label)
{
    if (strstr(label, "bank"))
        return "amlogic";
    return fnmatch("gpio[0-9]", label, 0) == 0 ? "rockchip" : "allwinner";
}

static bool line_suits(const struct board_line *line, const struct machine *machine)
{
    unsigned count = machine_count_lines(machine, line->label);

    if (machine->n_chips == 0)
        return !*machine->compatible || strstr(machine->compatible, maker_of(line->label));
    /* After renumbering, this line and all higher ones belong to the Wi-Fi chip. */
    if (streq(line->label, PERIPHS) && (count == MAINLINE_COUNT || count == VENDOR_COUNT))
        count = VENDOR_ONLY_LINE + count - MAINLINE_COUNT;
    return line->offset < count;
}

bool board_suits(const struct board *board, const struct machine *machine)
{
    for (unsigned i = 0; i < board->n_lines; i++)
        if (!line_suits(&board->lines[i], machine))
            return false;
    return true;
}
