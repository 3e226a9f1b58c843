// SPDX-License-Identifier: MIT
#include <limits.h>

#include "verbs.h"

#define EVERYWHERE BITS(OPTION_HELP, OPTION_JSON)
#define SHOW BITS(OPTION_LAYER, OPTION_SCROLL)
#define SHOW_TIME (SHOW | BIT(OPTION_BLINK_COLON))

static const struct verb {
    const char *name, *synopsis, *help;
    unsigned min_words, max_words;
    uint32_t options;
    verb_function *run;
} verbs[] = {
    // clang-format off
    {"status", "", "Show a panel's state and layers", 0, 0, 0, verb_status},
    {"list", "", "List the panels", 0, 0, 0, verb_list},
    {"text", "TEXT | -", "Show text, or each line of standard input", 1, UINT_MAX, SHOW_TIME, verb_text},
    {"number", "N", "Show a number (--decimals N, --zero-pad)", 1, 1,
     SHOW | BIT(OPTION_DECIMALS) | BIT(OPTION_ZERO_PAD), verb_number},
    {"clock", "[FORMAT]", "Show the time, as %H:%M or another strftime format", 0, 1, SHOW_TIME, verb_clock},
    {"timer", "[DURATION]", "Count down (--wait for the end), or up (--up)", 0, 1,
     SHOW_TIME | BIT(OPTION_UP) | BIT(OPTION_WAIT), verb_timer},
    {"raw", "HEX...", "Light segments by mask, one mask a digit", 1, UINT_MAX, SHOW, verb_raw},
    {"leds", "LED...", "Light LEDs by their pins, such as grid1/seg3", 1, UINT_MAX, SHOW, verb_leds},
    {"clear", "[LAYER]", "Remove a layer, or all with '*'", 0, 1, BIT(OPTION_LAYER), verb_clear},
    {"on", "", "Turn the display on", 0, 0, 0, verb_on},
    {"off", "", "Turn the display off", 0, 0, 0, verb_off},
    {"brightness", "[N | N%]", "Set or print the brightness; 0 is the dimmest", 0, 1, 0, verb_brightness},
    {"indicator", "NAME STATE", "Set an indicator to on, off, blink or auto", 2, 2, 0, verb_indicator},
    {"pwm", "NAME VALUE", "Set a PWM output, from 0 to 63", 2, 2, 0, verb_pwm},
    {"keys", "[--count N]", "Print input events; stop after N presses", 0, 0, BIT(OPTION_COUNT), verb_keys},
    {"watch", "[--once]", "Draw the panel in the terminal", 0, 0, BIT(OPTION_ONCE), verb_watch},
    {"sim", "ACTION ...", "Press keys and cause faults on a simulated panel", 1, 4, 0, verb_sim},
    {"identify", "", "Find out a board's wiring, and print its configuration", 0, 0, 0, verb_identify},
    {"import-openvfd", "FILE", "Print the configuration for an OpenVFD vfd.conf", 1, 1, 0, verb_import_openvfd},
    {"reload", "", "Have the daemon read its configuration again", 0, 0, 0, verb_reload},
    // clang-format on
};

static void print_help(void)
{
    puts("Usage: ledpanelctl [OPTION...] VERB [ARGUMENT...]\n");
    for (const struct verb *verb = verbs; verb < verbs + ELEMENTSOF(verbs); verb++)
        printf("  %s %-*s %s\n", verb->name, 21 - (int)strlen(verb->name), verb->synopsis,
               verb->help);
    puts("\nFor any verb:\n"
         "  -p, --panel NAME       Use this panel, not the first one\n"
         "      --user             Use the session bus\n"
         "      --json             Print JSON\n"
         "  -h, --help, --version\n"
         "\nFor what is shown:\n"
         "      --layer NAME       Put it in this layer\n"
         "      --priority N       The layer with the highest priority shows\n"
         "      --for DURATION     Cover what is there for a time, such as 3s\n"
         "      --bound            Keep running, and take it away on exit\n"
         "      --blink, --blink-colon\n"
         "      --align WHERE      left, center or right\n"
         "      --overflow WHAT    scroll, clip or error\n"
         "      --scroll DURATION  The time of one step");
}

static int run_verb(const struct verb *verb, struct command *command)
{
    if (command->n_words < verb->min_words || command->n_words > verb->max_words)
        return complain(EXIT_USAGE, "usage: ledpanelctl %s %s", verb->name, verb->synopsis);
    for (enum option option = 0; option < OPTIONS; option++)
        if (command->options[option] && !((verb->options | EVERYWHERE) & BIT(option)))
            return complain(EXIT_USAGE, "--%s does not go with '%s'", option_name(option),
                            verb->name);

    command->panel = open_panel(command, command->options[OPTION_PANEL]);
    int status = verb->run(command);
    ledpanel_free(command->panel);
    return status;
}

static int run(struct command *command)
{
    const char *name = command->n_words > 0 ? command->words[0] : "";

    if (command->options[OPTION_VERSION]) {
        puts("ledpanelctl " PROJECT_VERSION);
        return EXIT_SUCCESS;
    }
    if (command->options[OPTION_HELP] || streq(name, "help")) {
        print_help();
        return EXIT_SUCCESS;
    }
    if (command->n_words == 0)
        return complain(EXIT_USAGE, "a verb is missing; see ledpanelctl --help");

    command->words++;
    command->n_words--;
    for (const struct verb *verb = verbs; verb < verbs + ELEMENTSOF(verbs); verb++)
        if (streq(verb->name, name))
            return run_verb(verb, command);
    return complain(EXIT_USAGE, "unknown verb '%s'; see ledpanelctl --help", name);
}

int main(int argc, char **argv)
{
    struct command command;
    int status = arguments_parse(argc, argv, &command) ?: run(&command);

    if (fflush(stdout) != 0 || ferror(stdout))
        return complain(EXIT_FAILURE, "cannot write the output: %m");
    return status;
}
