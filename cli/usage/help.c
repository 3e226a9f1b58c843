// SPDX-License-Identifier: MIT
#include "usage/help.h"

#define HELP_COLUMN 27

/* Goes on from `column` with the description, on a new line if there is no room. */
static void finish_line(int column, const char *description)
{
    if (column >= HELP_COLUMN)
        printf("\n%*s%s\n", HELP_COLUMN, "", description);
    else
        printf("%*s%s\n", HELP_COLUMN - column, "", description);
}

static void print_options(const char *title, uint32_t options)
{
    if (options)
        printf("\n%s:\n", title);
    FOR_EACH_BIT (i, options) {
        const struct option_type *type = &option_types[i];
        int column = type->letter ? printf("  -%c, ", type->letter) : printf("%6s", "");

        finish_line(column + printf("--%s %s", type->name, type->value ?: ""), type->help);
    }
}

void print_help(void)
{
    puts("Usage: ledpanelctl [OPTION...] VERB [ARGUMENT...]\n");
    FOR_EACH_VERB (verb)
        finish_line(printf("  %s %s", verb->name, verb->synopsis), verb->help);
    print_options("For any verb", GENERAL_OPTIONS);
    puts("\nledpanelctl VERB --help has that verb's options, and examples.");
}

void print_verb_help(const struct verb *verb)
{
    _cleanup_free_ char *examples = xstrdup(verb->examples);

    printf("Usage: ledpanelctl [OPTION...] %s %s\n%s.\n", verb->name, verb->synopsis, verb->help);
    print_options("Options", verb->options & ~LAYER_OPTIONS);
    print_options("For the layer", verb->options & LAYER_OPTIONS);
    puts("\nExamples:");
    for (char *line, *rest = examples; (line = strsep(&rest, "\n"));)
        printf("  ledpanelctl %s\n", line);
}
