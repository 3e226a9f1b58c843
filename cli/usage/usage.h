// SPDX-License-Identifier: MIT
/* The table of verbs, which the dispatcher, the help and the completion all use. */
#pragma once

#include "base/command.h"

struct verb {
    const char *name, *synopsis, *help;
    unsigned min_words, max_words;
    verb_function *run;
    const char *examples; /* one per line, without the program's name */
    const char *group;    /* the title in the help, if this verb is the first of a group */
    bool is_hidden;       /* It works, but the help and the completion do not offer it. */
};

extern const struct verb verbs[]; /* the last one has no name */

#define FOR_EACH_VERB(item) for (const struct verb *item = verbs; item->name; item++)

const struct verb *find_verb(const char *name);

/* complete.c: `ledpanelctl --complete WORD...` serves the completion scripts of both shells. */

/* Prints the completions for the last word, one per line. The line ":files" stands for any file. */
int complete(int argc, char **argv);

/* help.c */
void print_help(void);
void print_verb_help(const struct verb *verb);
