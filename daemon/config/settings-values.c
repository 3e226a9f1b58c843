// SPDX-License-Identifier: MIT
/* The setting that defines a value, and the use of values by name. */
#include <math.h>

#include "common/alloc.h"
#include "common/nearest.h"
#include "common/utf8.h"
#include "config/compiler.h"

#define FIELD_MAX 100

enum value_option {
    VALUE_SCALE,
    VALUE_DECIMALS,
    VALUE_RANGE,
    VALUE_EVERY,
    /* The following options are newer, so older files may have these words in a path. */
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
#define NEWER_OPTIONS BITS(VALUE_OFFSET, VALUE_OPTIONS - 1)

static uint32_t options_for(const struct value_config *value)
{
    const struct reader *reader = value->reader;
    uint32_t of_lines = NUMBER_OPTIONS | BIT(VALUE_FIELD) | BIT(VALUE_MAX_AGE);

    if (value->n_choices > 0)
        return BIT(VALUE_START) | BIT(VALUE_MAX_AGE);
    if (reader == &reader_client)
        return of_lines | BIT(VALUE_START);
    if (reader == &reader_file)
        return of_lines | BIT(VALUE_EVERY) | BIT(VALUE_RATE);
    return reader->is_number ? NUMBER_OPTIONS | BIT(VALUE_EVERY) : 0;
}

static int find_option(const struct tokens *tokens)
{
    for (int option = 0; option < VALUE_OPTIONS; option++)
        if (tokens_at(tokens, value_options[option]))
            return option;
    return -ENOENT;
}

/*
 * Early releases ignored quotes here. To keep the meaning of their files, an option name is an
 * option even in quotes if a number follows it, as in file "/run/t scale 0.001".
 */
static bool ends_text(const struct tokens *tokens, bool is_quoted)
{
    struct tokens ahead = *tokens;
    int option = find_option(tokens);

    if (option < 0 || !is_quoted)
        return option >= 0;
    tokens_word(&ahead);
    return option != VALUE_RATE && strspn(tokens_word(&ahead), "0123456789.,+-") > 0;
}

/* A path may have spaces without quotes, and may then contain the name of a newer option. */
static bool ends_path(const struct tokens *tokens, bool is_quoted)
{
    struct tokens ahead = *tokens;
    int option = find_option(tokens);

    if (option != VALUE_RATE && !ends_text(tokens, is_quoted))
        return false;
    if (option <= VALUE_EVERY)
        return true;
    tokens_word(&ahead);
    return !strchr(tokens->text + tokens->next, '/') &&
           (option == VALUE_RATE || (!tokens_at_end(&ahead) && find_option(&ahead) < 0));
}

static int take_number(struct tokens *tokens, const char *option, double *ret, struct reason *why)
{
    const char *word = tokens_word(tokens);

    return text_is_number(word, ret)
               ? 0
               : FAIL(why, -EINVAL, "'%s' needs a number here, not '%.20s'", option, word);
}

static int take_option(struct value_config *value, enum value_option option, struct tokens *tokens,
                       struct reason *why)
{
    unsigned decimals;

    switch (option) {
    case VALUE_SCALE:
        if (take_number(tokens, "scale", &value->format.scale, why) < 0)
            return -EINVAL;
        return isnormal(value->format.scale) ? 0 : FAIL(why, -EINVAL, "the scale cannot be 0");
    case VALUE_DECIMALS:
        if (parse_unsigned(tokens_word(tokens), DECIMALS_MAX, &decimals) < 0)
            return FAIL(why, -EINVAL, "'decimals' takes a number from 0 to %d", DECIMALS_MAX);
        value->format.decimals = (int)decimals;
        return 0;
    case VALUE_RANGE:
        if (take_number(tokens, "range", &value->low, why) < 0 ||
            take_number(tokens, "range", &value->high, why) < 0)
            return -EINVAL;
        return value->low <= value->high ? 0
                                         : FAIL(why, -EINVAL, "a range must go from low to high");
    case VALUE_EVERY:
        return parse_time_between(tokens_word(tokens), "100ms", "24h", &value->every_us, why);
    case VALUE_OFFSET:
        return take_number(tokens, "offset", &value->format.offset, why);
    case VALUE_FIELD:
        if (parse_unsigned(tokens_word(tokens), FIELD_MAX, &value->field) < 0 || value->field == 0)
            return FAIL(why, -EINVAL, "'field' takes a number from 1 to %d", FIELD_MAX);
        return 0;
    case VALUE_MAX_AGE:
        return parse_time_between(tokens_word(tokens), "100ms", "1000h", &value->max_age_us, why);
    case VALUE_START:
        COPY_STRING(value->start, tokens_phrase(tokens, 1, ends_text));
        return *value->start ? 0 : FAIL(why, -EINVAL, "'start' needs a text or a number");
    case VALUE_RATE:
    case VALUE_OPTIONS:
        break;
    }
    value->is_rate = true;
    return 0;
}

/* Returns the options that were given, as a mask. */
static int take_options(struct value_config *value, struct tokens *tokens, struct reason *why)
{
    uint32_t given = 0;

    while (!tokens_at_end(tokens)) {
        int option = parse_choice(tokens_word(tokens), value_options, VALUE_OPTIONS, why);

        if (option < 0)
            return -EINVAL;
        if (!(options_for(value) & BIT(option)))
            return FAIL(why, -EINVAL, "'%s' cannot be used with '%s'", value_options[option],
                        value->n_choices > 0 ? "choices" : value->reader->name);
        if (take_option(value, (enum value_option)option, tokens, why) < 0)
            return -EINVAL;
        if (given & BIT(option))
            return FAIL(why, -EINVAL, "'%s' is given twice", value_options[option]);
        given |= BIT(option);
    }
    value->is_number = given & NUMBER_OPTIONS;
    if (*value->start && value_check_text(value, value->start, why) < 0)
        return -EINVAL;
    return (int)given;
}

static bool ends_choices(const struct tokens *tokens, bool is_quoted)
{
    return !is_quoted && find_option(tokens) >= 0;
}

/* The tokenizer keeps quotes that come right after a comma, as in "CD","AUX". */
static char *unquote(char *choice)
{
    for (size_t i = 0; quotation_marks[i][0]; i++) {
        const char *inside = startswith(choice, quotation_marks[i][0]);
        char *end = inside ? strstr(inside, quotation_marks[i][1]) : NULL;

        if (end && streq(end, quotation_marks[i][1])) {
            *end = '\0';
            return choice + (inside - choice);
        }
    }
    return choice;
}

/* Only commas separate choices, because a choice such as "Line In" may contain spaces. */
static int take_choices(struct value_config *value, struct tokens *tokens, struct reason *why)
{
    _cleanup_free_ char *list = xstrdup(tokens_phrase(tokens, 1, ends_choices));
    struct reason unused;

    if (strlen(list) > PHRASE_BYTES_MAX)
        return FAIL(why, -E2BIG, "the choices have at most %d bytes together", PHRASE_BYTES_MAX);
    for (char *choice, *rest = list; (choice = strsep(&rest, ","));) {
        choice = utf8_make_printable(unquote(trim(choice)));
        if (!*choice)
            continue;
        if (value_find_choice(value, choice, &unused) >= 0)
            return FAIL(why, -EINVAL, "the choice '%.40s' is listed twice", choice);
        if (value->n_choices == CHOICES_MAX)
            return FAIL(why, -E2BIG, "a value has at most %d choices", CHOICES_MAX);
        if (strlen(choice) > VALUE_MAX)
            return FAIL(why, -E2BIG, "a choice has at most %d bytes", VALUE_MAX);
        *APPEND(value->choices, value->n_choices) = xstrdup(choice);
    }
    if (value->n_choices < 2)
        return FAIL(
            why, -EINVAL,
            "'choices' needs at least two words" REMEDY
            "separate them with commas, and put the list in quotes: choices \"CD, Line In\"");
    COPY_STRING(value->start, value->choices[0]);
    return 0;
}

/*
 * Without this check, a misspelt option such as "scael 0.001" would be treated as part of the path.
 */
static int check_path_words(const char *path, struct reason *why)
{
    const char *space = strchr(strrchr(path, '/') ?: path, ' ');
    _cleanup_free_ char *word =
        space ? check_alloc(strndup(space + 1, strcspn(space + 1, " "))) : NULL;
    struct reason choices;

    if (!word || !*word || !strchr(space + 1, ' ') ||
        parse_choice(word, value_options, VALUE_OPTIONS, &choices) >= 0)
        return 0;
    return FAIL(why, -EINVAL, "%.200s" REMEDY "put a path with spaces in quotes", choices.text);
}

static int take_path_and_options(struct value_config *value, struct tokens *tokens,
                                 struct reason *why)
{
    size_t start = tokens->next;

    tokens_phrase(tokens, 1, ends_path);

    _cleanup_free_ char *path = tokens_since(tokens, start);
    _cleanup_free_ char *unquoted = tokens_unquoted_since(tokens, start);
    bool is_at_rate = find_option(tokens) == VALUE_RATE;
    if (set_value_path(value, trim(path), why) < 0)
        return -EINVAL;
    if (check_path_words(value->pattern, why) < 0 && check_path_words(trim(unquoted), why) < 0)
        return -EINVAL;

    int given = take_options(value, tokens, why);
    /*
     * In the first release, "file /run/heart rate" named one file. In the next, the last word was
     * an option, even in quotes. So the file is used if it exists, and otherwise the option.
     */
    if (given > 0 && is_at_rate &&
        (tokens->has_inner_quotes || ((uint32_t)given & NEWER_OPTIONS) == BIT(VALUE_RATE)))
        value->plain_pattern = xasprintf("%s rate", value->pattern);
    return given;
}

static int take_clock_format(struct value_config *value, struct tokens *tokens, struct reason *why)
{
    const char *format = tokens_text(tokens);

    COPY_STRING(value->pattern, format);
    return *format ? clock_check_format(format, why) : 0;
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

static const struct reader *find_source(const char *name, struct nearest *nearest)
{
    const struct reader *built_in = find_built_in(name, nearest);

    nearest_consider(nearest, reader_file.name);
    nearest_consider(nearest, reader_client.name);
    nearest_consider(nearest, "clock");
    if (strcaseeq(name, "clock"))
        return &reader_time;
    if (strcaseeq(name, reader_file.name))
        return &reader_file;
    return strcaseeq(name, reader_client.name) ? &reader_client : built_in;
}

int set_value(struct compiler *c, const char *name, struct tokens *value, struct reason *why)
{
    struct nearest nearest = {.word = tokens_word(value)};
    const struct reader *reader = find_source(nearest.word, &nearest);

    if (check_name("value", name, why) < 0)
        return -EINVAL;

    /* A value with an error still gets its name, so that its uses cause no further errors. */
    int index = compiler_add_value(c, "value", name, reader ?: &reader_client, why);
    if (index < 0)
        return index;
    if (!reader || (reader == &reader_file && tokens_at_end(value)))
        return FAIL(why, -EINVAL,
                    "write file PATH, disk PATH, clock FORMAT, client or a built-in name such as "
                    "temp, and then any options%s",
                    reader ? "" : nearest_hint(&nearest, ""));

    if (reader == &reader_time)
        return take_clock_format(&c->config->values[index], value, why);
    if (reader == &reader_client && tokens_accept(value, "choices") &&
        take_choices(&c->config->values[index], value, why) < 0)
        return -EINVAL;

    bool has_path = reader == &reader_file ||
                    (reader == &reader_disk && !tokens_at_end(value) && find_option(value) < 0);
    if (has_path)
        return take_path_and_options(&c->config->values[index], value, why);
    return take_options(&c->config->values[index], value, why);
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
                "load, cpu, memory, disk, uptime, ip, host or time",
                name, nearest_hint(&nearest, ""), name);
}
