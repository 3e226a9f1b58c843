// SPDX-License-Identifier: MIT
/* All that the dispatcher, the help and the completion know about each verb. */
#pragma once

#include "base/command.h"

struct verb {
    const char *name, *synopsis, *help;
    unsigned min_words, max_words;
    verb_function *run;
    const char *examples; /* one a line, without the program's name */
};

extern const struct verb verbs[]; /* the last one has no name */

#define FOR_EACH_VERB(item) for (const struct verb *item = verbs; item->name; item++)

const struct verb *find_verb(const char *name);

/* complete.c: `ledpanelctl --complete WORD...` serves the completion scripts of both shells. */

/* Prints what the last word may be, one a line. The line ":files" stands for any file. */
int complete(int argc, char **argv);

/* help.c */
void print_help(void);
void print_verb_help(const struct verb *verb);
