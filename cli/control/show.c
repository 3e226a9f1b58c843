// SPDX-License-Identifier: MIT
/* The verbs that put content on a panel. */
#include <ctype.h>

#include "common/time.h"
#include "control/follow.h"
#include "verbs.h"

#define DECIMALS_MAX 20
#define LINE_SIZE 4096

static int set_duration(struct ledpanel_options *options, const char *name, enum option option,
                        const char *text)
{
    struct reason why;
    uint64_t us;

    if (parse_duration(text, &us, &why) < 0)
        return complain(EXIT_USAGE, "--%s: %s", option_name(option), why.text);
    if (us < USEC_PER_MSEC)
        return complain(EXIT_USAGE, "--%s takes a time of at least 1ms", option_name(option));
    ledpanel_options_set_number(options, name, (int64_t)(us / USEC_PER_MSEC));
    return EXIT_SUCCESS;
}

static int set_option(struct ledpanel_options *options, enum option option, const char *value)
{
    const char *name = option_name(option);
    long long number;
    int status = EXIT_SUCCESS;

    switch (option) {
    case OPTION_FOR:
        return set_duration(options, "timeout-ms", option, value);
    case OPTION_SCROLL:
        return set_duration(options, "scroll-ms", option, value);
    case OPTION_PRIORITY:
    case OPTION_DECIMALS:
        status = option == OPTION_PRIORITY
                     ? parse_integer("--priority", value, INT32_MIN, INT32_MAX, &number)
                     : parse_integer("--decimals", value, 0, DECIMALS_MAX, &number);
        ledpanel_options_set_number(options, name, number);
        break;
    case OPTION_LAYER:
    case OPTION_ALIGN:
    case OPTION_OVERFLOW:
        ledpanel_options_set_string(options, name, value);
        break;
    default:
        ledpanel_options_set_flag(options, name, true);
    }
    return status;
}

typedef int show_function(struct command *command, struct ledpanel_options *options);

static int show(struct command *command, show_function *send)
{
    _cleanup_(ledpanel_options_freep) struct ledpanel_options *options =
        must_have(ledpanel_options_new());
    bool is_stream = command->n_words == 1 && streq(command->words[0], "-");
    bool follows = !is_stream && (command->options[OPTION_WAIT] || command->options[OPTION_BOUND]);
    struct follower follower;

    for (enum option option = OPTION_LAYER; option <= OPTION_UP; option++)
        if (command->options[option] && set_option(options, option, command->options[option]))
            return EXIT_USAGE;

    if (follows && follower_start(&follower, command, options))
        return EXIT_FAILURE;

    int status = send(command, options);
    /* An offline panel keeps a bound layer only for as long as this process stays. */
    if (!follows ||
        (status != EXIT_SUCCESS && (!command->options[OPTION_BOUND] ||
                                    ledpanel_get_layer_state(command->panel, follower.id) <= 0)))
        return status;
    return command->options[OPTION_WAIT] ? follower_await_end(&follower)
                                         : follower_await_removal(&follower);
}

/* Keeps enough of a long line for the daemon to refuse it. Returns false at the end of the input.
 */
static bool read_line(char line[LINE_SIZE])
{
    size_t length = 0;
    int byte;

    while ((byte = getchar()) != EOF && byte != '\n')
        if (byte != '\0' && length < LINE_SIZE - 1)
            line[length++] = (char)byte;
    line[length - (length > 0 && line[length - 1] == '\r')] = '\0';
    return byte != EOF || length > 0;
}

/* A pipeline runs for months, so a bad line, a loose cable or a restart does not end it. */
static int send_lines(struct command *command, struct ledpanel_options *options)
{
    int status = EXIT_SUCCESS, last = 0;
    bool reached_panel = false;
    char line[LINE_SIZE];

    while (read_line(line)) {
        int r = ledpanel_show_text(command->panel, line, options);

        if (r < 0 && r != last)
            status = complain(EXIT_FAILURE, "%s", ledpanel_error(command->panel));
        if (!reached_panel && (r == -ECONNREFUSED || r == -EACCES || r == -ENODEV))
            break;
        reached_panel = true;
        last = r;
    }
    return ferror(stdin) ? complain(EXIT_FAILURE, "cannot read the input: %m") : status;
}

static int send_text(struct command *command, struct ledpanel_options *options)
{
    _cleanup_free_ char *text = NULL;
    size_t size;

    if (command->n_words == 1 && streq(command->words[0], "-"))
        return send_lines(command, options);

    FILE *stream = must_have(open_memstream(&text, &size));
    for (unsigned i = 0; i < command->n_words; i++)
        fprintf(stream, "%s%s", i ? " " : "", command->words[i]);
    fclose(stream);
    return report(command->panel, ledpanel_show_text(command->panel, text, options));
}

static int send_number(struct command *command, struct ledpanel_options *options)
{
    _cleanup_free_ char *copy = xstrdup(command->words[0]);
    char *text = trim(copy), *point = strpbrk(text, ".,"), *end;

    if (startswith(text, "−")) {
        text += strlen("−") - 1;
        *text = '-';
    }
    if (point)
        *point = '.';

    double value = strtod(text, &end);
    if (end == text || *end || strpbrk(text, "xX"))
        return complain(EXIT_USAGE, "'%s' is not a number such as 12, -7 or 37.10",
                        command->words[0]);
    if (!command->options[OPTION_DECIMALS] && !strpbrk(text, "eE"))
        ledpanel_options_set_number(options, "decimals",
                                    point ? (int64_t)MIN(strlen(point + 1), DECIMALS_MAX) : 0);
    return report(command->panel, ledpanel_show_number(command->panel, value, options));
}

static int send_clock(struct command *command, struct ledpanel_options *options)
{
    const char *format = command->n_words > 0 ? command->words[0] : NULL;

    return report(command->panel, ledpanel_show_clock(command->panel, format, options));
}

static int send_timer(struct command *command, struct ledpanel_options *options)
{
    bool wait = command->options[OPTION_WAIT],
         up = command->options[OPTION_UP] || !command->n_words;
    struct reason why;
    uint64_t us = 0;

    if (command->n_words > 0 && parse_duration(command->words[0], &us, &why) < 0)
        return complain(EXIT_USAGE, "%s", why.text);
    if (up && wait)
        return complain(EXIT_USAGE, "a timer that counts up has no end to wait for");
    ledpanel_options_set_flag(options, "up", up);
    return report(command->panel, ledpanel_show_timer(command->panel, us / USEC_PER_MSEC, options));
}

static int send_raw(struct command *command, struct ledpanel_options *options)
{
    _cleanup_free_ uint32_t *masks = NEW(uint32_t, command->n_words);

    for (unsigned i = 0; i < command->n_words; i++) {
        const char *word = command->words[i];
        char *end;
        unsigned long long mask = strtoull(word, &end, 16);

        if (!isxdigit((unsigned char)*word) || *end || mask > UINT32_MAX)
            return complain(EXIT_USAGE, "'%s' is not a hexadecimal mask such as 3f", word);
        masks[i] = (uint32_t)mask;
    }
    return report(command->panel,
                  ledpanel_show_segments(command->panel, masks, command->n_words, options));
}

static int send_leds(struct command *command, struct ledpanel_options *options)
{
    return report(command->panel, ledpanel_show_leds(command->panel, (const char **)command->words,
                                                     command->n_words, options));
}

#define SHOW_VERB(name)                      \
    int verb_##name(struct command *command) \
    {                                        \
        return show(command, send_##name);   \
    }

SHOW_VERB(text)
SHOW_VERB(number)
SHOW_VERB(clock)
SHOW_VERB(timer)
SHOW_VERB(raw)
SHOW_VERB(leds)

int verb_clear(struct command *command)
{
    const char *layer = command->options[OPTION_LAYER];

    if (layer && command->n_words > 0)
        return complain(EXIT_USAGE, "name the layer once");
    return report(command->panel,
                  ledpanel_clear(command->panel, command->n_words > 0 ? command->words[0] : layer));
}
