// SPDX-License-Identifier: MIT
/*
 * OpenVFD assigns a position to each digit and one to all icons together, and a bit to each segment
 * or icon. Positions correspond to one kind of pin, and bits to the other.
 */
#include "import/openvfd.h"

#define DIGITS 4
#define POINT 7 /* among the bits of a digit, after a to g */
#define ICONS 7
#define COLON_ICON 4
#define FLAG_TRANSPOSED 0x01
#define FLAG_SLOW 0x40
#define NO_LINE 0xFF
#define FIRST_GRAPHIC 0xFA

// clang-format off
static const struct controller {
    const char *chip;
    unsigned first_grid, n_grids;
    uint8_t seg_of_bit[8]; /* 0 if the bit drives nothing */
    bool like_fd650;
} controllers[] = {
    {"fd628",  1, 7, {1, 2, 3, 4, 5, 6, 7, 8},    false},
    {"fd620",  1, 5, {1, 2, 3, 4, 5, 6, 7, 8},    false},
    {"tm1618", 1, 7, {1, 2, 3, 4, 5, 12, 13, 14}, false},
    {"fd650",  0, 5, {1, 2, 3, 4, 5, 6, 7, 8},    true},
    {"hbs658", 1, 5, {1, 2, 3, 4, 5, 6, 7, 8},    false},
    {"fd655",  0, 5, {1, 2, 3, 4, 5, 6, 7},       true},
    {"fd6551", 0, 5, {1, 2, 3, 4, 5, 6, 7},       true},
};
// clang-format on

static const char *const banks[] = {"periphs-banks", "aobus-banks", "gpio0",
                                    "gpio1",         "gpio2",       "gpio3"};

bool is_tv_box_chip(const char *name)
{
    for (size_t i = 0; i < ELEMENTSOF(controllers); i++)
        if (chip_find(controllers[i].chip) == chip_find(name))
            return true;
    return false;
}

struct display {
    const struct controller *controller;
    unsigned type;
    bool transposed;
    const unsigned *positions; /* of the icons, then of the digits */
    const unsigned *icon_bits;
};

static uint32_t grid_pin(const struct display *display, unsigned index)
{
    return index < display->controller->n_grids ? BIT(display->controller->first_grid + index) : 0;
}

static uint32_t seg_pin(const struct display *display, unsigned bit)
{
    return bit < 8 ? BIT(display->controller->seg_of_bit[bit]) & ~BIT(0) : 0;
}

/* Returns the last digit at a position, from 1, since that is the one that OpenVFD shows; or 0. */
static unsigned digit_at(const struct display *display, unsigned position)
{
    unsigned digit = DIGITS;

    while (digit > 0 && display->positions[digit] != position)
        digit--;
    return digit;
}

/*
 * On a transposed display, OpenVFD drives both SEG1 and SEG8 for position 0. Either may be the one
 * that is wired, so both are used.
 */
static uint32_t position_pins(const struct display *display, unsigned position)
{
    bool seg1_is_free = display->positions[0] != 7 && !digit_at(display, 7);

    if (!display->transposed)
        return grid_pin(display, position);
    return seg_pin(display, 7 - position) |
           (position == 0 && seg1_is_free ? seg_pin(display, 0) : 0);
}

static uint32_t bit_pins(const struct display *display, unsigned bit)
{
    return display->transposed ? grid_pin(display, bit) : seg_pin(display, bit);
}

static void add_led(const struct display *display, struct part *part, unsigned position,
                    unsigned bit)
{
    uint32_t by_position = position_pins(display, position), by_bit = bit_pins(display, bit);

    FOR_EACH_BIT (grid, display->transposed ? by_bit : by_position)
        FOR_EACH_BIT (seg, display->transposed ? by_position : by_bit)
            part_add_led(part, grid, seg);
}

/* The bits of a to g, then of the point. */
static const uint8_t *segment_bits(const struct display *display)
{
    static const uint8_t plain[] = {0, 1, 2, 3, 4, 5, 6, 7}, type1[] = {3, 4, 5, 0, 1, 2, 6, 7},
                         type7[] = {1, 4, 2, 0, 3, 5, 6, 7}, type8[] = {0, 6, 4, 2, 1, 7, 5, 3},
                         type9[] = {0, 1, 2, 6, 5, 4, 3, 7};

    if (display->type == 1)
        return type1;
    if (display->controller->like_fd650)
        return display->type == 8 ? type8 : plain;
    return display->type == 7 ? type7 : display->type == 9 ? type9 : plain;
}

static bool colon_is_on_points(const struct display *display)
{
    return (display->type == 4 || display->type == 8) && !display->controller->like_fd650;
}

static const char *icon_name(const struct display *display, unsigned icon)
{
    static const char *const names[][ICONS] = {
        [0] = {"alarm", "usb", "play", "pause", "colon", "eth", "wifi"},
        [2] = {"apps", "setup", "usb", "sd", "colon", "hdmi", "cvbs"},
        [3] = {NULL, NULL, "power", "eth", "colon", "wifi", "wifi"},
        [6] = {"b-t", "eth", "wifi", "spdif", "colon", "hdmi", "cvbs"},
        [10] = {"apps", "eth", "usb", "sd", "colon", "wifi", "wifi"},
    };
    unsigned type = display->type;
    bool has_own_names = type < ELEMENTSOF(names) && names[type][COLON_ICON];
    bool colon_alone =
        colon_is_on_points(display) ||
        (display->controller->like_fd650 && (type == 4 || type == 5 || type == 8 || type == 9));

    return colon_alone && icon != COLON_ICON ? NULL : names[has_own_names ? type : 0][icon];
}

static void add_icon(const struct display *display, struct part *part, unsigned icon)
{
    unsigned home = display->positions[0], bit = display->icon_bits[icon];
    unsigned point = segment_bits(display)[POINT];
    bool is_fd650 = streq(display->controller->chip, "fd650");

    for (unsigned digit = 1; digit <= DIGITS; digit++) {
        unsigned rider = display->icon_bits[digit];
        bool rides = is_fd650 && display->positions[digit] != home && rider < ICONS &&
                     display->icon_bits[rider] == bit;

        if (rides || colon_is_on_points(display))
            add_led(display, part, display->positions[digit], point);
    }
    if (is_fd650 && icon == COLON_ICON)
        add_led(display, part, home, point);
    /* If a digit shares the icons' position, its segments take precedence there. */
    if (!colon_is_on_points(display) && (!digit_at(display, home) || (!is_fd650 && bit == point)))
        add_led(display, part, home, bit);
}

static void describe_wiring(const struct display *display, const char *functions,
                            struct board *board)
{
    _cleanup_free_ struct wiring *wiring = wiring_new();

    wiring->n_digits = DIGITS;
    for (unsigned digit = 1; digit <= DIGITS; digit++)
        for (unsigned i = 0; i < POINT && digit_at(display, display->positions[digit]) == digit;
             i++)
            add_led(display, &wiring->segments[digit - 1][i], display->positions[digit],
                    segment_bits(display)[i]);

    for (unsigned icon = 0; icon < ICONS; icon++) {
        const char *name = icon_name(display, icon);
        _cleanup_free_ char *word = xasprintf(" %s ", name ?: "");

        if (!name)
            continue;

        struct part *part =
            icon == COLON_ICON ? &wiring->segments[1][SEGMENT_COLON] : wiring_icon(wiring, name);
        add_icon(display, part, icon);
        part->source = icon != COLON_ICON && strstr(functions, word) ? "on" : NULL;
    }
    board_set_wiring(board, wiring);
}

static int check_controller(const struct vfd_file *file, struct reason *why)
{
    static const char *const graphic[] = {"IL3829", "PCD8544", "SH1106", "SSD1306", "HD44780"};
    const struct vfd_list *type = &file->lists[VFD_DISPLAY_TYPE];
    unsigned code = type->numbers[3];

    if (code < ELEMENTSOF(controllers))
        return 0;
    if (code < FIRST_GRAPHIC)
        return FAIL(why, -EINVAL, "%s:%u: the controller 0x%02X is unknown", file->path, type->line,
                    code);
    return FAIL(why, -EINVAL,
                "%s:%u: the controller 0x%02X (%s) drives a graphic or character display; "
                "ledpanel drives segment displays only",
                file->path, type->line, code,
                code - FIRST_GRAPHIC < ELEMENTSOF(graphic) ? graphic[code - FIRST_GRAPHIC]
                                                           : "of unknown type");
}

int openvfd_describe(const struct vfd_file *file, struct board *board, struct reason *why)
{
    if (vfd_file_need(file, VFD_DISPLAY_TYPE, 4, why) < 0 || check_controller(file, why) < 0 ||
        vfd_file_need(file, VFD_CHARS, 1 + DIGITS, why) < 0 ||
        vfd_file_need(file, VFD_DOT_BITS, ICONS, why) < 0)
        return -EINVAL;

    const unsigned *type = file->lists[VFD_DISPLAY_TYPE].numbers;
    const struct controller *controller = &controllers[type[3]];
    struct display display = {controller, type[0],
                              type[2] & FLAG_TRANSPOSED && !controller->like_fd650,
                              file->lists[VFD_CHARS].numbers, file->lists[VFD_DOT_BITS].numbers};

    COPY_STRING(board->chip, controller->chip);
    board->khz = type[2] & FLAG_SLOW ? 20 : 100;
    board->cannot_answer = chip_count_lines(controller->chip) == BOARD_LINES;
    describe_wiring(&display, file->functions, board);
    return 0;
}

static int read_line(const struct vfd_file *file, unsigned role, struct board *board,
                     struct reason *why)
{
    const struct vfd_list *line = &file->lists[VFD_CLK + role];

    if (vfd_file_need(file, VFD_CLK + role, 3, why) < 0)
        return -EINVAL;
    if (line->numbers[2] == NO_LINE)
        return FAIL(
            why, -EINVAL,
            "%s:%u: the flags 0xFF mean that the line is unused, but the chip needs its %s line",
            file->path, line->line, wire_role_names[role]);
    if (!*file->chip_label && line->numbers[0] >= ELEMENTSOF(banks))
        return FAIL(why, -EINVAL, "%s:%u: there is no bank %u; set vfd_gpio_chip_name", file->path,
                    line->line, line->numbers[0]);
    board_set_line(board, role, *file->chip_label ? file->chip_label : banks[line->numbers[0]],
                   line->numbers[1]);
    return 0;
}

int openvfd_read(const char *path, char *text, struct board *ret, struct reason *why)
{
    struct vfd_file file;
    int r = vfd_file_parse(path, text, &file, why) ?: openvfd_describe(&file, ret, why);

    COPY_STRING(ret->origin, "OpenVFD's settings");
    for (unsigned role = 0; r == 0 && role < chip_count_lines(ret->chip); role++)
        r = read_line(&file, role, ret, why);
    return r;
}
