// SPDX-License-Identifier: MIT
/* The settings for pages, and for the values in them. */
#include <math.h>

#include "common/alloc.h"
#include "common/nearest.h"
#include "config/compiler.h"
#include "content/content.h"

enum value_option {
    VALUE_SCALE,
    VALUE_DECIMALS,
    VALUE_RANGE,
    VALUE_EVERY,
};

static const char *const value_options[] = {"scale", "decimals", "range", "every"};
#define VALUE_OPTIONS ELEMENTSOF(value_options)

static int take_number(char **rest, const char *option, double *ret, struct reason *why)
{
    const char *word = strtok_r(NULL, " ", rest) ?: "";
    int unused;

    if (parse_decimal(word, ret, &unused) < 0 || !isfinite(*ret))
        return FAIL(why, -EINVAL, "'%s' needs a number here, not '%.20s'", option, word);
    return 0;
}

static int take_option(struct value_config *value, enum value_option option, char **rest,
                       struct reason *why)
{
    unsigned decimals;

    value->is_number |= option != VALUE_EVERY;
    switch (option) {
    case VALUE_SCALE:
        if (take_number(rest, "scale", &value->format.scale, why) < 0)
            return -EINVAL;
        return isnormal(value->format.scale) ? 0 : FAIL(why, -EINVAL, "the scale cannot be 0");
    case VALUE_DECIMALS:
        if (parse_unsigned(strtok_r(NULL, " ", rest) ?: "", DECIMALS_MAX, &decimals) < 0)
            return FAIL(why, -EINVAL, "'decimals' takes a number from 0 to %d", DECIMALS_MAX);
        value->format.decimals = (int)decimals;
        return 0;
    case VALUE_RANGE:
        if (take_number(rest, "range", &value->low, why) < 0 ||
            take_number(rest, "range", &value->high, why) < 0)
            return -EINVAL;
        return value->low <= value->high ? 0 : FAIL(why, -EINVAL, "a range goes from low to high");
    case VALUE_EVERY:
        break;
    }
    return parse_time_between(strtok_r(NULL, " ", rest) ?: "", "100ms", "24h", &value->every_us,
                              why);
}

/* A path may have spaces in it, so it ends where the first option begins. */
static char *cut_path(char *text)
{
    for (char *space = text; (space = strchr(space, ' ')); space++) {
        for (size_t i = 0; i < VALUE_OPTIONS; i++) {
            if (after_word(space + 1, value_options[i])) {
                *space = '\0';
                return space + 1;
            }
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

int set_value(struct compiler *c, const struct setting *setting, const char *name,
              struct reason *why)
{
    _cleanup_free_ char *path = xstrdup(after_word(setting->value, "file") ?: "");
    char *options = cut_path(path), *rest;
    uint32_t given = 0;
    int index =
        check_name("value", name, why) ?: compiler_add_value(c, "value", name, &reader_file, why);

    if (index < 0)
        return index;
    if (!*path)
        return FAIL(why, -EINVAL,
                    "write file PATH [scale N] [decimals N] [range LOW HIGH] [every TIME]");

    struct value_config *value = &c->config->values[index];
    value->format.decimals = DECIMALS_AUTO;
    value->low = -INFINITY;
    value->high = INFINITY;
    for (char *word = strtok_r(options, " ", &rest); word; word = strtok_r(NULL, " ", &rest)) {
        int option = parse_choice(word, value_options, VALUE_OPTIONS, why);

        if (option < 0 || take_option(value, (enum value_option)option, &rest, why) < 0)
            return -EINVAL;
        if (given & BIT(option))
            return FAIL(why, -EINVAL, "'%s' is there twice", value_options[option]);
        given |= BIT(option);
    }
    return check_path_words(trim(path), why) ?: set_value_path(value, trim(path), why);
}

/* Adds a value to those of the newest page. A built-in one joins the panel at its first use. */
static int use_value(void *userdata, const char *name, const char **ret, struct reason *why)
{
    struct compiler *c = userdata;
    struct panel_config *config = c->config;
    struct nearest nearest = {.word = name};
    int index = config_find_value(config, name);

    for (const struct reader *const *reader = built_in_readers; *reader && index == -ENOENT;
         reader++) {
        nearest_consider(&nearest, (*reader)->name);
        if (strcaseeq((*reader)->name, name))
            index = compiler_add_value(c, "value", (*reader)->name, *reader, why);
    }
    if (index >= 0)
        config->pages[config->n_pages - 1].values |= BIT(index);
    if (index != -ENOENT)
        return MIN(index, 0);

    for (unsigned i = 0; i < config->n_values; i++)
        nearest_consider(&nearest, startswith(config->values[i].setting, "value.") ?: "");
    return FAIL(why, -ENOENT,
                "there is no value '%s'%s" REMEDY
                "define it with value.%s, or use temp, load, cpu, memory, disk, uptime, ip or host",
                name, nearest_hint(&nearest, ""), name);
}

static int set_turn(struct compiler *c, struct page_config *page, const char *word,
                    struct reason *why)
{
    page->turn = strcaseeq(word, "changed")  ? PAGE_CHANGED
                 : strcaseeq(word, "manual") ? PAGE_MANUAL
                                             : PAGE_IN_TURN;
    if (page->turn != PAGE_IN_TURN)
        return 0;
    if (!strchr("0123456789.", *word))
        return FAIL(why, -EINVAL,
                    "a page starts with a time such as 5s, with changed or with "
                    "manual, not with '%.20s'",
                    word);
    if (section_find(c->section, "idle"))
        return FAIL(why, -EINVAL,
                    "pages that take turns replace 'idle'" REMEDY "remove one or the other");
    return parse_time_between(word, "100ms", "24h", &page->duration_us, why);
}

int set_page(struct compiler *c, const struct setting *setting, const char *name,
             struct reason *why)
{
    _cleanup_free_ char *copy = xstrdup(setting->value);
    char *rest = copy, *when = strsep(&rest, " "), unused[TEXT_MAX + 1];
    const char *format = after_word(rest ?: "", "clock"), *text = after_word(rest ?: "", "text");

    if (check_name("page", name, why) < 0)
        return -EINVAL;
    if (streq(name, "next"))
        return FAIL(why, -EINVAL, "'page next' means the next page, so give this one another name");
    if (c->config->n_pages == PAGES_MAX)
        return FAIL(why, -E2BIG, "a panel has at most %d pages", PAGES_MAX);

    struct page_config *page = APPEND(c->config->pages, c->config->n_pages);
    COPY_STRING(page->name, name);
    page->content.blink_colon = c->config->idle.blink_colon;
    if (set_turn(c, page, when, why) < 0)
        return -EINVAL;
    if (format)
        return compiler_set_content(c, &page->content, CONTENT_CLOCK, format, why);
    if (!text || !*text)
        return FAIL(why, -EINVAL,
                    "after '%.20s' comes clock [FORMAT] or text TEXT" REMEDY
                    "put text with # in quotes",
                    when);
    return compiler_set_content(c, &page->content, CONTENT_TEXT, text, why)
               ?: template_expand(text, &c->config->layout.shape, use_value, c, unused, why);
}
