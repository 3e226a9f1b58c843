// SPDX-License-Identifier: MIT
#include "common/files.h"
#include "setup/setup.h"
#include "system/checks.h"

#define PLACE_COMMENT "# Menu:"

struct menu {
    struct module {
        char name[ANSWER_SIZE], looks[ANSWER_SIZE];
        const char *chip;
        unsigned place;
    } * items;
    size_t count;
};

/* A module that names no chip is left out, as the number of its lines is not known. */
static void add_to_menu(struct menu *menu, const char *path)
{
    _cleanup_free_ char *text = NULL, *name = module_name(path);
    struct module module = {.place = UINT32_MAX};
    struct reason unused;

    if (text_file_read(path, &text, &unused) < 0)
        return;
    COPY_STRING(module.name, name);
    for (char *line, *rest = text; (line = strsep(&rest, "\n"));) {
        if (line == text && *line == '#')
            COPY_STRING(module.looks, trim(line + 1));
        else if (startswith(line, PLACE_COMMENT))
            parse_unsigned(trim(line + strlen(PLACE_COMMENT)), UINT32_MAX, &module.place);
        else if (strcaseeq(trim(strsep(&line, "=")), "chip") && line)
            module.chip = chip_named_in(strsep(&line, "#;"));
    }
    if (!module.chip)
        return;

    struct module *slot = APPEND(menu->items, menu->count);
    for (; slot > menu->items && slot[-1].place > module.place; slot--)
        slot[0] = slot[-1];
    *slot = module;
}

static struct menu read_menu(const char *config_path)
{
    _cleanup_(paths_done) struct paths paths = {0};
    struct menu menu = {0};

    modules_list(config_path, &paths);
    for (size_t i = 0; i < paths.count; i++)
        add_to_menu(&menu, paths.items[i]);
    return menu;
}

bool is_module(const struct setup *setup, const char *word)
{
    struct menu menu = read_menu(setup->config_path);
    bool is_found = false;

    for (size_t i = 0; i < menu.count; i++)
        is_found |= strcaseeq(word, menu.items[i].name);
    free(menu.items);
    return is_found;
}

void print_module_names(const char *config_path)
{
    struct menu menu = read_menu(config_path);

    for (size_t i = 0; i < menu.count; i++)
        print_line("%s", menu.items[i].name);
    free(menu.items);
}

static enum outcome ask_for_lines(struct plan *plan)
{
    const struct chip *chip = chip_find(plan->chip);
    unsigned n_lines = chip ? chip_count_lines(plan->chip) : 0;
    const char *or_bus = !chip || !chip->wire->bus    ? ""
                         : chip->wire->bus == VIA_SPI ? ", or its bus, as in 'spidev0.0'"
                                                      : ", or its bus, as in 'i2c-1'";
    const char *example =
        !chip ? "'clk=GPIO23 dio=GPIO24', with 'stb=GPIO25' if it has a third"
        : !chip->is_bus_chip
            ? (n_lines == 2 ? "'clk=GPIO23 dio=GPIO24'" : "'clk=GPIO23 dio=GPIO24 stb=GPIO25'")
        : n_lines == 2 ? "'scl=GPIO23 sda=GPIO24'"
                       : "'clk=GPIO23 din=GPIO24 cs=GPIO25'";

    for (;;) {
        char buffer[ANSWER_SIZE];
        char *answer = ask(buffer,
                           "Which lines is it on? Type them as in %s%s. A line is its name in "
                           "'sudo gpioinfo', or LABEL:NUMBER.",
                           example, or_bus);

        if (!answer || plan_take_lines(plan, answer))
            return answer ? SETUP_DONE : SETUP_STOPPED;
        fprintf(stderr, "Sorry, that takes %s lines.\n",
                !chip          ? "2 or 3"
                : n_lines == 2 ? "2"
                               : "3");
    }
}

static bool has_one_of(const struct chip *chip, const char *addresses, const char *others)
{
    for (unsigned i = 0; i < chip->n_addresses; i++) {
        _cleanup_free_ char *address = xasprintf("0x%02x", chip->wire->addresses.items[0] + i);

        if (strcasestr(others, address) && (*addresses ? !!strcasestr(addresses, address) : i == 0))
            return true;
    }
    return false;
}

static enum outcome ask_for_addresses(const struct setup *setup, struct plan *plan)
{
    _cleanup_free_ char *taken = addresses_beside(setup, plan);

    for (;;) {
        char buffer[ANSWER_SIZE];
        struct plan alone = {.bus = "i2c-0"};
        struct reason why;
        const char *answer = ask(
            buffer,
            "Which address does it have? Jumpers on its back may change that. For several boards "
            "as one display, type each, from the left. Enter means 0x%02x.",
            chip_find(plan->chip)->wire->addresses.items[0]);

        if (!answer)
            return SETUP_STOPPED;
        COPY_STRING(alone.chip, plan->chip);
        COPY_STRING(alone.addresses, answer);

        _cleanup_free_ char *text = plan_format(setup, &alone);
        if (has_one_of(chip_find(plan->chip), answer, taken ?: "")) {
            reason_set(&why, "other panels there have %s, and each board needs its own", taken);
        } else if (check_valid(text, &why) == 0) {
            COPY_STRING(plan->addresses, answer);
            return SETUP_DONE;
        }
        fprintf(stderr, "Sorry, %s.\n", why.text);
    }
}

/* Returns false if the user has to choose again. */
static bool take_choice(const struct menu *menu, const char *answer, struct plan *plan)
{
    const char *chip = chip_named_in(answer);
    _cleanup_free_ char *with_chip = NULL;
    unsigned number = 0;

    parse_unsigned(answer, (unsigned)menu->count + 1, &number);
    for (size_t i = 0; i < menu->count && !plan->wiring; i++) {
        if (number == i + 1 || strcaseeq(answer, menu->items[i].name)) {
            chip = menu->items[i].chip;
            write_setting(&plan->wiring, "module", "%s", menu->items[i].name);
        } else if (chip && chip_find(chip) == chip_find(menu->items[i].chip)) {
            append_string(&with_chip, ", ", "%zu", i + 1);
        }
    }
    COPY_STRING(plan->chip, chip ?: "");
    if (!chip && number == 0)
        fprintf(stderr, "Sorry, that is neither a number from the list nor a chip that I know.\n");
    else if (with_chip && !plan->wiring)
        fprintf(stderr, "That chip is on %s. Choose %zu if yours looks like none of them.\n",
                with_chip, menu->count + 1);
    else
        return true;
    return false;
}

static bool choose(const struct setup *setup, struct plan *plan)
{
    struct menu menu = read_menu(setup->config_path);
    char buffer[ANSWER_SIZE];
    const char *answer = setup->module;

    for (size_t i = 0; i < menu.count && !answer; i++)
        print_line("  %2zu  %-20s %s", i + 1, menu.items[i].name, menu.items[i].looks);
    if (!answer)
        printf("  %2zu  %-20s A board whose lines you know\n", menu.count + 1, "something else");
    while (
        !(answer && take_choice(&menu, answer, plan)) &&
        (answer = ask(buffer,
                      "Which is yours? Type its number, or the name that is printed on its chip.")))
        ;
    free(menu.items);
    return answer;
}

enum outcome plan_from_menu(const struct setup *setup, bool is_raspberry_pi, struct plan *ret)
{
    *ret = (struct plan){0};
    putchar('\n');
    if (!choose(setup, ret))
        return SETUP_STOPPED;

    const struct chip *chip = chip_find(ret->chip);
    bool is_placed = chip && is_raspberry_pi && plan_on_pi_header(setup, ret);
    if (chip && chip->supply) {
        putchar('\n');
        print_paragraph("Mind the supply: %s.", chip->supply);
    }
    if (!is_placed && ask_for_lines(ret) != SETUP_DONE)
        return SETUP_STOPPED;
    if (!chip)
        COPY_STRING(ret->chip, ret->n_lines == BOARD_LINES ? "fd628" : "tm1637");
    return chip && chip->n_addresses ? ask_for_addresses(setup, ret) : SETUP_DONE;
}
