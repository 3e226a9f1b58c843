// SPDX-License-Identifier: MIT
/* The verb identify: the questions go to standard error, and the result to standard output. */
#include "base/verbs.h"
#include "common/tokens.h"
#include "identify/identify.h"
#include "watch/watch.h"

/* "yes" and "all" do not say what is lit, so they also print the instructions again. */
#define WANTS_HELP "@(help|[?]|what|y|yes|all|everything)*([?!.])"

static const char introduction[] =
    "The LEDs of one pin light up at a time. Type what you see, separated by spaces:\n\n"
    "     aaa     2       all of digit 2 (1 is on the left)\n"
    "    f   b    a       segment a on every digit; dp is the decimal point\n"
    "     ggg     2a 3bc  those segments of those digits only\n"
    "    e   c    colon   the colon in the middle; 4colon is one after digit 4\n"
    "     ddd dp  wifi    an icon: any name you like, but the same each time\n"
    "             row 3   on a dot matrix, from the top; or column 5, from the left\n\n"
    "Press Enter if nothing is lit, and type 'back' to correct your last answer.\n\n";

struct interview {
    struct ledpanel *panel;
    const struct ledpanel_info *info;
    struct ledpanel_options *options;
    uint32_t segs_of_grid[32];             /* every LED that the chip can drive */
    unsigned pins[AXES * 32], n_questions; /* each question's pin, plus 32 for a SEG pin */
    unsigned questions[AXES][32];          /* the number of each pin's question */
    struct observation observations[AXES][32];
    struct wiring wiring;
};

static unsigned split_pin(const char *pin, char prefix[NAME_SIZE])
{
    size_t length = strcspn(pin, "0123456789");

    copy_string(prefix, MIN(length + 1, NAME_SIZE), pin);
    return strtoul(pin + length, NULL, 10) % 32;
}

static void learn_leds(struct interview *interview)
{
    for (size_t i = 0; i < interview->info->leds.count; i++) {
        const char *led = interview->info->leds.items[i].name;
        unsigned grid = split_pin(led, interview->wiring.pin_prefixes[0]);

        interview->segs_of_grid[grid] |=
            BIT(split_pin(strchrnul(led, '/') + 1, interview->wiring.pin_prefixes[1]));
    }
}

/* Lights the LEDs where the pins cross, and returns how many there are. */
static int light(struct interview *interview, uint32_t grids, uint32_t segs)
{
    char names[32][2 * NAME_SIZE + 8];
    const char *leds[32] = {0};
    size_t count = 0;

    FOR_EACH_BIT (grid, grids) {
        FOR_EACH_BIT (seg, segs & interview->segs_of_grid[grid]) {
            snprintf(names[count], sizeof(names[count]), "%s%u/%s%u",
                     interview->wiring.pin_prefixes[0], grid, interview->wiring.pin_prefixes[1],
                     seg);
            leds[count] = names[count];
            count++;
        }
    }

    int r = ledpanel_show_leds(interview->panel, leds, count, interview->options);
    if (r >= 0 && count > 0)
        draw_if_simulated(interview->panel);
    return report(interview->panel, r) ? r : (int)count;
}

static void plan_questions(struct interview *interview)
{
    uint32_t pins[AXES] = {0};

    for (unsigned grid = 0; grid < 32; grid++) {
        pins[0] |= interview->segs_of_grid[grid] ? BIT(grid) : 0;
        pins[1] |= interview->segs_of_grid[grid];
    }
    for (unsigned axis = 0; axis < AXES; axis++) {
        FOR_EACH_BIT (pin, pins[axis]) {
            interview->pins[interview->n_questions++] = 32 * axis + pin;
            interview->questions[axis][pin] = interview->n_questions;
        }
    }
}

/* Asks the questions from `first` up to `end`, counting from 0. */
static int ask_by_pins(struct interview *interview, unsigned first, unsigned end)
{
    for (unsigned i = first; i < end;) {
        unsigned axis = interview->pins[i] / 32, pin = interview->pins[i] % 32;
        char buffer[ANSWER_SIZE], *answer;
        struct reason why;

        if (light(interview, axis ? UINT32_MAX : BIT(pin), axis ? BIT(pin) : UINT32_MAX) < 0)
            return EXIT_FAILURE;
        if (!(answer = ask(buffer, "[%u/%u] What is lit?", i + 1, interview->n_questions)))
            return EXIT_FAILURE;
        if (strcaseeq(answer, "back"))
            i -= i > 0;
        else if (matches_no_case(WANTS_HELP, answer))
            fputs(introduction, stderr);
        else if (observation_parse(answer, &interview->observations[axis][pin], &why) < 0)
            fprintf(stderr, "Not accepted: %s.\n", why.text);
        else
            i++;
    }
    return EXIT_SUCCESS;
}

static int ask_if_lit(const struct part *part)
{
    _cleanup_free_ char *question = xasprintf("Is any of %s lit?", part->name);

    return ask_yes_no(question);
}

/* If a part was seen with several pins on both axes, it may be on only some of their crossings. */
static int locate(struct interview *interview, struct part *part)
{
    bool is_certain = count_bits(part->pins[0]) < 2 || count_bits(part->pins[1]) < 2;

    FOR_EACH_BIT (grid, part->pins[0]) {
        FOR_EACH_BIT (seg, part->pins[1] & interview->segs_of_grid[grid]) {
            int is_lit = is_certain ? true : light(interview, BIT(grid), BIT(seg));

            if (is_lit < 0 || (!is_certain && (is_lit = ask_if_lit(part)) < 0))
                return EXIT_FAILURE;
            part->segs_of_grid[grid] |= is_lit ? BIT(seg) : 0;
        }
    }
    return EXIT_SUCCESS;
}

static int locate_all(struct interview *interview)
{
    struct wiring *wiring = &interview->wiring;

    wiring_from_observations(wiring, interview->observations);
    for (unsigned i = 0; i < wiring->n_digits * SEGMENTS; i++)
        if (locate(interview, &wiring->segments[i / SEGMENTS][i % SEGMENTS]))
            return EXIT_FAILURE;
    for (unsigned i = 0; i < wiring->n_icons; i++)
        if (locate(interview, &wiring->icons[i]))
            return EXIT_FAILURE;
    return EXIT_SUCCESS;
}

/*
 * If the answers contradict each other, the user can repeat a single question instead of starting
 * again.
 */
static int find_leds(struct interview *interview)
{
    int status = ask_by_pins(interview, 0, interview->n_questions);

    while (status == EXIT_SUCCESS && (status = locate_all(interview)) == EXIT_SUCCESS) {
        enum verdict verdict = wiring_check(&interview->wiring, interview->questions);
        char buffer[ANSWER_SIZE], *answer;
        unsigned number;

        if (verdict == VERDICT_OK)
            break;
        answer = ask(buffer, "Type the number of a question to see it again, or Enter to %s.",
                     verdict == VERDICT_WRONG ? "give up" : "leave these out");
        if (!answer)
            return EXIT_FAILURE;
        if (!*answer)
            return verdict == VERDICT_WRONG ? EXIT_FAILURE : EXIT_SUCCESS;
        if (parse_unsigned(answer, interview->n_questions, &number) == 0 && number > 0)
            status = ask_by_pins(interview, number - 1, number);
    }
    return status;
}

static const char *setting_of(const struct ledpanel_info *info, const char *name)
{
    const struct ledpanel_item *setting = find_item(&info->settings, name);

    return setting ? setting->text : "";
}

static unsigned count_chips(const struct ledpanel_info *info)
{
    _cleanup_(tokens_done) struct tokens tokens = {0};
    struct list addresses;
    struct reason unused;
    unsigned width, height;

    if (tokens_init(&tokens, setting_of(info, "address"), SYNTAX_WORDS, &unused) == 0 &&
        tokens_list(&tokens, NULL, &addresses, &unused) == 0)
        return addresses.count;
    return parse_size(setting_of(info, "chain"), UINT32_MAX, &width, &height) ? width * height : 1;
}

static int run_interview(struct interview *interview, struct section *found)
{
    bool has_several_chips = count_chips(interview->info) > 1;

    if (!interview->info->enabled)
        return print_error(EXIT_FAILURE, "the display is off; turn it on with: ledpanelctl on");
    /* The result has no `rotate`, so the chips would then be in the wrong order. */
    if (has_several_chips && streq(setting_of(interview->info, "rotate"), "180"))
        return print_error(EXIT_FAILURE,
                           "'rotate = 180' also reverses the order of the chips, which "
                           "identify cannot detect; remove the setting first");

    ledpanel_options_set_string(interview->options, "layer", "identify");
    ledpanel_options_set_number(interview->options, "priority", INT32_MAX);
    ledpanel_options_set_flag(interview->options, "bound", true);
    learn_leds(interview);
    plan_questions(interview);
    fputs(introduction, stderr);
    if (has_several_chips)
        fputs("All the chips show the same pattern. Describe only the part that the leftmost chip "
              "drives.\n\n",
              stderr);
    if (find_leds(interview) || light(interview, 0, 0) < 0)
        return EXIT_FAILURE;
    add_found_wiring(found, &interview->wiring, interview->info);
    return ask_for_keys(interview->panel, interview->info, found);
}

int identify(struct ledpanel *panel, const struct ledpanel_info *info, struct section *found)
{
    _cleanup_free_ struct interview *interview = NEW(struct interview, 1);

    interview->panel = panel;
    interview->info = info;
    interview->options = check_alloc(ledpanel_options_new());

    int status = run_interview(interview, found);
    ledpanel_options_free(interview->options);
    return status;
}

int verb_identify(struct command *command)
{
    _cleanup_(ledpanel_info_freep) struct ledpanel_info *info = NULL;
    _cleanup_(section_done) struct section found = {0};

    setvbuf(stdin, NULL, _IONBF, 0);
    if (report(command->panel, ledpanel_get_info(command->panel, &info)) ||
        identify(command->panel, info, &found))
        return EXIT_FAILURE;
    print_section(&found, info);
    return EXIT_SUCCESS;
}
