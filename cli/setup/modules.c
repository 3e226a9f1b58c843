// SPDX-License-Identifier: MIT
#include "common/document.h"
#include "common/files.h"
#include "setup/setup.h"
#include "system/checks.h"

#define PLACE_COMMENT "\n# Menu:"
#define OTHER_BOARD "Any board whose GPIO lines you know"

struct menu {
    struct module {
        char name[ANSWER_SIZE], looks[ANSWER_SIZE];
        const char *chip;
        unsigned place;
    } * items;
    size_t count;
};

/* A module that names no chip is omitted, because its number of lines is unknown. */
static void add_to_menu(struct menu *menu, const char *path)
{
    _cleanup_free_ char *text = NULL, *name = module_name(path);
    _cleanup_(config_errors_done) struct config_errors ignored = {0};
    _cleanup_(section_done) struct section settings = {0};
    struct module module = {.place = UINT32_MAX};
    struct reason unused;

    if (text_file_read(path, &text, &unused) < 0)
        return;
    COPY_STRING(module.name, name);
    if (*text == '#')
        snprintf(module.looks, sizeof(module.looks), "%.*s", (int)strcspn(text + 1, "\n"),
                 text + 1);
    COPY_STRING(module.looks, trim(module.looks));
    if (strstr(text, PLACE_COMMENT))
        module.place =
            (unsigned)strtoul(strstr(text, PLACE_COMMENT) + strlen(PLACE_COMMENT), NULL, 10)
                ?: UINT32_MAX;
    section_parse(&settings, path, text, &ignored);
    if (section_find(&settings, "chip"))
        module.chip = chip_named_in(section_find(&settings, "chip")->value);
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

static const char *example_lines(const struct chip *chip)
{
    if (!chip)
        return "'clk=GPIO23 dio=GPIO24', plus 'stb=GPIO25' if it has a third line";
    if (chip->wire->protocol->has_strobe)
        return chip->is_bus_chip ? "'clk=GPIO23 din=GPIO24 cs=GPIO25'"
                                 : "'clk=GPIO23 dio=GPIO24 stb=GPIO25'";
    return chip->is_bus_chip ? "'scl=GPIO23 sda=GPIO24'" : "'clk=GPIO23 dio=GPIO24'";
}

static enum outcome ask_for_lines(struct plan *plan)
{
    static const char *const or_bus[] = {[VIA_GPIO] = "",
                                         [VIA_SPI] = ", or its bus, as in 'spidev0.0'",
                                         [VIA_I2C] = ", or its bus, as in 'i2c-1'"};
    const struct chip *chip = chip_find(plan->chip);

    for (;;) {
        char buffer[ANSWER_SIZE];
        char *answer = ask(
            buffer,
            "Which GPIO lines is it connected to? Type them as in %s%s. Give each line as its name "
            "in " LINE_LISTING ", or as the GPIO chip's label and the line's offset, LABEL:NUMBER.",
            example_lines(chip), or_bus[chip ? chip->wire->bus : VIA_GPIO]);

        if (!answer || plan_take_lines(plan, answer))
            return answer ? SETUP_DONE : SETUP_STOPPED;
        if (chip)
            fprintf(stderr, "Please give %u lines.\n", chip_count_lines(plan->chip));
        else
            fputs("Please give 2 or 3 lines.\n", stderr);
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
            "Which address does the board have? Jumpers on its back can change it. If several "
            "boards form one display, type their addresses from left to right. Enter means 0x%02x.",
            chip_find(plan->chip)->wire->addresses.items[0]);

        if (!answer)
            return SETUP_STOPPED;
        COPY_STRING(alone.chip, plan->chip);
        COPY_STRING(alone.addresses, answer);

        _cleanup_free_ char *text = plan_format(&alone, setup->name);
        if (has_one_of(chip_find(plan->chip), answer, taken ?: "")) {
            reason_set(&why,
                       "other panels on that bus use %s, and each board needs its own address",
                       taken);
        } else if (check_valid(text, &why) == 0) {
            COPY_STRING(plan->addresses, answer);
            return SETUP_DONE;
        }
        fprintf(stderr, "Not accepted: %s.\n", why.text);
    }
}

/* Returns false if the user has to choose again. */
static bool take_choice(const struct menu *menu, const char *answer, struct plan *plan)
{
    const char *chip = chip_named_in(answer);
    _cleanup_free_ char *with_chip = NULL;
    unsigned number = 0;

    parse_unsigned(answer, (unsigned)menu->count + 1, &number);
    for (size_t i = 0; i < menu->count && !*plan->module; i++) {
        if (number == i + 1 || strcaseeq(answer, menu->items[i].name)) {
            chip = menu->items[i].chip;
            COPY_STRING(plan->module, menu->items[i].name);
        } else if (chip && chip_find(chip) == chip_find(menu->items[i].chip)) {
            append_string(&with_chip, ", ", "%zu", i + 1);
        }
    }
    COPY_STRING(plan->chip, chip ?: "");
    if (!chip && number == 0)
        fprintf(stderr, "That is neither a number from the list nor a known chip.\n");
    else if (with_chip && !*plan->module)
        fprintf(stderr,
                "That chip is used by %s. Choose %zu if your board looks like none of them.\n",
                with_chip, menu->count + 1);
    else
        return true;
    return false;
}

static bool choose(const struct setup *setup, struct plan *plan)
{
    struct menu menu = read_menu(setup->config_path);
    char buffer[ANSWER_SIZE];
    _cleanup_(question_done) struct question question = {"module"};
    const char *answer = setup->module;

    for (size_t i = 0; i < menu.count; i++)
        *APPEND(question.choices.items, question.choices.count) =
            xasprintf("%s: %s", menu.items[i].name, menu.items[i].looks);
    *APPEND(question.choices.items, question.choices.count) = xstrdup(OTHER_BOARD);
    for (size_t i = 0; i < menu.count && !answer; i++)
        print_line("  %2zu  %-22s %s", i + 1, menu.items[i].name, menu.items[i].looks);
    if (!answer)
        printf("  %2zu  %-22s %s\n", menu.count + 1, "something else", OTHER_BOARD);
    while (!(answer && take_choice(&menu, answer, plan)) &&
           (answer = ask_about(
                &question, buffer,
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
        print_paragraph("Check the power supply: %s.", chip->supply);
    }
    if (!is_placed && ask_for_lines(ret) != SETUP_DONE)
        return SETUP_STOPPED;
    if (!chip)
        COPY_STRING(ret->chip, ret->n_lines == BOARD_LINES ? "fd628" : "tm1637");
    return chip && chip->n_addresses ? ask_for_addresses(setup, ret) : SETUP_DONE;
}
