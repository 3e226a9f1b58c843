// SPDX-License-Identifier: MIT
/* Finds the nodes that describe a front panel, and how each reaches its chip. */
#include "import/tree.h"

#include "common/files.h"
#include "import/openvfd.h"

#define PATH_SIZE 256
/* In all the trees of one source. Each costs some walks of its whole tree. */
#define PANEL_NODES_MAX 128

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

/* Returns false unless the clock and the data line can be made out. The strobe is optional. */
static bool read_lines(const void *tree, int node, const char *const names[BOARD_LINES],
                       struct board *board)
{
    if (!tree_read_line(tree, node, names[0], 0, board) ||
        !tree_read_line(tree, node, names[1], 1, board)) {
        board->n_lines = 0;
        return false;
    }
    if (names[2])
        tree_read_line(tree, node, names[2], 2, board);
    return true;
}

/* Sets the board's bus if the running kernel offers a device for this node. */
static void find_live_bus(const struct search *search, int node, bool is_spi, struct board *board)
{
    _cleanup_free_ char *folder =
        xasprintf("%s/sys/bus/%s/devices", search->live_root, is_spi ? "spi" : "i2c");
    _cleanup_(paths_done) struct paths devices = {0};
    char path[PATH_SIZE] = "";

    fdt_get_path(search->tree, node, path, sizeof(path));
    folder_list(folder, is_spi ? "spi*" : "i2c-*", &devices);
    for (size_t i = 0; i < devices.count; i++) {
        const char *name = strrchr(devices.items[i], '/') + 1;
        _cleanup_free_ char *link = xasprintf("%s/of_node", devices.items[i]);
        _cleanup_free_ char *target = realpath(link, NULL);
        _cleanup_free_ char *device = xasprintf("%s/dev/%s%s", search->live_root,
                                                is_spi ? "spidev" : "", name + (is_spi ? 3 : 0));
        const char *base = target ? strstr(target, "/devicetree/base") : NULL;

        if (base && streq(base + strlen("/devicetree/base"), path) && access(device, F_OK) == 0)
            COPY_STRING(board->bus, strrchr(device, '/') + 1);
    }
}

static void explain_bus(const struct search *search, int parent, bool is_spi, struct board *board)
{
    const char *kind = is_spi ? "spi-gpio" : "i2c-gpio";

    if (board->n_lines == 0 && !*board->bus) {
        COPY_STRING(board->bus, is_spi ? "spidev0.0" : "i2c-0");
        board_note(board, "The chip is on a controller, and the tree names no lines. The number of "
                          "its bus is a guess: importing /proc/device-tree on the box finds it.");
    } else if (*board->bus && board->n_lines > 0) {
        board_note(board,
                   "The running kernel holds the lines through its %s node, so they are used "
                   "as that bus.",
                   kind);
    } else if (!*board->bus && !is_disabled(search->tree, parent)) {
        board_note(
            board,
            "%s holds the lines through its %s node. Disable that node; or use 'bus =', after %s.",
            search->live_root ? "The running kernel" : "A kernel that runs on this tree", kind,
            is_spi ? "binding spidev to its device" : "loading the module i2c-dev");
    }
    if (!*board->bus)
        return;
    board_note(board, "Allow the service to use it with: sudo ledpanel-allow %s", board->bus);
    /* With DIO straight on MOSI, a read would fight the host. */
    board->cannot_answer |= is_spi ? board->n_lines > 0 && !has(search->tree, parent, "miso-gpios")
                                   : has(search->tree, parent, "i2c-gpio,sda-output-only");
}

/* With `ack = no` no key can be read, so the keys stay in the file as comments. */
static void comment_keys_out(struct board *board)
{
    _cleanup_free_ char *old = TAKE_PTR(board->wiring);

    write_commented_out(&board->wiring, old, "key.");
}

/* The node of a kernel driver, beneath that of its bus. */
static void read_bus_child(const struct search *search, int node, const char *chip,
                           struct board *board)
{
    static const char *const names[][BOARD_LINES] = {{"sck-gpios", "mosi-gpios", "cs-gpios"},
                                                     {"gpio-sck", "gpio-mosi", "cs-gpios"},
                                                     {"scl-gpios", "sda-gpios", NULL}};
    const void *tree = search->tree;
    int parent = fdt_parent_offset(tree, node);

    for (size_t i = 0; i < ELEMENTSOF(names) && board->n_lines == 0; i++)
        read_lines(tree, parent, names[i], board);
    board->n_lines = MIN(board->n_lines, chip_count_lines(chip));
    board->cannot_answer = chip_count_lines(chip) == BOARD_LINES;

    bool is_spi = has(tree, parent, "sck-gpios") || board->cannot_answer;
    COPY_STRING(board->chip, chip);
    board->is_disabled |= is_disabled(tree, parent);
    if (!tree_read_wiring(tree, node, chip_find(chip), board))
        board_note(board, "The tree has no wiring. To find it out, run: sudo ledpanelctl setup");
    /* Some chips, such as the HBS658, speak neither SPI nor I²C, whichever node holds their lines.
     */
    if (search->live_root && chip_find(chip)->wire->bus)
        find_live_bus(search, is_spi ? node : parent, is_spi, board);
    explain_bus(search, parent, is_spi, board);
    if (board->cannot_answer && board->wiring)
        comment_keys_out(board);
}

static void read_bytes(const void *tree, int node, const char *name, struct vfd_list *list)
{
    int size;
    const uint8_t *bytes = fdt_getprop(tree, node, name, &size);

    *list = (struct vfd_list){.count = VFD_NUMBERS_MAX, .line = 1};
    for (unsigned i = 0; i < VFD_NUMBERS_MAX; i++)
        list->numbers[i] = bytes && (int)i < size ? bytes[i] : i;
}

static bool read_openvfd(const struct search *search, int node, struct board *board)
{
    struct vfd_file file = {.path = "the node of OpenVFD"};
    const fdt32_t *type;

    /* A node may have a vfd_gpio_chip_name from another SoC. OpenVFD ignores that, and so do we. */
    if (tree_cells(search->tree, node, "openvfd_display_type", &type) == 0) {
        board_guess_chip(board, "");
        return true;
    }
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

/* The nodes that name their own lines: OpenVFD's, and then those of Android's drivers. */
static const char *const own_lines[][BOARD_LINES] = {
    {"openvfd_gpio_clk", "openvfd_gpio_dat", "openvfd_gpio_stb"},
    {"fd628_gpio_clk", "fd628_gpio_dat", "fd628_gpio_stb"},
    {"clk_pin", "dat_pin", "stb_pin"},
    {"clk-pin", "dat-pin", "stb-pin"},
    {"leds_clk", "leds_dat", "leds_stb"},
    {"vfd_clock_gpio", "vfd_data_gpio", "vfd_stb_gpio"},
};

/* Returns whether the node is meant to describe a panel, whether or not it is of use. */
static bool read_node(const struct search *search, int node)
{
    const void *tree = search->tree;
    const char *name = fdt_get_name(tree, node, NULL) ?: "";
    const char *kind = tree_string(tree, node, "compatible");
    const char *chip = chip_named_in(kind);
    _cleanup_(board_done) struct board board = {.is_disabled = is_disabled(tree, node)};
    size_t form = 0;
    bool is_of_use = true;

    while (form < ELEMENTSOF(own_lines) && !has(tree, node, own_lines[form][0]))
        form++;
    if (form == ELEMENTSOF(own_lines) && !(chip && has(tree, node, "reg")))
        return false;

    snprintf(board.origin, sizeof(board.origin), "the node '%.40s' of a device tree", name);
    if (form == ELEMENTSOF(own_lines)) {
        read_bus_child(search, node, chip, &board);
    } else if (!read_lines(tree, node, own_lines[form], &board)) {
        is_of_use = false;
        reason_set(&search->boards->refusal,
                   "the lines of the node '%.40s' lead to no GPIO "
                   "controller of a known kind",
                   name);
    } else if (form == 0) {
        is_of_use = read_openvfd(search, node, &board);
    } else {
        board_guess_chip(&board, chip ? kind : name);
    }
    if (board.is_disabled)
        board_note(&board, "The node is disabled, and may be meant for another panel.");
    if (is_of_use)
        boards_add(search->boards, &board);
    return true;
}

void tree_read(const void *tree, const char *live_root, struct boards *boards)
{
    struct search search = {tree, live_root, boards};

    for (int node = 0; node >= 0 && boards->n_nodes < PANEL_NODES_MAX;
         node = fdt_next_node(tree, node, NULL))
        boards->n_nodes += read_node(&search, node);
}
