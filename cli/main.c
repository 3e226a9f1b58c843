// SPDX-License-Identifier: MIT
#include "common/nearest.h"
#include "usage/usage.h"

static int run_verb(const struct verb *verb, struct command *command)
{
    if (command->n_words < verb->min_words || command->n_words > verb->max_words)
        return print_error(EXIT_USAGE, "usage: ledpanelctl %s %s", verb->name, verb->synopsis);
    if (check_options(command, verb->name) || choose_panel(command))
        return EXIT_USAGE;

    int status = verb->run(command);
    ledpanel_free(command->panel);
    return status;
}

static int refuse_verb(const char *name)
{
    struct nearest nearest = {.word = name};

    FOR_EACH_VERB (verb)
        nearest_consider(&nearest, verb->name);
    return print_error(EXIT_USAGE, "unknown verb '%s'%s; see ledpanelctl --help", name,
                       nearest_hint(&nearest, ""));
}

static const char *take_word(struct command *command)
{
    if (command->n_words == 0)
        return "";
    command->n_words--;
    return *command->words++;
}

static int run(struct command *command)
{
    const char *name = take_word(command);
    bool wants_help = option(command, "help") || streq(name, "help");
    const struct verb *verb = find_verb(streq(name, "help") ? take_word(command) : name);

    command->verb = name;
    if (option(command, "version"))
        puts("ledpanelctl " PROJECT_VERSION);
    else if (wants_help && verb)
        print_verb_help(verb);
    else if (wants_help)
        print_help();
    else if (!*name)
        return print_error(EXIT_USAGE, "a verb is missing; see ledpanelctl --help");
    else
        return verb ? run_verb(verb, command) : refuse_verb(name);
    return EXIT_SUCCESS;
}

int main(int argc, char **argv)
{
    struct command command;
    int status = argc > 2 && streq(argv[1], "--complete")
                     ? complete(argc - 1, argv + 1)
                     : arguments_parse(argc, argv, &command) ?: run(&command);

    if (fflush(stdout) != 0 || ferror(stdout))
        return print_error(EXIT_FAILURE, "cannot write the output: %m");
    return status;
}
