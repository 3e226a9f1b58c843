// SPDX-License-Identifier: MIT
/*
 * The verb import-openvfd. OpenVFD puts each digit, and all the icons, at a position, and each
 * segment or icon at a bit. A position is one set of pins and a bit is another.
 */
#include "import/vfd-file.h"
#include "verbs.h"

#define DIGITS 4
#define SEGMENTS 7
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
    bool has_strobe, like_fd650;
} controllers[] = {
    {"fd628",  1, 7, {1, 2, 3, 4, 5, 6, 7, 8},    true,  false},
    {"fd620",  1, 5, {1, 2, 3, 4, 5, 6, 7, 8},    true,  false},
    {"tm1618", 1, 7, {1, 2, 3, 4, 5, 12, 13, 14}, true,  false},
    {"fd650",  0, 5, {1, 2, 3, 4, 5, 6, 7, 8},    false, true},
    {"hbs658", 1, 5, {1, 2, 3, 4, 5, 6, 7, 8},    false, false},
    {"fd655",  0, 5, {1, 2, 3, 4, 5, 6, 7},       false, true},
    {"fd6551", 0, 5, {1, 2, 3, 4, 5, 6, 7},       false, true},
};
// clang-format on

static const char *const banks[] = {"periphs-banks", "aobus-banks", "gpio0",
                                    "gpio1",         "gpio2",       "gpio3"};

struct board {
    const struct controller *controller;
    unsigned type;
    bool transposed;
    const unsigned *positions; /* of the icons, then of the digits */
    const unsigned *icon_bits;
};

/* A mask of SEG pins for each grid. */
struct leds {
    uint32_t segs[8];
};

static uint32_t grid_pin(const struct board *board, unsigned index)
{
    return index < board->controller->n_grids ? BIT(board->controller->first_grid + index) : 0;
}

static uint32_t seg_pin(const struct board *board, unsigned bit)
{
    return bit < 8 ? BIT(board->controller->seg_of_bit[bit]) & ~BIT(0) : 0;
}

/* Returns the last digit at a position, from 1, since that is the one that OpenVFD shows; or 0. */
static unsigned digit_at(const struct board *board, unsigned position)
{
    unsigned digit = DIGITS;

    while (digit > 0 && board->positions[digit] != position)
        digit--;
    return digit;
}

/* Transposed, position 0 drives SEG1 as well as SEG8, and either may be the one that is wired. */
static uint32_t position_pins(const struct board *board, unsigned position)
{
    bool seg1_is_free = board->positions[0] != 7 && !digit_at(board, 7);

    if (!board->transposed)
        return grid_pin(board, position);
    return seg_pin(board, 7 - position) | (position == 0 && seg1_is_free ? seg_pin(board, 0) : 0);
}

static uint32_t bit_pins(const struct board *board, unsigned bit)
{
    return board->transposed ? grid_pin(board, bit) : seg_pin(board, bit);
}

static void add_led(const struct board *board, struct leds *leds, unsigned position, unsigned bit)
{
    uint32_t by_position = position_pins(board, position), by_bit = bit_pins(board, bit);

    FOR_EACH_BIT (grid, board->transposed ? by_bit : by_position)
        leds->segs[grid] |= board->transposed ? by_position : by_bit;
}

/* The bits of a to g, then of the point. */
static const uint8_t *segment_bits(const struct board *board)
{
    static const uint8_t plain[] = {0, 1, 2, 3, 4, 5, 6, 7}, type1[] = {3, 4, 5, 0, 1, 2, 6, 7},
                         type7[] = {1, 4, 2, 0, 3, 5, 6, 7}, type8[] = {0, 6, 4, 2, 1, 7, 5, 3},
                         type9[] = {0, 1, 2, 6, 5, 4, 3, 7};

    if (board->type == 1)
        return type1;
    if (board->controller->like_fd650)
        return board->type == 8 ? type8 : plain;
    return board->type == 7 ? type7 : board->type == 9 ? type9 : plain;
}

static bool colon_is_on_points(const struct board *board)
{
    return (board->type == 4 || board->type == 8) && !board->controller->like_fd650;
}

static const char *icon_name(const struct board *board, unsigned icon)
{
    static const char *const names[][ICONS] = {
        [0] = {"alarm", "usb", "play", "pause", "colon", "eth", "wifi"},
        [2] = {"apps", "setup", "usb", "sd", "colon", "hdmi", "cvbs"},
        [3] = {NULL, NULL, "power", "eth", "colon", "wifi", "wifi"},
        [6] = {"b-t", "eth", "wifi", "spdif", "colon", "hdmi", "cvbs"},
        [10] = {"apps", "eth", "usb", "sd", "colon", "wifi", "wifi"},
    };
    unsigned type = board->type;
    bool has_own_names = type < ELEMENTSOF(names) && names[type][COLON_ICON];
    bool colon_alone =
        colon_is_on_points(board) ||
        (board->controller->like_fd650 && (type == 4 || type == 5 || type == 8 || type == 9));

    return colon_alone && icon != COLON_ICON ? NULL : names[has_own_names ? type : 0][icon];
}

static void add_icon(const struct board *board, struct leds *leds, unsigned icon)
{
    unsigned home = board->positions[0], bit = board->icon_bits[icon];
    unsigned point = segment_bits(board)[SEGMENTS];
    bool is_fd650 = streq(board->controller->chip, "fd650");

    for (unsigned digit = 1; digit <= DIGITS; digit++) {
        unsigned rider = board->icon_bits[digit];
        bool rides = is_fd650 && board->positions[digit] != home && rider < ICONS &&
                     board->icon_bits[rider] == bit;

        if (rides || colon_is_on_points(board))
            add_led(board, leds, board->positions[digit], point);
    }
    if (is_fd650 && icon == COLON_ICON)
        add_led(board, leds, home, point);
    /* A digit that is at the icons' position has its segments there. */
    if (!colon_is_on_points(board) && (!digit_at(board, home) || (!is_fd650 && bit == point)))
        add_led(board, leds, home, bit);
}

static void print_digits(const struct board *board)
{
    fputs("digits =", stdout);
    for (unsigned digit = 1; digit <= DIGITS; digit++) {
        unsigned position = board->positions[digit];

        print_pins(board->transposed ? "seg" : "grid",
                   digit_at(board, position) == digit ? position_pins(board, position) : 0);
    }
    fputs("\nsegments =", stdout);
    for (unsigned i = 0; i < SEGMENTS; i++)
        print_pins(board->transposed ? "grid" : "seg", bit_pins(board, segment_bits(board)[i]));
    putchar('\n');
}

static const char *icon_source(const char *name)
{
    static const char *const sources[][2] = {
        {"eth", " link:e[nt]*"},
        {"wifi", " link:wl*"},
        {"usb", " block:sd*"},
        {"sd", " block:mmcblk1   # lsblk tells which mmcblk is the card"},
    };

    for (size_t i = 0; i < ELEMENTSOF(sources); i++)
        if (streq(name, sources[i][0]))
            return sources[i][1];
    return "";
}

static void print_icons(const struct board *board)
{
    struct leds leds = {0};

    for (unsigned icon = 0; icon < ICONS; icon++) {
        const char *name = icon_name(board, icon),
                   *next = icon + 1 < ICONS ? icon_name(board, icon + 1) : NULL;
        _cleanup_free_ char *value = NULL;

        if (name)
            add_icon(board, &leds, icon);
        if (!name || (next && streq(name, next)))
            continue;
        for (unsigned grid = 0; grid < ELEMENTSOF(leds.segs); grid++)
            FOR_EACH_BIT (seg, leds.segs[grid])
                append_string(&value, "+", "grid%u/seg%u", grid, seg);
        leds = (struct leds){0};

        if (!value)
            printf("# The file gives the icon '%s' no LED of its own.\n", name);
        else if (icon == COLON_ICON)
            printf("colon.2 = %s\n", value);
        else
            printf("indicator.%s = %s%s\n", name, value, icon_source(name));
    }
}

static int check_controller(const struct vfd_file *file)
{
    static const char *const graphic[] = {"IL3829", "PCD8544", "SH1106", "SSD1306", "HD44780"};
    const struct vfd_list *type = &file->lists[VFD_DISPLAY_TYPE];
    unsigned code = type->numbers[3];

    if (code < ELEMENTSOF(controllers))
        return EXIT_SUCCESS;
    if (code < FIRST_GRAPHIC)
        return complain(EXIT_FAILURE, "%s:%u: the controller 0x%02X is unknown", file->path,
                        type->line, code);
    return complain(EXIT_FAILURE,
                    "%s:%u: the controller 0x%02X (%s) drives a graphic or character display; "
                    "ledpanel drives segment displays only",
                    file->path, type->line, code,
                    code - FIRST_GRAPHIC < ELEMENTSOF(graphic) ? graphic[code - FIRST_GRAPHIC]
                                                               : "of unknown type");
}

static int describe_line(const struct vfd_file *file, enum vfd_key key, char **lines)
{
    static const char *const roles[VFD_KEYS] = {
        [VFD_CLK] = "clk", [VFD_DAT] = "dio", [VFD_STB] = "stb"};
    const struct vfd_list *line = &file->lists[key];

    if (vfd_file_need(file, key, 3))
        return EXIT_FAILURE;
    if (line->numbers[2] == NO_LINE)
        return complain(EXIT_FAILURE,
                        "%s:%u: the flags 0xFF mean no line, but the chip needs its %s", file->path,
                        line->line, roles[key]);
    if (!*file->chip_label && line->numbers[0] >= ELEMENTSOF(banks))
        return complain(EXIT_FAILURE, "%s:%u: there is no bank %u; set vfd_gpio_chip_name",
                        file->path, line->line, line->numbers[0]);
    append_string(lines, "\n", "%s = %s:%u", roles[key],
                  *file->chip_label ? file->chip_label : banks[line->numbers[0]], line->numbers[1]);
    return EXIT_SUCCESS;
}

int verb_import_openvfd(struct command *command)
{
    const char *name = command->options[OPTION_PANEL] ?: "front";
    _cleanup_free_ char *lines = NULL;
    struct vfd_file file;
    struct reason why;

    if (check_name("panel", name, &why) < 0)
        return complain(EXIT_USAGE, "%s", why.text);
    if (vfd_file_read(command->words[0], &file) || vfd_file_need(&file, VFD_DISPLAY_TYPE, 4) ||
        check_controller(&file) || vfd_file_need(&file, VFD_CHARS, 1 + DIGITS) ||
        vfd_file_need(&file, VFD_DOT_BITS, ICONS))
        return EXIT_FAILURE;

    const unsigned *type = file.lists[VFD_DISPLAY_TYPE].numbers;
    const struct controller *controller = &controllers[type[3]];
    struct board board = {controller, type[0], type[2] & FLAG_TRANSPOSED && !controller->like_fd650,
                          file.lists[VFD_CHARS].numbers, file.lists[VFD_DOT_BITS].numbers};
    if (describe_line(&file, VFD_CLK, &lines) || describe_line(&file, VFD_DAT, &lines) ||
        (controller->has_strobe && describe_line(&file, VFD_STB, &lines)))
        return EXIT_FAILURE;

    printf(
        "# Imported from an OpenVFD file.\n[panel %s]\nchip = %s\n\n"
        "# These labels and offsets are those of the vendor's kernel. A mainline kernel numbers\n"
        "# the lines of some Amlogic chips differently (65 may be 64): check with gpioinfo.\n"
        "%s\nspeed = %dkHz\n",
        name, controller->chip, lines, type[2] & FLAG_SLOW ? 20 : 100);
    if (controller->has_strobe)
        puts("ack = no   # the board may be unable to answer; remove this to read its keys");
    putchar('\n');
    print_digits(&board);
    print_icons(&board);
    puts("\nidle = clock");
    return EXIT_SUCCESS;
}
