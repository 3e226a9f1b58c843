// SPDX-License-Identifier: MIT
#include "show/show.h"

#include <ctype.h>
#include <math.h>

#include "common/nearest.h"
#include "common/time.h"

bool shows_once(const struct command *command)
{
    return strcaseeq(option(command, "overflow") ?: "", "once");
}

int check_wait_can_end(const struct command *command)
{
    if (option(command, "wait") && !shows_once(command))
        return print_error(EXIT_USAGE, "--wait needs content that ends; add --overflow once");
    return EXIT_SUCCESS;
}

char *layer_of(const struct command *command)
{
    const char *layer = option(command, "layer") ?: "", *region = option(command, "region") ?: "";
    bool is_notice = option(command, "for") || shows_once(command);

    if (*layer)
        return xstrdup(layer);
    if (!*region)
        return xstrdup(is_notice ? "notice" : "default");

    /* The configuration has the names of regions in lower case. */
    char *name = xasprintf("%s%s", region, is_notice ? ".notice" : "");
    for (char *letter = name; *letter; letter++)
        *letter = (char)tolower((unsigned char)*letter);
    return name;
}

int find_area(const struct command *command, const struct ledpanel_info *info,
              struct ledpanel_region *ret)
{
    struct nearest nearest = {.word = option(command, "region") ?: ""};
    _cleanup_free_ char *known = NULL;

    *ret = (struct ledpanel_region){.name = "", .digits = info->digits, .rows = info->rows};
    for (size_t i = 0; i < info->n_regions; i++) {
        if (strcaseeq(info->regions[i].name, nearest.word))
            *ret = info->regions[i];
        nearest_consider(&nearest, info->regions[i].name);
        append_string(&known, ", ", "%s", info->regions[i].name);
    }
    if (!*nearest.word || *ret->name)
        return EXIT_SUCCESS;
    return print_error(EXIT_FAILURE, "panel '%s' has no region '%.40s'%s; it has %s", info->name,
                       nearest.word, nearest_hint(&nearest, ""),
                       known ?: "none in its configuration");
}

static int set_duration(struct ledpanel_options *options, const struct option_type *type,
                        const char *name, const char *text)
{
    struct reason why;
    uint64_t us;

    if (parse_duration(text, &us, &why) < 0)
        return print_error(EXIT_USAGE, "--%s: %s", type->name, why.text);
    if (us < (uint64_t)type->min * USEC_PER_MSEC)
        return print_error(EXIT_USAGE, "--%s takes a time of at least %dms", type->name, type->min);
    return ledpanel_options_set_number(options, name, (int64_t)(us / USEC_PER_MSEC));
}

/* Returns 0, or an error that has been reported. */
static int convert(struct ledpanel_options *options, const struct option_type *type,
                   const char *text)
{
    _cleanup_free_ char *flag = xasprintf("--%s", type->name);
    const char *name = type->sent_as ?: type->name;
    long long number = 0;
    double factor;

    switch (type->form) {
    case AS_FLAG:
        return ledpanel_options_set_flag(options, name, true);
    case AS_TEXT:
        return ledpanel_options_set_string(options, name, text);
    case AS_INTEGER:
        return parse_integer(flag, text, type->min, type->max, &number)
                   ?: ledpanel_options_set_number(options, name, number);
    case AS_DIGITS:
        if (!parse_digit_list(text, &(struct digit_set){0}))
            return print_error(EXIT_USAGE, DIGIT_LIST_FORMAT, flag, text);
        return ledpanel_options_set_string(options, name, text);
    case AS_FACTOR:
        if (!text_is_number(text, &factor) || !isnormal(factor))
            return print_error(EXIT_USAGE, "%s takes a factor such as 0.001, not '%s'", flag, text);
        return ledpanel_options_set_double(options, name, factor);
    case AS_NUMBER:
        if (!text_is_number(text, &factor))
            return print_error(EXIT_USAGE, "%s takes a number such as -273.15, not '%s'", flag,
                               text);
        return ledpanel_options_set_double(options, name, factor);
    case AS_TIME:
        return set_duration(options, type, name, text);
    case NOT_SENT:
        break;
    }
    return 0;
}

int fill_options(const struct command *command, struct ledpanel_options *options)
{
    FOR_EACH_OPTION (type)
        if (option(command, type->name) && convert(options, type, option(command, type->name)))
            return EXIT_USAGE;
    return EXIT_SUCCESS;
}
