// SPDX-License-Identifier: MIT
/* The digits, icons and keys in the bindings of the drivers tm16xx, tm1628 and leds-fd6551. */
#include <ctype.h>
#include <libevdev/libevdev.h>

#include "import/tree.h"

#define SEGMENTS_IN_A_DIGIT 7
#define ADDRESS_OF_GRID_0 0x33 /* in the TM1650 family */

struct reader {
    const void *tree;
    const struct chip *chip;
    struct wiring *wiring;
    bool counts_from_one, is_transposed;
    bool goes_by_node_order, has_other_node_order; /* for digit nodes, as opposed to their `reg` */
    bool has_high_grids; /* only the grids count from 1, contrary to the binding */
    uint32_t icon_grid;  /* for icons that have only a `bit` */
};

static unsigned first_grid(const struct chip *chip)
{
    return lowest_bit(chip->modes[0].grids ?: chip->banks[PIN_GRID].pins);
}

static void add_led(const struct reader *reader, struct part *part, uint32_t grid, uint32_t seg)
{
    const struct chip *chip = reader->chip;

    if (!reader->counts_from_one) {
        uint32_t row = reader->is_transposed ? seg : grid;
        uint32_t bit = reader->is_transposed ? 7 - grid : seg;

        /* A device tree counts from 0, starting at the first pin of the chip's first mode. */
        grid = row + first_grid(chip) - reader->has_high_grids;
        seg = bit + lowest_bit(chip->banks[PIN_SEG].pins) +
              (chip == chip_find("tm1618") && bit >= 5 && bit <= 7 ? 6 : 0);
    }
    if (part && grid < 32 && seg < 32)
        part_add_led(part, grid, seg);
}

/* Whether the last grid is one past the chip's, and the first is not in use. */
static bool are_one_too_high(const struct chip *chip, uint32_t grids)
{
    unsigned past = 32U - (unsigned)__builtin_clz(chip->banks[PIN_GRID].pins) - first_grid(chip);

    return grids & BIT(past) && !(grids & BIT(0));
}

static uint32_t grids_of_digit_nodes(const void *tree, int digits)
{
    uint32_t grids = 0;
    int node;

    fdt_for_each_subnode (node, tree, digits) {
        const fdt32_t *leds;
        size_t n_leds = tree_cells(tree, node, "segments", &leds) / 2;

        for (size_t i = 0; i < MIN(n_leds, SEGMENTS_IN_A_DIGIT); i++)
            grids |= BIT(MIN(fdt32_ld(leds + 2 * i), 31));
    }
    return grids;
}

/* Each digit is a node that lists its LEDs. An overlay may have reversed their order. */
static void read_digit_nodes(struct reader *reader, int digits)
{
    unsigned n_nodes = 0;
    int node;

    reader->has_high_grids =
        are_one_too_high(reader->chip, grids_of_digit_nodes(reader->tree, digits));
    fdt_for_each_subnode (node, reader->tree, digits) {
        const fdt32_t *reg, *leds;
        size_t n_leds = tree_cells(reader->tree, node, "segments", &leds) / 2;

        if (tree_cells(reader->tree, node, "reg", &reg) == 0 || fdt32_ld(reg) >= DIGITS_MAX ||
            n_nodes == DIGITS_MAX)
            continue;

        unsigned place = reader->goes_by_node_order ? n_nodes : fdt32_ld(reg);
        n_nodes++;
        reader->has_other_node_order |= place + 1 < reader->wiring->n_digits;
        reader->wiring->n_digits = MAX(reader->wiring->n_digits, place + 1);
        for (size_t i = 0; i < MIN(n_leds, SEGMENTS_IN_A_DIGIT); i++)
            add_led(reader, &reader->wiring->segments[place][i], fdt32_ld(leds + 2 * i),
                    fdt32_ld(leds + 2 * i + 1));
    }
}

static const uint8_t *find_bytes(const void *tree, int node, const char *suffix, unsigned *ret_size)
{
    static const char *const prefixes[] = {"tm16xx", "titan", "titanmec"};
    const uint8_t *bytes = NULL;
    int size = 0;

    for (size_t i = 0; i < ELEMENTSOF(prefixes) && !bytes; i++) {
        _cleanup_free_ char *name = xasprintf("%s,%s", prefixes[i], suffix);

        bytes = fdt_getprop(tree, node, name, &size);
    }
    *ret_size = bytes ? (unsigned)size : 0;
    return bytes;
}

/* One list gives each digit's grid, and another gives each segment's pin. */
static bool read_digit_lists(struct reader *reader, int node)
{
    unsigned n_digits, n_segments, unused;
    const uint8_t *digits = find_bytes(reader->tree, node, "digits", &n_digits);
    const uint8_t *segments = find_bytes(reader->tree, node, "segment-mapping", &n_segments);

    reader->is_transposed = find_bytes(reader->tree, node, "transposed", &unused);
    reader->counts_from_one = !digits;
    digits = digits ?: find_bytes(reader->tree, node, "grid", &n_digits);
    if (!digits || !segments)
        return false;

    uint32_t grids = 0;
    for (unsigned digit = 0; digit < n_digits; digit++)
        grids |= BIT(MIN(digits[digit], 31));
    reader->has_high_grids =
        !reader->counts_from_one && !reader->is_transposed && are_one_too_high(reader->chip, grids);
    reader->wiring->n_digits = MIN(n_digits, DIGITS_MAX);
    for (unsigned digit = 0; digit < reader->wiring->n_digits; digit++)
        for (unsigned i = 0; i < MIN(n_segments, SEGMENTS_IN_A_DIGIT); i++)
            add_led(reader, &reader->wiring->segments[digit][i], digits[digit], segments[i]);
    return true;
}

/* `reg` has the I²C addresses of the control register, the icons' grid, and each digit's grid. */
static bool read_addresses(struct reader *reader, int node)
{
    const fdt32_t *reg;
    unsigned count = tree_cells(reader->tree, node, "reg", &reg);
    bool is_reversed = fdt_getprop(reader->tree, node, "digits-reversed", NULL);

    if (count < 3 || reader->chip->wire->bus != VIA_I2C)
        return false;
    reader->counts_from_one = true;
    reader->icon_grid = fdt32_ld(reg + 1) - ADDRESS_OF_GRID_0;
    reader->wiring->n_digits = MIN(count - 2, DIGITS_MAX);
    for (unsigned digit = 0; digit < reader->wiring->n_digits; digit++)
        for (unsigned i = 0; i < SEGMENTS_IN_A_DIGIT; i++)
            add_led(reader, &reader->wiring->segments[digit][i],
                    fdt32_ld(reg + (is_reversed ? count - 1 - digit : 2 + digit)) -
                        ADDRESS_OF_GRID_0,
                    i + 1);
    return true;
}

/* Converts a text to a name that is valid in the configuration. */
static void make_name(const char *text, char name[NAME_SIZE])
{
    size_t length = 0;

    for (; *text && length < NAME_SIZE - 1; text++)
        if (isalnum((unsigned char)*text) || (length > 0 && name[length - 1] != '-'))
            name[length++] =
                isalnum((unsigned char)*text) ? (char)tolower((unsigned char)*text) : '-';
    name[length] = '\0';
}

static struct part *part_for(struct wiring *wiring, const char *function)
{
    static const char *const renamed[][2] = {
        {"lan", "eth"}, {"video", "cvbs"}, {"bluetooth", "b-t"}};
    char name[NAME_SIZE];

    make_name(startswith(function, "wlan") ? "wifi" : function, name);
    for (size_t i = 0; i < ELEMENTSOF(renamed); i++)
        if (streq(name, renamed[i][0]))
            COPY_STRING(name, renamed[i][1]);
    if (streq(name, "colon") && wiring->n_digits > 0)
        return &wiring->segments[MAX(wiring->n_digits / 2, 1) - 1][SEGMENT_COLON];
    return wiring_icon(wiring, *name ? name : "led");
}

static void read_icons(const struct reader *reader, int parent)
{
    int node;

    fdt_for_each_subnode (node, reader->tree, parent) {
        const char *function = tree_string(reader->tree, node, "function");
        const fdt32_t *led;

        if (!*function)
            function = tree_string(reader->tree, node, "label");
        /* A label may be DEVICE:COLOUR:FUNCTION. */
        if (strrchr(function, ':'))
            function = strrchr(function, ':') + 1;
        if (!*function)
            function = fdt_get_name(reader->tree, node, NULL) ?: "";
        if (tree_cells(reader->tree, node, "reg", &led) == 2)
            add_led(reader, part_for(reader->wiring, function), fdt32_ld(led), fdt32_ld(led + 1));
        else if (tree_cells(reader->tree, node, "bit", &led) == 1)
            add_led(reader, part_for(reader->wiring, function), reader->icon_grid,
                    fdt32_ld(led) + 1);
    }
}

/* Whether an icon or a colon uses a segment of the last digit, which then is not really a digit. */
static bool last_digit_is_icons(const struct wiring *wiring)
{
    for (unsigned i = 0; i < SEGMENTS_IN_A_DIGIT && wiring->n_digits > 1; i++) {
        const struct part *segment = &wiring->segments[wiring->n_digits - 1][i];

        for (unsigned icon = 0; icon < wiring->n_icons; icon++)
            if (parts_overlap(segment, &wiring->icons[icon]))
                return true;
        for (unsigned digit = 0; digit < wiring->n_digits; digit++)
            if (parts_overlap(segment, &wiring->segments[digit][SEGMENT_COLON]))
                return true;
    }
    return false;
}

static void read_keys(const struct reader *reader, int node, struct board *board)
{
    const struct pin_bank *key_pins = &reader->chip->banks[PIN_KEY], *scan_pins = key_pins + 1;
    bool is_turned = reader->chip == chip_find("tm1650"); /* its keymap has a row for each grid */
    const fdt32_t *keys;
    unsigned n_keys = tree_cells(reader->tree, node, "linux,keymap", &keys);

    for (unsigned i = 0; i < MIN(n_keys, CHIP_KEYS_MAX) && key_pins->pins; i++) {
        uint32_t cell = fdt32_ld(keys + i), row = cell >> 24, column = cell >> 16 & 0xFF;
        const char *code = libevdev_event_code_get_name(EV_KEY, cell & 0xFFFF);
        char name[NAME_SIZE];

        make_name(code ? code + strlen("KEY_") : "key", name);

        unsigned key_pin = is_turned ? column : row, scan_pin = is_turned ? row : column;
        if (count_bits(key_pins->pins) == 1)
            key_pin = 0;

        _cleanup_free_ char *setting = xasprintf("key.%s", name);
        _cleanup_free_ char *numbered = xasprintf("key.%.20s-%u", name, i + 1);
        _cleanup_free_ char *value = xasprintf(
            "%s%u/%s%u%s%s", key_pins->prefix, lowest_bit(key_pins->pins) + key_pin,
            scan_pins->prefix, lowest_bit(scan_pins->pins) + scan_pin, code ? " " : "", code ?: "");

        section_add(&board->wiring, section_find(&board->wiring, setting) ? numbered : setting,
                    value);
        board->cannot_answer = false;
    }
}

static bool read_board(struct reader *reader, int node, struct board *board)
{
    _cleanup_free_ struct wiring *wiring = reader->wiring = wiring_new();
    int digits = fdt_subnode_offset(reader->tree, node, "digits"),
        leds = fdt_subnode_offset(reader->tree, node, "leds");

    COPY_STRING(wiring->pin_prefixes[0], reader->chip->banks[PIN_GRID].prefix);
    if (digits >= 0)
        read_digit_nodes(reader, digits);
    else if (leds < 0 && !read_digit_lists(reader, node) && !read_addresses(reader, node))
        return false;
    read_icons(reader, leds >= 0 ? leds : node);
    if (reader->has_high_grids)
        board_note(board, "The device tree uses a grid just beyond the chip's last one, so its "
                          "grids are assumed to be numbered from 1.");
    if (last_digit_is_icons(wiring)) {
        wiring->n_digits--;
        board_note(
            board,
            "The last digit in the device tree is omitted because its grid drives the icons.");
    }
    board_set_wiring(board, wiring);
    read_keys(reader, node, board);
    return true;
}

bool tree_read_wiring(const void *tree, int node, const struct chip *chip, struct board *board)
{
    struct reader reader = {.tree = tree, .chip = chip};
    _cleanup_(board_done) struct board other = {0};

    if (!read_board(&reader, node, board))
        return false;
    if (reader.has_other_node_order) {
        board_note(board, "The digits are sorted by their 'reg' property. Armbian's driver uses "
                          "the order of the nodes, which is different here. If the digits appear "
                          "in the wrong order, reverse the list in 'digits'.");
        read_board(&(struct reader){.tree = tree, .chip = chip, .goes_by_node_order = true}, node,
                   &other);
        section_add_all(&board->wiring_by_node_order, &other.wiring);
    }
    return true;
}
