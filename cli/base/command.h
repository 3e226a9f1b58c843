// SPDX-License-Identifier: MIT
/*
 * The definitions that all verbs share: the parsed command line, the panel handle and output
 * helpers.
 */
#pragma once
#include <ledpanel.h>

#include "common/alloc.h"
#include "common/files.h"
#include "common/parse.h"

#define EXIT_USAGE 2

#define OPTIONS_MAX 256

/* The verbs that put content in a layer. */
#define IN_REGIONS "text number bar clock timer image raw spinner"
#define SHOWING IN_REGIONS " leds page"

/* How an option's value is converted to a layer option for the daemon. */
enum option_form {
    NOT_SENT,
    AS_FLAG,
    AS_TEXT,
    AS_INTEGER, /* from `min` to `max` */
    AS_FACTOR,  /* any number but 0 */
    AS_NUMBER,
    AS_TIME,   /* in milliseconds, of at least `min` */
    AS_DIGITS, /* a list such as 1,3-4 */
};

extern const struct option_type {
    const char *name;
    const char *value; /* the value's name in the help; NULL for a flag */
    const char *help;
    const char *verbs; /* the verbs that accept it, separated by spaces; NULL for all */
    enum option_form form;
    const char *sent_as; /* the daemon's name for it, if that differs */
    int min, max;
    const char *choices; /* for the completion; see usage/complete.c */
    char letter;
} option_types[];

#define FOR_EACH_OPTION(item) \
    for (const struct option_type *item = option_types; item->name; item++)

struct command {
    const char *options[OPTIONS_MAX];
    const char *verb;
    char **words; /* what follows the verb */
    unsigned n_words;
    enum ledpanel_bus bus;
    struct ledpanel *panel;
};

DEFINE_CLEANUP(struct ledpanel *, ledpanel_free)
DEFINE_CLEANUP(struct ledpanel_info *, ledpanel_info_free)
DEFINE_CLEANUP(struct ledpanel_options *, ledpanel_options_free)

/* options.c */

/* An option's value: NULL if it was not given, and "" for a flag. */
const char *option(const struct command *command, const char *name);
void set_option(struct command *command, const char *name, const char *value);

/* `name` may be followed by "=VALUE". Returns NULL if there is no such option. */
const struct option_type *option_named(const char *name);
bool option_applies_to(const struct option_type *type, const char *verb);

/* Fails if an option was given that the verb does not accept. */
int check_options(const struct command *command, const char *verb);

/* arguments.c. Moves the verb and the other non-option words to the front of argv. */
int arguments_parse(int argc, char **argv, struct command *command);
const struct option_type *find_option(const char *word); /* NULL if the word is not an option */
int parse_integer(const char *what, const char *text, long long min, long long max, long long *ret);

/* Sets the command's bus and panel, from the options or else from the environment. */
int choose_panel(struct command *command);

/* Opens another panel handle on the command's bus. */
struct ledpanel *open_panel(const struct command *command, const char *name);

/* output.c. These functions remove control characters from their output. */
_printf_(2, 3) int print_error(int status, const char *format, ...);
int report(const struct ledpanel *panel, int result); /* prints any error; returns an exit status */
_printf_(2, 3) void fprint_clean(FILE *out, const char *format, ...);
#define print_clean(...) fprint_clean(stdout, __VA_ARGS__)
#define print_line(...) (print_clean(__VA_ARGS__), putchar('\n'))

unsigned terminal_width(FILE *out);

/* On a terminal, this wraps lines between words. It does not add a final newline. */
_printf_(2, 3) void fprint_wrapped(FILE *out, const char *format, ...);
#define print_paragraph(...) (fprint_wrapped(stdout, __VA_ARGS__), putchar('\n'))

/* Describes the wire statistics, omitting those that are unknown. The caller frees the result. */
char *describe_wire(const struct ledpanel_wire *wire);

/* json.c */
void fprint_json_string(FILE *out, const char *string);
#define print_json_string(string) fprint_json_string(stdout, string)
void fprint_json_field(FILE *out, const char *name, const char *value); /* prints a comma first */
#define print_json_field(name, value) fprint_json_field(stdout, name, value)

#define ANSWER_SIZE 512

/* What a front end needs to put a question in its own words. ledpanelctl(1) lists the kinds. */
struct question {
    const char *kind, *subject;
    struct paths problems, choices;
};

void question_done(struct question *question);

/*
 * Prints a question on standard error, and returns the answer. Returns NULL after printing an
 * error.
 */
_printf_(3, 4) char *ask_about(const struct question *question, char answer[ANSWER_SIZE],
                               const char *format, ...);
#define ask(...) ask_about(&(struct question){"text"}, __VA_ARGS__)

/* Optional. If this prints an error and returns false, ask() discards the answer. */
extern bool (*answer_still_applies)(void);

static inline bool is_yes(const char *answer)
{
    return strcaseeq(answer, "y") || strcaseeq(answer, "yes");
}

static inline bool is_no(const char *answer)
{
    return strcaseeq(answer, "n") || strcaseeq(answer, "no");
}

/* Returns -EIO at the end of the input. */
int ask_yes_no_about(const struct question *question, const char *text);
#define ask_yes_no(text) ask_yes_no_about(&(struct question){"yes-no"}, text)

/* front-end.c */
int front_end_start(void);
bool has_front_end(void);
void front_end_send_question(const struct question *question, const char *text);
void front_end_send_error(const char *text);
void front_end_send_settings(const struct ledpanel_items *settings);

typedef int verb_function(struct command *command);

/*
 * Whether a library result means that the daemon or the bus is unavailable, or stopped during the
 * call.
 */
static inline bool daemon_is_unavailable(int result)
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
