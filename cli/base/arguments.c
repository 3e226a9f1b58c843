// SPDX-License-Identifier: MIT
/* Not getopt: it would take -7, -5°C and ---- for options. */
#include <ctype.h>

#include "base/command.h"
#include "common/nearest.h"

const struct option_type option_types[OPTIONS] = {
    // clang-format off
    [OPTION_PANEL] = {"panel", 'p', "NAME", "Use this panel, not the first one"},
    [OPTION_USER] = {"user", 0, NULL, "Use the session bus"},
    [OPTION_SYSTEM] = {"system", 0, NULL, "Use the system bus, whatever LEDPANEL_BUS says"},
    [OPTION_JSON] = {"json", 0, NULL, "Print JSON"},
    [OPTION_HELP] = {"help", 'h', NULL, "Show this help, or a verb's options and examples"},
    [OPTION_VERSION] = {"version", 0, NULL, "Show the version"},
    [OPTION_LAYER] = {"layer", 0, "NAME", "Use this layer"},
    [OPTION_PRIORITY] = {"priority", 0, "N", "The layer with the highest priority shows"},
    [OPTION_FOR] = {"for", 0, "TIME", "Cover what is there for a time, such as 3s"},
    [OPTION_BOUND] = {"bound", 0, NULL, "Keep running, and take it away on exit"},
    [OPTION_BLINK] = {"blink", 0, NULL, "Blink all of it"},
    [OPTION_BLINK_DIGITS] = {"blink-digits", 0, "LIST", "Blink some digits, such as 1,2 or 3-4"},
    [OPTION_ALIGN] = {"align", 0, "WHERE", "left, center or right"},
    [OPTION_OVERFLOW] = {"overflow", 0, "WHAT", "scroll, loop, once, clip or error"},
    [OPTION_SCROLL] = {"scroll", 0, "TIME", "The time of one step"},
    [OPTION_WAIT] = {"wait", 0, NULL, "Return at the end of a timer, or of --overflow once"},
    [OPTION_BLINK_COLON] = {"blink-colon", 0, NULL, "Blink the colons"},
    [OPTION_DECIMALS] = {"decimals", 0, "N", "Show this many decimals, if they fit"},
    [OPTION_ZERO_PAD] = {"zero-pad", 0, NULL, "Fill the display with leading zeros"},
    [OPTION_SCALE] = {"scale", 0, "FACTOR", "Multiply by this first"},
    [OPTION_UNIT] = {"unit", 0, "TEXT", "Put this after the number"},
    [OPTION_FRAME] = {"frame", 0, "TIME", "The time of one frame"},
    [OPTION_UP] = {"up", 0, NULL, "Count up"},
    [OPTION_COUNT] = {"count", 0, "N", "Stop after N presses, or N of the given action"},
    [OPTION_ONCE] = {"once", 0, NULL, "Draw one picture, and exit"},
    [OPTION_RUN_ACTIONS] = {"run-actions", 0, NULL, "Carry out the commands of 'run' actions"},
    [OPTION_ROOT] = {"root", 0, "FOLDER", "Look at the system under this folder, not under /"},
    [OPTION_CONFIG] = {"config", 0, "FILE", "The daemon's configuration, if that is not the usual one"},
    [OPTION_REPORT] = {"report", 0, NULL, "Print Markdown for a report, with nothing private in it"},
    // clang-format on
};

/* So "-inf", "-Lo-" and "--:--" are values, while a misspelt option is still caught. */
static bool looks_like_option(const char *word)
{
    if (word[0] != '-' || !word[1])
        return false;
    if (word[1] == '-')
        return islower((unsigned char)word[2]);
    return islower((unsigned char)word[1]) && !word[2];
}

static int find_long_option(const char *name)
{
    size_t length = strcspn(name, "=");

    for (int i = 0; i < OPTIONS; i++)
        if (strncmp(name, option_types[i].name, length) == 0 && !option_types[i].name[length])
            return i;
    return -ENOENT;
}

int find_option(const char *word)
{
    if (!looks_like_option(word))
        return -ENOENT;
    for (int i = 0; i < OPTIONS; i++)
        if (word[1] == option_types[i].letter)
            return i;
    return word[1] == '-' ? find_long_option(word + 2) : -ENOENT;
}

static int refuse_option(const char *word)
{
    _cleanup_free_ char *name = must_have(strndup(word + 2, strcspn(word + 2, "=")));
    struct nearest nearest = {.word = name};

    for (int i = 0; i < OPTIONS; i++)
        nearest_consider(&nearest, option_types[i].name);
    return complain(EXIT_USAGE,
                    "unknown option '%s'%s; see ledpanelctl --help, or put -- before text that "
                    "starts with a dash",
                    word, nearest_hint(&nearest, "--"));
}

int arguments_parse(int argc, char **argv, struct command *command)
{
    bool only_words = false;

    *command = (struct command){.words = argv};
    for (int i = 1; i < argc; i++) {
        char *word = argv[i];

        if (!only_words && streq(word, "--")) {
            only_words = true;
            continue;
        }
        if (only_words || !looks_like_option(word)) {
            if (!only_words && *word == '-' && find_long_option(word + 1) >= 0)
                complain(EXIT_SUCCESS, "'%s' is taken as text; the option is '-%s'", word, word);
            command->words[command->n_words++] = word;
            /* The options after the command of `try FILE COMMAND` are that command's own. */
            only_words |= command->n_words == 3 && streq(command->words[0], "try");
            continue;
        }

        const char *equals = strchr(word, '=');
        int option = find_option(word);
        if (option < 0)
            return refuse_option(word);

        const struct option_type *type = &option_types[option];
        if (!type->value && equals)
            return complain(EXIT_USAGE, "--%s takes no value", type->name);
        if (type->value && !equals && i + 1 == argc)
            return complain(EXIT_USAGE, "--%s needs a value", type->name);
        if (option == OPTION_USER || option == OPTION_SYSTEM) /* the last one counts */
            command->options[OPTION_USER] = command->options[OPTION_SYSTEM] = NULL;
        command->options[option] = !type->value ? "" : equals ? equals + 1 : argv[++i];
    }
    return EXIT_SUCCESS;
}

int check_options(const struct command *command, uint32_t allowed, const char *verb)
{
    FOR_EACH_BIT (option, BITS(0, OPTIONS - 1) & ~(allowed | GENERAL_OPTIONS))
        if (command->options[option])
            return complain(EXIT_USAGE, "--%s does not go with '%s'", option_types[option].name,
                            verb);
    return EXIT_SUCCESS;
}

int parse_integer(const char *what, const char *text, long long min, long long max, long long *ret)
{
    char *end;

    errno = 0;
    *ret = strtoll(text, &end, 10);
    if (end == text || *end || errno || *ret < min || *ret > max)
        return complain(EXIT_USAGE, "%s takes a whole number from %lld to %lld, not '%s'", what,
                        min, max, text);
    return EXIT_SUCCESS;
}

struct ledpanel *open_panel(const struct command *command, const char *name)
{
    return must_have(ledpanel_new(command->bus, name));
}

static const char *getenv_unless_empty(const char *name)
{
    const char *value = getenv(name);

    return value && *value ? value : NULL;
}

int choose_panel(struct command *command)
{
    static const char *const buses[] = {
        [LEDPANEL_BUS_SYSTEM] = "system", [LEDPANEL_BUS_USER] = "user"};
    const char *name = command->options[OPTION_USER]     ? "user"
                       : command->options[OPTION_SYSTEM] ? "system"
                                                         : getenv_unless_empty("LEDPANEL_BUS");
    struct reason why;
    int bus = parse_choice(name ?: "system", buses, ELEMENTSOF(buses), &why);

    if (bus < 0)
        return complain(EXIT_USAGE, "LEDPANEL_BUS: %s", why.text);
    command->bus = (enum ledpanel_bus)bus;
    command->panel = open_panel(command, command->options[OPTION_PANEL]
                                             ?: getenv_unless_empty("LEDPANEL_PANEL"));
    return EXIT_SUCCESS;
}
