// SPDX-License-Identifier: MIT
#include "usage/usage.h"

#define HELP_COLUMN 27

/* Prints the description after `column`, or on a new line if there is no room. */
static void finish_line(int column, const char *description)
{
    if (column >= HELP_COLUMN)
        printf("\n%*s%s\n", HELP_COLUMN, "", description);
    else
        printf("%*s%s\n", HELP_COLUMN - column, "", description);
}

static const char *title_of(const struct option_type *type)
{
    return !type->verbs                          ? "Options for all verbs"
           : startswith(type->verbs, IN_REGIONS) ? "Layer options"
                                                 : "Options";
}

static void print_options(const char *title, const char *verb)
{
    bool is_first = true;

    FOR_EACH_OPTION (type) {
        if (!streq(title_of(type), title) || !option_applies_to(type, verb))
            continue;
        if (is_first)
            printf("\n%s:\n", title);
        is_first = false;

        int column = type->letter ? printf("  -%c, ", type->letter) : printf("%6s", "");

        finish_line(column + printf("--%s %s", type->name, type->value ?: ""), type->help);
    }
}

void print_help(void)
{
    puts("Usage: ledpanelctl [OPTION...] VERB [ARGUMENT...]");
    FOR_EACH_VERB (verb) {
        if (verb->group)
            printf("\n%s:\n", verb->group);
        if (!verb->is_hidden)
            finish_line(printf("  %s %s", verb->name, verb->synopsis), verb->help);
    }
    print_options("Options for all verbs", "");
    puts("\nRun 'ledpanelctl VERB --help' for the options of a verb, and examples.");
}

void print_verb_help(const struct verb *verb)
{
    _cleanup_free_ char *examples = xstrdup(verb->examples);

    printf("Usage: ledpanelctl [OPTION...] %s %s\n%s.\n", verb->name, verb->synopsis, verb->help);
    print_options("Options", verb->name);
    print_options("Layer options", verb->name);
    puts("\nExamples:");
    for (char *line, *rest = examples; (line = strsep(&rest, "\n"));)
        printf("  ledpanelctl %s\n", line);
}
