// SPDX-License-Identifier: MIT
/* Converts a GPIO specifier to the label and the offset that the kernel uses for the line. */
#include <ctype.h>

#include "common/gpio-specifier.h"
#include "common/pi-header.h"
#include "import/tree.h"

#define PATH_SIZE 256
#define PLACES_MAX 7

const char *tree_string(const void *tree, int node, const char *name)
{
    return fdt_stringlist_get(tree, node, name, 0, NULL) ?: "";
}

unsigned tree_cells(const void *tree, int node, const char *name, const fdt32_t **ret)
{
    int size;

    *ret = fdt_getprop(tree, node, name, &size);
    return *ret ? (unsigned)size / (unsigned)sizeof(**ret) : 0;
}

static const char *name_of(const void *tree, int node)
{
    return fdt_get_name(tree, node, NULL) ?: "";
}

static unsigned long long address_of(const void *tree, int node)
{
    const char *at = strchr(name_of(tree, node), '@');

    return at ? strtoull(at + 1, NULL, 16) : 0;
}

/* An overlay leaves the controller unresolved, and lists the references to it under its symbol. */
static const char *find_symbol(const void *tree, int node, const char *property, unsigned cell)
{
    char path[PATH_SIZE];
    int entry;

    if (fdt_get_path(tree, node, path, sizeof(path)) < 0)
        return NULL;

    _cleanup_free_ char *place = xasprintf("%s:%s:%u", path, property, 4 * cell);
    fdt_for_each_property_offset (entry, tree, fdt_path_offset(tree, "/__fixups__")) {
        const char *symbol;
        int size;
        const char *places = fdt_getprop_by_offset(tree, entry, &symbol, &size);

        if (places && memmem(places, (size_t)size, place, strlen(place) + 1))
            return symbol;
    }
    return NULL;
}

static unsigned count_periphs_lines(const void *tree, int controller)
{
    const char *kind = tree_string(tree, fdt_parent_offset(tree, controller), "compatible");
    const fdt32_t *range;
    bool has_range = tree_cells(tree, controller, "gpio-ranges", &range) == 4;

    /*
     * On these chips a mainline tree has a range, which says 86 lines although the driver gives 85.
     * The vendor's Linux 4.9 has no range, and 86 lines.
     */
    if (strstr(kind, "g12") || strstr(kind, "sm1"))
        return has_range ? 85 : 86;
    return has_range ? fdt32_ld(range + 3) : strstr(kind, "gx") ? 100 : 0;
}

static unsigned rockchip_bank(const void *tree, int controller)
{
    const char *name = name_of(tree, controller), *kind = "rockchip,gpio-bank";
    unsigned n_before = 0;
    char alias[16], path[PATH_SIZE] = "";

    if (startswith(name, "gpio") && isdigit((unsigned char)name[4]))
        return (unsigned)strtoul(name + 4, NULL, 10);
    fdt_get_path(tree, controller, path, sizeof(path));
    for (unsigned i = 0; i < 10; i++) {
        snprintf(alias, sizeof(alias), "gpio%u", i);
        if (*path && streq(tree_string(tree, fdt_path_offset(tree, "/aliases"), alias), path))
            return i;
    }
    for (int node = -1; (node = fdt_node_offset_by_compatible(tree, node, kind)) >= 0;)
        n_before += address_of(tree, node) < address_of(tree, controller);
    return n_before;
}

static void label_controller(const void *tree, int controller, unsigned n_cells,
                             struct board *board, char label[LABEL_SIZE])
{
    const char *name = name_of(tree, controller);
    const char *kind = tree_string(tree, fdt_parent_offset(tree, controller), "compatible");

    if (n_cells > 3) {
        snprintf(label, LABEL_SIZE, "%llx.pinctrl", address_of(tree, controller));
    } else if (strstr(kind, "aobus") || startswith(name, "ao-bank")) {
        copy_string(label, LABEL_SIZE, "aobus-banks");
    } else if (strstr(kind, "periphs") || startswith(name, "banks")) {
        copy_string(label, LABEL_SIZE, "periphs-banks");
        board->periphs_count = count_periphs_lines(tree, controller);
    } else if (fdt_node_check_compatible(tree, controller, "rockchip,gpio-bank") == 0) {
        snprintf(label, LABEL_SIZE, "gpio%u", rockchip_bank(tree, controller));
    } else if (fdt_node_check_compatible(tree, controller, "raspberrypi,rp1-gpio") == 0) {
        copy_string(label, LABEL_SIZE, PI_5_LABEL);
    } else if (strstr(tree_string(tree, controller, "compatible"), "brcm,bcm")) {
        snprintf(label, LABEL_SIZE, "pinctrl-%.7s",
                 strstr(tree_string(tree, controller, "compatible"), "bcm"));
    }
}

/* A node that was pasted from another tree has that tree's phandles, which are meaningless here. */
static int guess_controller(const void *tree, struct board *board, unsigned role)
{
    for (int node = 0; node >= 0; node = fdt_next_node(tree, node, NULL)) {
        int bank;

        if (!strstr(tree_string(tree, node, "compatible"), "periphs-pinctrl"))
            continue;
        fdt_for_each_subnode (bank, tree, node) {
            if (!fdt_getprop(tree, bank, "gpio-controller", NULL))
                continue;
            if (role == 0)
                board_note(
                    board,
                    "The node does not refer to a GPIO controller, so the controller is a guess.");
            return bank;
        }
        break;
    }
    return -FDT_ERR_NOTFOUND;
}

/* Finds the controller of the specifier that starts at `cell`. Returns the specifier's length, or
 * 0. */
static unsigned read_controller(const void *tree, int node, const char *property, unsigned cell,
                                unsigned role, struct board *board, char label[LABEL_SIZE])
{
    const fdt32_t *cells, *declared;
    unsigned n_cells = tree_cells(tree, node, property, &cells);

    if (cell >= n_cells)
        return 0;
    n_cells -= cell;

    const char *symbol = find_symbol(tree, node, property, cell);
    if (symbol) {
        bool is_raspberry_pi = strstr(tree_string(tree, 0, "compatible"), "brcm,");
        bool names_no_soc = streq(symbol, "gpio") && !*tree_string(tree, 0, "compatible");

        copy_string(label, LABEL_SIZE,
                    is_raspberry_pi            ? PI_HEADER
                    : names_no_soc             ? ANY_SOC
                    : streq(symbol, "gpio")    ? "periphs-banks"
                    : streq(symbol, "gpio_ao") ? "aobus-banks"
                                               : symbol);
        return MIN(n_cells, strstr(symbol, "pio") && !strstr(symbol, "gpio") ? 4 : 3);
    }
    /* In a list of chip selects, 0 stands for one of the controller's native chip selects. */
    if (fdt32_ld(cells + cell) == 0 && role == WIRE_STB)
        return 1;

    int controller = fdt_node_offset_by_phandle(tree, fdt32_ld(cells + cell));
    if (controller < 0 || !fdt_getprop(tree, controller, "gpio-controller", NULL))
        controller = guess_controller(tree, board, role);
    if (controller < 0)
        return 0;
    if (tree_cells(tree, controller, "#gpio-cells", &declared) == 1)
        n_cells = MIN(n_cells, 1 + MIN(fdt32_ld(declared), 6));
    label_controller(tree, controller, n_cells, board, label);
    return n_cells;
}

bool tree_read_line(const void *tree, int node, const char *property, unsigned place, unsigned role,
                    struct board *board)
{
    unsigned cell = 0, n_cells = 0;
    char label[LABEL_SIZE] = "";
    const fdt32_t *cells;
    unsigned n_in_list = tree_cells(tree, node, property, &cells);

    for (unsigned i = 0; i <= MIN(place, PLACES_MAX); i++) {
        cell += n_cells;
        *label = '\0';
        n_cells = read_controller(tree, node, property, cell, role, board, label);
        /*
         * A node's `reg` may be left over from I²C, so a single chip select is used regardless of
         * it.
         */
        if (n_cells == n_in_list)
            place = 0;
    }
    if (n_cells < 2 || place > PLACES_MAX)
        return false;
    cells += cell;

    uint64_t offset = gpio_specifier_offset(n_cells - 1, fdt32_ld(cells + 1),
                                            n_cells > 2 ? fdt32_ld(cells + 2) : 0);
    return offset <= UINT16_MAX && board_set_line(board, role, label, (unsigned)offset);
}
