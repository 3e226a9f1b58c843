// SPDX-License-Identifier: MIT
/* The setting that defines a value, and the use of values by name. */
#include <math.h>

#include "common/alloc.h"
#include "common/nearest.h"
#include "config/compiler.h"

#define FIELD_MAX 100

enum value_option {
    VALUE_SCALE,
    VALUE_DECIMALS,
    VALUE_RANGE,
    VALUE_EVERY,
    /* Files of the first releases may have the following words in a path. */
    VALUE_OFFSET,
    VALUE_FIELD,
    VALUE_RATE,
    VALUE_MAX_AGE,
    VALUE_START,
    VALUE_OPTIONS,
};

static const char *const value_options[VALUE_OPTIONS] = {
    "scale", "decimals", "range", "every", "offset", "field", "rate", "max-age", "start"};

#define NUMBER_OPTIONS \
    (BIT(VALUE_SCALE) | BIT(VALUE_DECIMALS) | BIT(VALUE_RANGE) | BIT(VALUE_OFFSET))

static uint32_t options_for(const struct reader *reader)
{
    uint32_t of_lines = NUMBER_OPTIONS | BIT(VALUE_FIELD) | BIT(VALUE_MAX_AGE);

    return reader == &reader_client ? of_lines | BIT(VALUE_START)
           : reader == &reader_file ? of_lines | BIT(VALUE_EVERY) | BIT(VALUE_RATE)
           : reader->is_number      ? NUMBER_OPTIONS | BIT(VALUE_EVERY)
                                    : 0;
}

static int find_option(const char *text)
{
    for (int option = 0; option < VALUE_OPTIONS; option++)
        if (after_word(text, value_options[option]))
            return option;
    return -ENOENT;
}

static int take_number(char **rest, const char *option, double *ret, struct reason *why)
{
    const char *word = take_word(rest);

    return text_is_number(word, ret)
               ? 0
               : FAIL(why, -EINVAL, "'%s' needs a number here, not '%.20s'", option, word);
}

/* The text may have several words, so it ends where the next option begins. */
static int take_start(struct value_config *value, char **rest, struct reason *why)
{
    _cleanup_free_ char *text = xstrdup(take_word(rest));

    while (**rest && find_option(*rest) < 0)
        append_string(&text, " ", "%s", take_word(rest));
    COPY_STRING(value->start, text);
    return *text ? 0 : FAIL(why, -EINVAL, "'start' needs a text or a number");
}

static int take_option(struct value_config *value, enum value_option option, char **rest,
                       struct reason *why)
{
    unsigned decimals;

    switch (option) {
    case VALUE_SCALE:
        if (take_number(rest, "scale", &value->format.scale, why) < 0)
            return -EINVAL;
        return isnormal(value->format.scale) ? 0 : FAIL(why, -EINVAL, "the scale cannot be 0");
    case VALUE_DECIMALS:
        if (parse_unsigned(take_word(rest), DECIMALS_MAX, &decimals) < 0)
            return FAIL(why, -EINVAL, "'decimals' takes a number from 0 to %d", DECIMALS_MAX);
        value->format.decimals = (int)decimals;
        return 0;
    case VALUE_RANGE:
        if (take_number(rest, "range", &value->low, why) < 0 ||
            take_number(rest, "range", &value->high, why) < 0)
            return -EINVAL;
        return value->low <= value->high ? 0 : FAIL(why, -EINVAL, "a range goes from low to high");
    case VALUE_EVERY:
        return parse_time_between(take_word(rest), "100ms", "24h", &value->every_us, why);
    case VALUE_OFFSET:
        return take_number(rest, "offset", &value->format.offset, why);
    case VALUE_FIELD:
        if (parse_unsigned(take_word(rest), FIELD_MAX, &value->field) < 0 || value->field == 0)
            return FAIL(why, -EINVAL, "'field' takes a number from 1 to %d", FIELD_MAX);
        return 0;
    case VALUE_MAX_AGE:
        return parse_time_between(take_word(rest), "100ms", "1000h", &value->max_age_us, why);
    case VALUE_START:
        return take_start(value, rest, why);
    case VALUE_RATE:
    case VALUE_OPTIONS:
        break;
    }
    value->is_rate = true;
    return 0;
}

/* Whether the word at `text` begins the options, and is no part of a path that has spaces. */
static bool ends_path(const char *text)
{
    const char *next = text + strcspn(text, " ");
    int option = find_option(text), following = find_option(next + strspn(next, " "));

    if (option <= VALUE_EVERY)
        return option >= 0;
    return !strchr(text, '/') && (option == VALUE_RATE || (*next && following < 0));
}

/* Cuts the path off the front of `text`, and returns the options. */
static char *cut_path(char *text)
{
    for (char *space = text; (space = strchr(space, ' ')); space++) {
        if (ends_path(space + 1)) {
            *space = '\0';
            return space + 1;
        }
    }
    return text + strlen(text);
}

/*
 * A path may have spaces, so a misspelt option such as "scael 0.001" would pass for a part of it.
 * This refuses that.
 */
static int check_path_words(const char *path, struct reason *why)
{
    const char *space = strchr(strrchr(path, '/') ?: path, ' ');
    _cleanup_free_ char *word =
        space ? must_have(strndup(space + 1, strcspn(space + 1, " "))) : NULL;
    struct reason choices;

    if (!word || !strchr(space + 1, ' ') ||
        parse_choice(word, value_options, VALUE_OPTIONS, &choices) >= 0)
        return 0;
    return FAIL(why, -EINVAL, "%.200s" REMEDY "write ? for a space in a file's name", choices.text);
}

static int take_options(struct value_config *value, char *rest, struct reason *why)
{
    bool starts_with_rate = find_option(rest) == VALUE_RATE;
    uint32_t given = 0;

    while (*rest) {
        int option = parse_choice(take_word(&rest), value_options, VALUE_OPTIONS, why);

        if (option < 0)
            return -EINVAL;
        if (!(options_for(value->reader) & BIT(option)))
            return FAIL(why, -EINVAL, "'%s' does not go with '%s'", value_options[option],
                        value->reader->name);
        if (take_option(value, (enum value_option)option, &rest, why) < 0)
            return -EINVAL;
        if (given & BIT(option))
            return FAIL(why, -EINVAL, "'%s' is there twice", value_options[option]);
        given |= BIT(option);
    }
    value->is_number = given & NUMBER_OPTIONS;
    value->path_may_end_in_rate =
        starts_with_rate && given >> VALUE_OFFSET == BIT(VALUE_RATE) >> VALUE_OFFSET;
    return *value->start ? value_check_text(value, value->start, why) : 0;
}

static const struct reader *find_built_in(const char *name, struct nearest *nearest)
{
    for (const struct reader *const *reader = built_in_readers; *reader; reader++) {
        nearest_consider(nearest, (*reader)->name);
        if (strcaseeq((*reader)->name, name))
            return *reader;
    }
    return NULL;
}

int set_value(struct compiler *c, const struct setting *setting, const char *name,
              struct reason *why)
{
    _cleanup_free_ char *copy = xstrdup(setting->value);
    char *rest = copy, *source = take_word(&rest);
    struct nearest nearest = {.word = source};
    const struct reader *reader = strcaseeq(source, "file")     ? &reader_file
                                  : strcaseeq(source, "client") ? &reader_client
                                                                : find_built_in(source, &nearest);
    /* A value with a mistake still gets its name, so that its uses cause no further errors. */
    int index = check_name("value", name, why)
                    ?: compiler_add_value(c, "value", name, reader ?: &reader_client, why);

    nearest_consider(&nearest, "file");
    nearest_consider(&nearest, "client");
    if (index < 0)
        return index;
    if (!reader || (reader == &reader_file && !*rest))
        return FAIL(why, -EINVAL,
                    "write file PATH, disk PATH, client or a built-in name such as temp, and then "
                    "any options%s",
                    reader ? "" : nearest_hint(&nearest, ""));

    struct value_config *value = &c->config->values[index];
    if (reader != &reader_file && (reader != &reader_disk || !*rest || find_option(rest) >= 0))
        return take_options(value, rest, why);
    return take_options(value, cut_path(rest), why) ?: check_path_words(trim(rest), why)
                                                    ?: set_value_path(value, trim(rest), why);
}

int compiler_use_value(struct compiler *c, const char *name, struct reason *why)
{
    struct nearest nearest = {.word = name};
    const struct reader *reader = find_built_in(name, &nearest);
    int index = config_find_value(c->config, name);

    if (index >= 0)
        return index;
    if (reader)
        return compiler_add_value(c, "value", reader->name, reader, why);
    for (unsigned i = 0; i < c->config->n_values; i++)
        nearest_consider(&nearest, value_name(&c->config->values[i]));
    return FAIL(why, -ENOENT,
                "there is no value '%.40s'%s" REMEDY "define it with value.%.40s, or use temp, "
                "load, cpu, memory, disk, uptime, ip or host",
                name, nearest_hint(&nearest, ""), name);
}
