// SPDX-License-Identifier: MIT
/* What all verbs that put content on a panel have in common: options, streams and waiting. */
#pragma once

#include "base/command.h"

/* One thing to show, from the command line or from a line of standard input. */
struct request {
    const struct command *command;
    struct ledpanel *panel;
    char **words;
    unsigned n_words;
    struct ledpanel_options *options;
    char id[NAME_SIZE]; /* of the layer, if the command is going to follow it */
    struct reason why;
};

/* Returns the library's result, or -EINVAL and `why` for words that make no sense. */
typedef int send_function(struct request *request);

int show(struct command *command, send_function *send);

/* The same, but the single word "-" stands for each line of standard input in turn. */
int show_words_or_lines(struct command *command, send_function *send);
