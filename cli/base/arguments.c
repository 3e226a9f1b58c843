// SPDX-License-Identifier: MIT
/* Not getopt: it would take -7, -5°C and ---- for options. */
#include <ctype.h>

#include "base/command.h"

static const struct {
    const char *name;
    char letter;
    bool has_value;
} options[OPTIONS] = {
    [OPTION_HELP] = {"help", 'h', false},
    [OPTION_VERSION] = {"version", 0, false},
    [OPTION_USER] = {"user", 0, false},
    [OPTION_PANEL] = {"panel", 'p', true},
    [OPTION_JSON] = {"json", 0, false},
    [OPTION_LAYER] = {"layer", 0, true},
    [OPTION_PRIORITY] = {"priority", 0, true},
    [OPTION_FOR] = {"for", 0, true},
    [OPTION_BOUND] = {"bound", 0, false},
    [OPTION_BLINK] = {"blink", 0, false},
    [OPTION_ALIGN] = {"align", 0, true},
    [OPTION_OVERFLOW] = {"overflow", 0, true},
    [OPTION_SCROLL] = {"scroll", 0, true},
    [OPTION_BLINK_COLON] = {"blink-colon", 0, false},
    [OPTION_DECIMALS] = {"decimals", 0, true},
    [OPTION_ZERO_PAD] = {"zero-pad", 0, false},
    [OPTION_UP] = {"up", 0, false},
    [OPTION_WAIT] = {"wait", 0, false},
    [OPTION_COUNT] = {"count", 0, true},
    [OPTION_ONCE] = {"once", 0, false},
};

const char *option_name(enum option option)
{
    return options[option].name;
}

/* So "-inf", "-Lo-" and "--:--" are values, while a misspelt option is still caught. */
static bool looks_like_option(const char *word)
{
    if (word[0] != '-' || !word[1])
        return false;
    if (word[1] == '-')
        return islower((unsigned char)word[2]);
    return islower((unsigned char)word[1]) && !word[2];
}

static int find_option(const char *word)
{
    size_t length = strcspn(word + 2, "=");

    for (int i = 0; i < OPTIONS; i++)
        if (word[1] == '-'
                ? strncmp(word + 2, options[i].name, length) == 0 && !options[i].name[length]
                : word[1] == options[i].letter)
            return i;
    return -ENOENT;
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
            command->words[command->n_words++] = word;
            continue;
        }

        const char *equals = strchr(word, '=');
        int option = find_option(word);
        if (option < 0)
            return complain(EXIT_USAGE,
                            "unknown option '%s'; see ledpanelctl --help, or put -- "
                            "before text that starts with a dash",
                            word);
        if (!options[option].has_value && equals)
            return complain(EXIT_USAGE, "--%s takes no value", options[option].name);
        if (options[option].has_value && !equals && i + 1 == argc)
            return complain(EXIT_USAGE, "--%s needs a value", options[option].name);
        command->options[option] = !options[option].has_value ? ""
                                   : equals                   ? equals + 1
                                                              : argv[++i];
    }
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
    return must_have(ledpanel_new(
        command->options[OPTION_USER] ? LEDPANEL_BUS_USER : LEDPANEL_BUS_SYSTEM, name));
}
