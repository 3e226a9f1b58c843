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

/* Sends each line of standard input as the request's one word. */
int send_lines(struct command *command, send_function *send);

/* The caller frees the result. */
char *join_words(const struct request *request);

/* As show(), but the single word "-" stands for each line of standard input in turn. */
int show_words_or_lines(struct command *command, send_function *send);

/* follow.c: --wait and --bound: the command stays with its own layer, and not with a later
 * namesake. */

/* Call this before the layer is shown. It starts to listen. */
int follow_start(struct command *command);

/* Makes an id that no other layer has had. */
void follow_make_id(char id[NAME_SIZE]);

/* These return the exit status. */
int follow_await_end(const struct command *command, const char *id);
int follow_await_removal(const struct command *command, const char *id);

/* options.c: from the options of the command line to those of the library. */

/* Returns the exit status. */
int fill_options(const struct command *command, struct ledpanel_options *options);

/* The name of the layer that a command sets. */
const char *layer_of(const struct command *command);

/* Whether the command's layer goes when it has been shown once. */
bool shows_once(const struct command *command);
