// SPDX-License-Identifier: MIT
/* What the verbs that show content have in common: options, standard input and waiting. */
#pragma once

#include "base/command.h"

/* One thing to show, from the command line or from a line of standard input. */
struct request {
    const struct command *command;
    struct ledpanel *panel;
    char **words;
    unsigned n_words;
    const void *data; /* what the verb has made of its words, if it needs that */
    struct ledpanel_options *options;
    char id[NAME_SIZE]; /* the layer's id, if the command waits for it */
    struct reason why;
};

/* Returns the library's result, or -EINVAL and `why` for invalid arguments. */
typedef int send_function(struct request *request);

int show(struct command *command, send_function *send);
int show_data(struct command *command, send_function *send, const void *data);

/* Sends each line of standard input as the request's one word. */
int send_lines(struct command *command, send_function *send);

/* The caller frees the result. */
char *join_words(const struct request *request);

/* Like show(), but the single argument "-" means each line of standard input in turn. */
int show_words_or_lines(struct command *command, send_function *send);

/*
 * follow.c implements --wait and --bound. It follows the layer by its id, because a later layer can
 * have the same name.
 */

/* Subscribes to events. Call this before the layer is shown. */
int follow_start(struct command *command);

/* Creates a unique layer id. */
void follow_make_id(char id[NAME_SIZE]);

/* These return the exit status. */
int follow_await_end(const struct command *command, const char *id);
int follow_await_removal(const struct command *command, const char *id);

/* options.c converts command-line options to library options. */

/* Returns the exit status. */
int fill_options(const struct command *command, struct ledpanel_options *options);

/* The name of the layer that a command sets. The caller frees it. */
char *layer_of(const struct command *command);

/* Finds the command's region, or else the whole display. Returns the exit status. */
int find_area(const struct command *command, const struct ledpanel_info *info,
              struct ledpanel_region *ret);

/* Whether the command's layer is removed after it has been shown once. */
bool shows_once(const struct command *command);

/* Refuses --wait for content that is not shown once. Returns the exit status. */
int check_wait_can_end(const struct command *command);
