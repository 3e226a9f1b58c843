// SPDX-License-Identifier: MIT
/* The command line is not parsed with getopt, which would treat -7, -5°C and ---- as options. */
#include <ctype.h>

#include "base/command.h"
#include "common/nearest.h"

/* This treats "-inf", "-Lo-" and "--:--" as values, but still catches a misspelt option. */
static bool looks_like_option(const char *word)
{
    if (word[0] != '-' || !word[1])
        return false;
    if (word[1] == '-')
        return islower((unsigned char)word[2]);
    return islower((unsigned char)word[1]) && !word[2];
}

const struct option_type *find_option(const char *word)
{
    if (!looks_like_option(word))
        return NULL;
    FOR_EACH_OPTION (type)
        if (word[1] == type->letter)
            return type;
    return word[1] == '-' ? option_named(word + 2) : NULL;
}

static int refuse_option(const char *word)
{
    _cleanup_free_ char *name = check_alloc(strndup(word + 2, strcspn(word + 2, "=")));
    struct nearest nearest = {.word = name};

    FOR_EACH_OPTION (type)
        nearest_consider(&nearest, type->name);
    return print_error(EXIT_USAGE,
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
            if (!only_words && *word == '-' && option_named(word + 1))
                print_error(EXIT_SUCCESS, "'%s' is treated as text; the option is '-%s'", word,
                            word);
            command->words[command->n_words++] = word;
            /* The options after the command of `try FILE COMMAND` are that command's own. */
            only_words |= command->n_words == 3 && streq(command->words[0], "try");
            continue;
        }

        const char *equals = strchr(word, '=');
        const struct option_type *type = find_option(word);
        if (!type)
            return refuse_option(word);
        if (!type->value && equals)
            return print_error(EXIT_USAGE, "--%s does not take a value", type->name);
        if (type->value && !equals && i + 1 == argc)
            return print_error(EXIT_USAGE, "--%s needs a value", type->name);
        /* If both --user and --system are given, the last one wins. */
        if (streq(type->name, "system"))
            set_option(command, "user", NULL);
        set_option(command, type->name, !type->value ? "" : equals ? equals + 1 : argv[++i]);
    }
    return EXIT_SUCCESS;
}

int parse_integer(const char *what, const char *text, long long min, long long max, long long *ret)
{
    char *end;

    errno = 0;
    *ret = strtoll(text, &end, 10);
    if (end == text || *end || errno || *ret < min || *ret > max)
        return print_error(EXIT_USAGE, "%s takes a whole number from %lld to %lld, not '%s'", what,
                           min, max, text);
    return EXIT_SUCCESS;
}

struct ledpanel *open_panel(const struct command *command, const char *name)
{
    return check_alloc(ledpanel_new(command->bus, name));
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
    const char *name = option(command, "user")     ? "user"
                       : option(command, "system") ? "system"
                                                   : getenv_unless_empty("LEDPANEL_BUS");
    struct reason why;
    int bus = parse_choice(name ?: "system", buses, ELEMENTSOF(buses), &why);

    if (bus < 0)
        return print_error(EXIT_USAGE, "LEDPANEL_BUS: %s", why.text);
    command->bus = (enum ledpanel_bus)bus;
    command->panel =
        open_panel(command, option(command, "panel") ?: getenv_unless_empty("LEDPANEL_PANEL"));
    return EXIT_SUCCESS;
}
