// SPDX-License-Identifier: MIT
#include "show/options.h"

#include <math.h>

#include "common/time.h"

bool shows_once(const struct command *command)
{
    return strcaseeq(command->options[OPTION_OVERFLOW] ?: "", "once");
}

const char *layer_of(const struct command *command)
{
    const char *layer = command->options[OPTION_LAYER];

    if (layer && *layer)
        return layer;
    return command->options[OPTION_FOR] || shows_once(command) ? "notice" : "default";
}

static int set_duration(struct ledpanel_options *options, const char *name, enum option option,
                        const char *text)
{
    struct reason why;
    uint64_t us;

    if (parse_duration(text, &us, &why) < 0)
        return complain(EXIT_USAGE, "--%s: %s", option_types[option].name, why.text);
    if (option == OPTION_FRAME && us < 10 * USEC_PER_MSEC)
        return complain(EXIT_USAGE, "--frame takes a time of at least 10ms");
    /* The daemon would read 0 ms as "no time given". */
    if (us < USEC_PER_MSEC)
        return complain(EXIT_USAGE, "--%s takes a time of at least 1ms", option_types[option].name);
    ledpanel_options_set_number(options, name, (int64_t)(us / USEC_PER_MSEC));
    return EXIT_SUCCESS;
}

static int set_blink_digits(struct ledpanel_options *options, const char *text)
{
    _cleanup_free_ char *copy = xstrdup(text);
    uint32_t mask = 0;

    for (char *run, *rest = copy; (run = strsep(&rest, ","));) {
        char *from = trim(strsep(&run, "-"));
        unsigned first, last;

        if (parse_unsigned(from, 32, &first) < 0 ||
            parse_unsigned(run ? trim(run) : from, 32, &last) < 0 || first < 1 || first > last)
            return complain(EXIT_USAGE,
                            "--blink-digits takes digits from 1 on the left, as in 1,2 or 3-4, not "
                            "'%s'",
                            text);
        mask |= BITS(first - 1, last - 1);
    }
    ledpanel_options_set_number(options, "blink-mask", mask);
    return EXIT_SUCCESS;
}

static int set_scale(struct ledpanel_options *options, const char *text)
{
    double scale;
    int decimals;

    if (parse_decimal(text, &scale, &decimals) < 0 || !isnormal(scale))
        return complain(EXIT_USAGE, "--scale takes a factor such as 0.001, not '%s'", text);
    ledpanel_options_set_double(options, "scale", scale);
    return EXIT_SUCCESS;
}

static int set_option(struct ledpanel_options *options, enum option option, const char *value)
{
    const char *name = option_types[option].name;
    long long number;
    int status = EXIT_SUCCESS;

    switch (option) {
    case OPTION_FOR:
        return set_duration(options, "timeout-ms", option, value);
    case OPTION_SCROLL:
        return set_duration(options, "scroll-ms", option, value);
    case OPTION_FRAME:
        return set_duration(options, "frame-ms", option, value);
    case OPTION_BLINK_DIGITS:
        return set_blink_digits(options, value);
    case OPTION_SCALE:
        return set_scale(options, value);
    case OPTION_PRIORITY:
    case OPTION_DECIMALS:
        status = option == OPTION_PRIORITY
                     ? parse_integer("--priority", value, INT32_MIN, INT32_MAX, &number)
                     : parse_integer("--decimals", value, 0, DECIMALS_MAX, &number);
        ledpanel_options_set_number(options, name, number);
        break;
    default:
        if (option_types[option].value)
            ledpanel_options_set_string(options, name, value);
        else
            ledpanel_options_set_flag(options, name, true);
    }
    return status;
}

int fill_options(const struct command *command, struct ledpanel_options *options)
{
    FOR_EACH_BIT (option, CONTENT_OPTIONS & ~BIT(OPTION_WAIT))
        if (command->options[option] && set_option(options, option, command->options[option]))
            return EXIT_USAGE;
    return EXIT_SUCCESS;
}
