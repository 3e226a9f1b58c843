// SPDX-License-Identifier: MIT
/* Helpers that several setting handlers share. */
#include "config/compiler.h"

#include <fnmatch.h>
#include <math.h>

#include "common/alloc.h"

struct reason *compiler_warning(struct compiler *c, const char *setting)
{
    struct panel_config *config = c->config;

    if (config->n_warnings == 0 ||
        !streq(config->warnings[config->n_warnings - 1].setting, setting))
        copy_string(APPEND(config->warnings, config->n_warnings)->setting,
                    sizeof(config->warnings->setting), setting);
    return &config->warnings[config->n_warnings - 1].why;
}

int compiler_tolerate(struct compiler *c, const struct reason *why, const char *consequence)
{
    if (!c->errors->is_lenient)
        return -EINVAL;

    struct reason *warning = compiler_warning(c, c->setting->name);
    reason_set(warning, "%s: %s", consequence, why->text);
    COPY_STRING(warning->remedy, why->remedy);
    c->has_tolerated_error = true;
    return 0;
}

void compiler_warn_of_braces(struct compiler *c, const char *text)
{
    if (strlen(text) <= TEXT_MAX && fnmatch("*{[[:alpha:]]*}*", text, 0) == 0)
        reason_set(compiler_warning(c, c->setting->name),
                   "the braces are shown literally" REMEDY
                   "values can be used only in a text page, such as 'page.a = 5s text {load}'");
}

int parse_time_of_day(const char *text, unsigned *ret_minute, struct reason *why)
{
    _cleanup_free_ char *copy = xstrdup(text);
    char *minutes = copy, *hours = strsep(&minutes, ":");
    unsigned hour, minute;

    if (!minutes || strlen(minutes) != 2 || parse_unsigned(hours, 23, &hour) < 0 ||
        parse_unsigned(minutes, 59, &minute) < 0)
        return FAIL(why, -EINVAL, "'%.20s' is not a time of day from 00:00 to 23:59", text);
    *ret_minute = 60 * hour + minute;
    return 0;
}

int parse_yes_no(const char *value, struct reason *why)
{
    static const char *const words[] = {"no", "yes", "off", "on", "false", "true", "0", "1"};
    int index = parse_choice(value, words, ELEMENTSOF(words), why);

    return index < 0 ? FAIL(why, index, "'%.40s' is not yes or no", value) : index % 2;
}

int parse_time_between(const char *value, const char *least, const char *most, uint64_t *ret_us,
                       struct reason *why)
{
    uint64_t least_us = 0, most_us = 0;

    if (parse_duration(least, &least_us, why) < 0 || parse_duration(most, &most_us, why) < 0 ||
        parse_duration(value, ret_us, why) < 0)
        return -EINVAL;
    if (*ret_us < least_us || *ret_us > most_us)
        return FAIL(why, -ERANGE, "%s is not between %s and %s", value, least, most);
    return 0;
}

int compiler_use_pins(struct compiler *c, const struct pin_usage *pins, struct reason *why)
{
    struct pin_usage all = c->config->port.options.used;

    for (unsigned kind = 0; kind < PIN_KINDS; kind++)
        all.pins[kind] |= pins->pins[kind];

    int mode = chip_choose_mode(c->chip, &all, why);
    if (mode < 0)
        return mode;
    c->config->port.options.used = all;
    c->config->mode = (uint8_t)mode;
    return 0;
}

int parse_brightness(const struct compiler *c, const char *value, unsigned *ret, struct reason *why)
{
    if (parse_level(value, c->chip->max_brightness, ret) < 0)
        return FAIL(why, -ERANGE,
                    "'%.40s' is not a level from 0 to %u, or a percentage such as 50%%", value,
                    c->chip->max_brightness);
    return 0;
}

int compiler_set_content(struct compiler *c, unsigned region, struct content *content,
                         enum content_kind kind, const char *text, struct reason *why)
{
    content->kind = kind;
    if (content_set_text(content, kind == CONTENT_CLOCK && !*text ? CLOCK_DEFAULT_FORMAT : text,
                         why) < 0)
        return -EINVAL;

    int r = c->display_is_broken
                ? 0
                : content_check(content, &c->config->regions[region].shape, moment_now(), why);
    return c->lacks_font && (r == -EMSGSIZE || r == -EOPNOTSUPP) ? 0 : r;
}

int compiler_add_value(struct compiler *c, const char *kind, const char *name,
                       const struct reader *reader, struct reason *why)
{
    if (c->config->n_values == VALUES_MAX)
        return FAIL(
            why, -E2BIG,
            "a panel has at most %d values, including the indicators that follow files or traffic",
            VALUES_MAX);

    struct value_config *value = APPEND(c->config->values, c->config->n_values);
    *value = (struct value_config){.reader = reader,
                                   .every_us = reader->every_us,
                                   .format.decimals = DECIMALS_AUTO,
                                   .low = -INFINITY,
                                   .high = INFINITY};
    snprintf(value->setting, sizeof(value->setting), "%s.%s", kind, name);
    return (int)c->config->n_values - 1;
}

int check_absolute_path(const char *path, struct reason *why)
{
    if (*path != '/' || strlen(path) >= PATTERN_SIZE)
        return FAIL(why, -EINVAL, "'%.40s' is not an absolute path of at most %d bytes", path,
                    PATTERN_SIZE - 1);
    return 0;
}

int set_value_path(struct value_config *value, const char *path, struct reason *why)
{
    COPY_STRING(value->pattern, path);
    return check_absolute_path(path, why);
}
