// SPDX-License-Identifier: MIT
#include "common/files.h"
#include "common/pi-header.h"
#include "setup/setup.h"

#define SUPPLY_PIN 1
#define GROUND_PIN 6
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

static const char *wire_at(const struct plan *plan, unsigned pin)
{
    static const char *const labels[BOARD_LINES] = {"CLK", "DIO", "STB"};

    for (unsigned i = 0; i < MIN(plan->n_lines, BOARD_LINES); i++)
        if (streq(plan->lines[i], pi_header_pin(pin)))
            return labels[i];
    return pin == SUPPLY_PIN ? "VCC" : pin == GROUND_PIN ? "GND" : NULL;
}

static void draw_header(const struct plan *plan)
{
    puts("\nWire the module like this, best with the power off. Pin 1 is at the end of the header\n"
         "that is far from the USB sockets, in the inner row. VCC must be 3.3 V, and not 5 V.\n");
    for (unsigned pin = 1; pin < PI_HEADER_PINS; pin += 2) {
        const char *left = wire_at(plan, pin), *right = wire_at(plan, pin + 1);

        printf("  %3s %3s %-6s %2u %s %s %-2u %6s%s%s\n", left ?: "", left ? "---" : "",
               pi_header_pin(pin), pin, left ? "●" : "○", right ? "●" : "○", pin + 1,
               pi_header_pin(pin + 1), right ? " --- " : "", right ?: "");
    }
}

static enum outcome ask_for_lines(struct plan *plan)
{
    for (;;) {
        char buffer[ANSWER_SIZE];
        char *answer =
            ask(buffer, "Which lines is it on? Type clk, dio and any stb, as 'sudo gpioinfo' "
                        "names them or as LABEL:NUMBER.");

        if (!answer || plan_take_lines(plan, answer))
            return answer ? SETUP_DONE : SETUP_STOPPED;
        fprintf(stderr, "Sorry, that takes %s lines.\n",
                !plan->n_lines       ? "2 or 3"
                : plan->n_lines == 2 ? "2"
                                     : "3");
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
    if (chip) {
        COPY_STRING(plan->chip, chip);
        plan->n_lines = chip_count_lines(chip);
    }
    if (!chip && number == 0)
        fprintf(stderr, "Sorry, that is neither a number from the list nor a chip that I know.\n");
    else if (with_chip && !plan->wiring)
        fprintf(stderr, "That chip is on %s. Choose %zu if yours looks like none of them.\n",
                with_chip, menu->count + 1);
    else
        return true;
    return false;
}

/*
 * These lines have no special function on any Raspberry Pi, and each set is close together on the
 * header.
 */
static const char *const *find_free_pi_lines(const struct setup *setup)
{
    static const char *const sets[][BOARD_LINES] = {{"GPIO23", "GPIO24", "GPIO25"},
                                                    {"GPIO17", "GPIO27", "GPIO22"},
                                                    {"GPIO5", "GPIO6", "GPIO26"}};

    for (size_t i = 0; i < ELEMENTSOF(sets); i++)
        if (!line_is_taken(setup, sets[i][0], false) && !line_is_taken(setup, sets[i][1], false) &&
            !line_is_taken(setup, sets[i][2], false))
            return sets[i];
    return NULL;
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
    const char *const *pi_lines = is_raspberry_pi ? find_free_pi_lines(setup) : NULL;

    *ret = (struct plan){0};
    putchar('\n');
    if (!choose(setup, ret))
        return SETUP_STOPPED;

    if (pi_lines && ret->n_lines > 0) {
        for (unsigned i = 0; i < MIN(ret->n_lines, BOARD_LINES); i++)
            ret->lines[i] = xstrdup(pi_lines[i]);
        draw_header(ret);
    } else if (ask_for_lines(ret) != SETUP_DONE) {
        return SETUP_STOPPED;
    }
    if (!*ret->chip)
        COPY_STRING(ret->chip, ret->n_lines == BOARD_LINES ? "fd628" : "tm1637");
    return SETUP_DONE;
}
