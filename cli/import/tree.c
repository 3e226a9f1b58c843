// SPDX-License-Identifier: MIT
/*
 * Finds the nodes that describe a front panel, and how each is connected to its chip. Every vendor
 * uses different names, so this looks for words in the names. Clock, data and strobe lines are not
 * enough, because a real-time clock has those too: some name must also indicate a display.
 */
#include "import/tree.h"

#include <limits.h>

#include "common/files.h"
#include "import/openvfd.h"

#define PATH_SIZE 256
/* This limit is for all trees of one source, because each node takes several walks of its tree. */
#define PANEL_NODES_MAX 128

/* This pattern matches whole chip series, including chips that are not in the table. */
#define NAMES_A_CHIP "*@(vfd|fd6[0-9]|tm16[0-9x]|aip16[0-9]|aip6[0-9])*"
/* The last word of a name says what the device is, so "front-panel-clock" is not a panel. */
#define NAMES_A_DISPLAY                                                                            \
    "?(*[!a-z])@(led?(s)|auxdisplay|front?([-_])@(panel|display)|*segment?(s)|7seg)"               \
    "*(?([-_])@(display|panel|ctrl|controller|dev|driver|gpio?(s)|pin|clk|clock[-_]gpio|+([0-9]))" \
    ") *"
#define NAMES_SOMETHING_ELSE \
    "?(*[!a-z])@(rtc|ds13|ht138|hym85|pcf85|sht[0-9]|hx71|sensor|pmic|backlight|oled|rgb|apa10)*"
#define NOT_A_LINE "*@(name?(s)|rate?(s)|parents|frequency|lanes|delay|timing)*"

struct search {
    const void *tree;
    const char *live_root;
    struct boards *boards;
};

static bool is_disabled(const void *tree, int node)
{
    const char *status = tree_string(tree, node, "status");

    return *status && !startswith(status, "ok");
}

static bool has(const void *tree, int node, const char *property)
{
    return fdt_getprop(tree, node, property, NULL);
}

/* The information in a node's names. */
struct clues {
    char words[512];                     /* its compatibles, its name and the names of its lines */
    const char *properties[BOARD_LINES]; /* the properties that give its lines */
    bool is_ambiguous;                   /* two properties have the same role */
};

/* A node's address is omitted, because one such as @fd650000 would look like a chip name. */
static void add_word(struct clues *clues, const char *word)
{
    size_t length = strlen(clues->words);

    snprintf(clues->words + length, sizeof(clues->words) - length, "%.*s ",
             (int)MIN(strcspn(word, "@"), 64), word);
}

static void gather_clues(const void *tree, int node, struct clues *ret)
{
    int property;

    *ret = (struct clues){0};
    for (int i = 0, count = fdt_stringlist_count(tree, node, "compatible"); i < MIN(count, 4); i++)
        add_word(ret, fdt_stringlist_get(tree, node, "compatible", i, NULL) ?: "");
    add_word(ret, fdt_get_name(tree, node, NULL) ?: "");
    fdt_for_each_property_offset (property, tree, node) {
        const char *name = NULL;
        int size = 0;

        fdt_getprop_by_offset(tree, property, &name, &size);
        /* A specifier has a controller and a line at least. */
        int role = name && size >= 8 && size % 4 == 0 ? role_in_name(name) : -ENOENT;
        if (role < 0 || matches_no_case(NOT_A_LINE, name))
            continue;
        ret->is_ambiguous |= ret->properties[role] != NULL;
        ret->properties[role] = name;
        add_word(ret, name);
    }
}

/* The strobe is optional. `place` selects an entry in a list of chip selects. */
static bool read_lines(const void *tree, int node, const struct clues *clues, unsigned place,
                       struct board *board)
{
    for (unsigned role = 0; role < BOARD_LINES; role++) {
        const char *property = clues->is_ambiguous ? NULL : clues->properties[role];

        if (!property ||
            !tree_read_line(tree, node, property, role == WIRE_STB ? place : 0, role, board))
            break;
    }
    if (board->n_lines == 1)
        board->n_lines = 0;
    return board->n_lines > 0;
}

/* Sets the board's bus if the running kernel offers a device for this node. */
static void find_live_bus(const struct search *search, int node, bool is_spi, struct board *board)
{
    _cleanup_free_ char *directory =
        xasprintf("%s/sys/bus/%s/devices", search->live_root, is_spi ? "spi" : "i2c");
    _cleanup_(paths_done) struct paths devices = {0};
    char path[PATH_SIZE] = "";

    fdt_get_path(search->tree, node, path, sizeof(path));
    directory_list(directory, is_spi ? "spi*" : "i2c-*", &devices);
    for (size_t i = 0; i < devices.count; i++) {
        const char *name = strrchr(devices.items[i], '/') + 1;
        _cleanup_free_ char *link = xasprintf("%s/of_node", devices.items[i]);
        _cleanup_free_ char *target = realpath(link, NULL);
        _cleanup_free_ char *device = xasprintf("%s/dev/%s%s", search->live_root,
                                                is_spi ? "spidev" : "", name + (is_spi ? 3 : 0));
        const char *base = target ? strstr(target, "/devicetree/base") : NULL;
        /* An I²C controller gets its device once the service is allowed to use it. */
        bool serves = access(device, F_OK) == 0 || (!is_spi && board->n_lines == 0);

        /* The add-on unbinds a bus on GPIO lines, because that also stops the panel's driver. */
        serves &= !IN_KODI_ADDON || board->n_lines == 0;
        if (base && streq(base + strlen("/devicetree/base"), path) && serves)
            COPY_STRING(board->bus, strrchr(device, '/') + 1);
    }
}

static void explain_bus(const struct search *search, int parent, bool is_spi, struct board *board)
{
    const char *kind = is_spi ? "spi-gpio" : "i2c-gpio";

    if (board->n_lines == 0 && !*board->bus) {
        COPY_STRING(board->bus, is_spi ? "spidev0.0" : "i2c-0");
        board_note(board,
                   "The chip is on a bus controller, and the device tree names no GPIO lines. The "
                   "bus number is a guess; to find it, import /proc/device-tree on the box.");
    } else if (*board->bus && board->n_lines > 0) {
        board_note(
            board,
            "The running kernel holds the lines through its %s node, so the panel uses that bus.",
            kind);
    } else if (!*board->bus && !is_disabled(search->tree, parent)) {
        board_note(
            board,
            "%s holds the lines through its %s node. On the box, '" SUDO "ledpanelctl doctor' "
            "explains how to free them.",
            search->live_root ? "The running kernel" : "A kernel that uses this device tree", kind);
    }
    if (!*board->bus)
        return;
#if !IN_KODI_ADDON
    board_note(board, "To allow the service to use the bus, run: sudo ledpanel-allow %s",
               board->bus);
#endif
    /*
     * If DIO is connected directly to MOSI, the chip and the host would both drive it during a
     * read.
     */
    board->cannot_answer |= is_spi ? board->n_lines > 0 && !has(search->tree, parent, "miso-gpios")
                                   : has(search->tree, parent, "i2c-gpio,sda-output-only");
}

/* Returns false if the node has only the pins, in which case its chip name is unreliable too. */
static bool read_wiring(const struct search *search, int node, const char *name,
                        struct board *board)
{
    const struct chip *chip = chip_find(name);

    COPY_STRING(board->chip, name);
    board->cannot_answer = chip_count_lines(name) == BOARD_LINES && !chip->write_only;
    if (!tree_read_wiring(search->tree, node, chip, board))
        return false;
    board->n_lines = MIN(board->n_lines, chip_count_lines(name));
    return true;
}

/* Reads a child of a bus node. Returns false if there is no way to reach the chip. */
static bool read_bus_child(const struct search *search, int node, const char *chip,
                           struct board *board)
{
    const void *tree = search->tree;
    int parent = fdt_parent_offset(tree, node);
    const fdt32_t *reg;
    unsigned place = tree_cells(tree, node, "reg", &reg) > 0 ? fdt32_ld(reg) : 0;
    struct clues clues;

    gather_clues(tree, parent, &clues);
    board->is_disabled |= is_disabled(tree, parent);
    if (!read_lines(tree, parent, &clues, place, board) && !chip)
        return false;
    if (!chip)
        board_guess_chip(board, "");
    else if (!read_wiring(search, node, chip, board))
        board_note(board, "The device tree does not describe the wiring. To detect it, " RUN_SETUP);
    board->n_lines = MIN(board->n_lines, chip_count_lines(board->chip));

    const struct chip *known = chip_find(board->chip);
    bool is_spi = has(tree, parent, "sck-gpios") || chip_count_lines(board->chip) == BOARD_LINES;
    board->address = known->n_addresses ? place : 0;
    /*
     * Some chips, such as the HBS658, support neither SPI nor I²C, even if a bus node holds their
     * lines.
     */
    if (search->live_root && known->wire->bus)
        find_live_bus(search, is_spi ? node : parent, is_spi, board);
    explain_bus(search, parent, is_spi, board);
    return true;
}

static void read_bytes(const void *tree, int node, const char *name, struct vfd_list *list)
{
    int size;
    const uint8_t *bytes = fdt_getprop(tree, node, name, &size);

    *list = (struct vfd_list){.count = VFD_NUMBERS_MAX, .line = 1};
    for (unsigned i = 0; i < VFD_NUMBERS_MAX; i++)
        list->numbers[i] = bytes && (int)i < size ? bytes[i] : i;
}

static bool read_openvfd(const struct search *search, int node, const fdt32_t *type,
                         struct board *board)
{
    struct vfd_file file = {.path = "the OpenVFD node"};

    /* The driver reads only the first cell, whose bytes are the four numbers of a vfd.conf. */
    file.lists[VFD_DISPLAY_TYPE] = (struct vfd_list){.count = 4, .line = 1};
    for (unsigned i = 0; i < 4; i++)
        file.lists[VFD_DISPLAY_TYPE].numbers[i] = fdt32_ld(type) >> 8 * i & 0xFF;
    read_bytes(search->tree, node, "openvfd_chars", &file.lists[VFD_CHARS]);
    read_bytes(search->tree, node, "openvfd_dot_bits", &file.lists[VFD_DOT_BITS]);
    if (openvfd_describe(&file, board, &search->boards->refusal) < 0)
        return false;
    board->n_lines = MIN(board->n_lines, chip_count_lines(board->chip));
    return true;
}

/* Reads a node that names its own lines. Returns false if it is unusable. */
static bool read_own_lines(const struct search *search, int node, const struct clues *clues,
                           struct board *board)
{
    const char *chip = chip_named_in(clues->words);
    const fdt32_t *type;

    /* A node may have a vfd_gpio_chip_name from another SoC. Like OpenVFD, this ignores it. */
    if (!read_lines(search->tree, node, clues, 0, board)) {
        reason_set(&search->boards->refusal, "the lines of the node '%.40s' %s",
                   fdt_get_name(search->tree, node, NULL) ?: "",
                   clues->is_ambiguous ? "have ambiguous names"
                                       : "do not refer to a known kind of GPIO controller");
        return false;
    }
    if (tree_cells(search->tree, node, "openvfd_display_type", &type) > 0)
        return read_openvfd(search, node, type, board);
    if (!chip || chip_count_lines(chip) > board->n_lines || !read_wiring(search, node, chip, board))
        board_guess_chip(board, clues->words);
    return true;
}

/* Returns whether the node is meant to describe a panel, even if it is unusable. */
static bool read_node(const struct search *search, int node)
{
    const void *tree = search->tree;
    _cleanup_(board_done) struct board board = {.is_disabled = is_disabled(tree, node)};
    struct clues clues;

    gather_clues(tree, node, &clues);

    bool has_lines = clues.properties[WIRE_CLK] && clues.properties[WIRE_DIO];
    if (!has_lines && !has(tree, node, "reg"))
        return false;

    /* Many bus devices drive LEDs, so a node on a bus must name a display chip. */
    const char *chip = chip_named_in(clues.words);
    bool is_panel = chip || matches_no_case(NAMES_A_CHIP, clues.words) ||
                    (has_lines && matches_no_case(NAMES_A_DISPLAY, clues.words));
    bool is_bus = matches_no_case("?(* )@(spi|i2c)-gpio *", clues.words);
    if (!is_panel || is_bus || matches_no_case(NAMES_SOMETHING_ELSE, clues.words))
        return false;

    snprintf(board.origin, sizeof(board.origin), "the node '%.40s' of a device tree",
             fdt_get_name(tree, node, NULL) ?: "");

    bool is_of_use = has_lines ? read_own_lines(search, node, &clues, &board)
                               : read_bus_child(search, node, chip, &board);
    if (board.is_disabled)
        board_note(&board, "The node is disabled, so it may describe a different box.");
    if (is_of_use)
        boards_add(search->boards, &board);
    return true;
}

void tree_read(const void *tree, const char *live_root, struct boards *boards)
{
    struct search search = {tree, live_root, boards};
    int depth = 0, panel_depth = INT_MAX;

    for (int node = 0; node >= 0 && depth >= 0 && boards->n_nodes < PANEL_NODES_MAX;
         node = fdt_next_node(tree, node, &depth)) {
        /* The subnodes of a panel are its digits and icons, regardless of their names. */
        if (depth > panel_depth)
            continue;
        panel_depth = read_node(&search, node) ? depth : INT_MAX;
        boards->n_nodes += panel_depth == depth;
    }
}
