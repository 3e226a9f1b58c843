// SPDX-License-Identifier: MIT
/* What every verb works with: its command line, a handle for the panel, and ways to print. */
#pragma once
#include <ledpanel.h>

#include "common/alloc.h"
#include "common/parse.h"

#define EXIT_USAGE 2

enum option {
    /* For any verb. */
    OPTION_PANEL,
    OPTION_USER,
    OPTION_SYSTEM,
    OPTION_JSON,
    OPTION_HELP,
    OPTION_VERSION,

    /* For whatever is shown. */
    OPTION_LAYER,
    OPTION_PRIORITY,
    OPTION_FOR,
    OPTION_BOUND,
    OPTION_BLINK,
    OPTION_BLINK_DIGITS,
    OPTION_ALIGN,
    OPTION_OVERFLOW,
    OPTION_SCROLL,
    OPTION_WAIT,

    /* For some kinds of content. */
    OPTION_BLINK_COLON,
    OPTION_DECIMALS,
    OPTION_ZERO_PAD,
    OPTION_SCALE,
    OPTION_UNIT,
    OPTION_FRAME,
    OPTION_UP,

    OPTION_COUNT,
    OPTION_ONCE,
    OPTION_RUN_ACTIONS,
    OPTION_ROOT,
    OPTION_CONFIG,
    OPTION_REPORT,
    OPTIONS,
};

#define GENERAL_OPTIONS BITS(OPTION_PANEL, OPTION_VERSION)
#define LAYER_OPTIONS BITS(OPTION_LAYER, OPTION_WAIT)
#define CONTENT_OPTIONS BITS(OPTION_LAYER, OPTION_UP)

extern const struct option_type {
    const char *name;
    char letter;
    const char *value; /* how the help calls it; NULL for a flag */
    const char *help;
} option_types[OPTIONS];

struct command {
    const char *options[OPTIONS]; /* NULL if not given, and "" for a flag */
    char **words;                 /* what follows the verb */
    unsigned n_words;
    enum ledpanel_bus bus;
    struct ledpanel *panel;
};

DEFINE_CLEANUP(struct ledpanel *, ledpanel_free)
DEFINE_CLEANUP(struct ledpanel_info *, ledpanel_info_free)
DEFINE_CLEANUP(struct ledpanel_options *, ledpanel_options_free)

/* arguments.c. Moves the words that are not options, the verb first, to the front of argv. */
int arguments_parse(int argc, char **argv, struct command *command);
int find_option(const char *word); /* -ENOENT if the word is none */

/* Refuses the options that were given and are neither general nor in the mask `allowed`. */
int check_options(const struct command *command, uint32_t allowed, const char *verb);
int parse_integer(const char *what, const char *text, long long min, long long max, long long *ret);

/* Sets the command's bus and panel, from the options or else from the environment. */
int choose_panel(struct command *command);

/* Makes another handle on the command's bus. */
struct ledpanel *open_panel(const struct command *command, const char *name);

/* output.c. Whatever these print has lost its control characters. */
_printf_(2, 3) int complain(int status, const char *format, ...);
int report(const struct ledpanel *panel, int result); /* a library result as an exit status */
_printf_(1, 2) void print_clean(const char *format, ...);
void print_json_string(const char *string);
void print_json_field(const char *name, const char *value); /* after a comma */

/* The wire's health in words, without what it cannot tell. The caller frees it. */
char *describe_wire(const struct ledpanel_wire *wire);

#define ANSWER_SIZE 512

/* Asks on standard error, and returns the line that is typed; or NULL after a complaint. */
_printf_(2, 3) char *ask(char answer[ANSWER_SIZE], const char *format, ...);

/* Returns -EIO at the end of the input. */
int ask_yes_no(const char *question);

typedef int verb_function(struct command *command);

/* Whether a library result means that the daemon or the bus is gone, or went during the call. */
static inline bool daemon_is_away(int result)
{
    return result == -ECONNREFUSED || result == -ETIMEDOUT || result == -ECONNRESET;
}

static inline const struct ledpanel_item *find_item(const struct ledpanel_items *list,
                                                    const char *name)
{
    for (size_t i = 0; i < list->count; i++)
        if (streq(list->items[i].name, name))
            return &list->items[i];
    return NULL;
}
