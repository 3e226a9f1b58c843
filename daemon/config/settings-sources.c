// SPDX-License-Identifier: MIT
/* The sources that control an indicator automatically. */
#include "common/alloc.h"
#include "common/hash.h"
#include "config/compiler.h"

static const struct source_word {
    const char *word; /* one that ends with a colon takes an argument */
    enum indicator_source source;
    const struct reader *reader;
} source_words[] = {
    {"on", SOURCE_ON, NULL},
    {"blink", SOURCE_BLINK, NULL},
    {"pm", SOURCE_PM, NULL},
    {"sd-card", SOURCE_SD_CARD, NULL},
    {"if:", SOURCE_CONDITION, NULL},
    {"link:", SOURCE_LINK, NULL},
    {"block:", SOURCE_BLOCK, NULL},
    {"traffic:", SOURCE_VALUE, &reader_traffic},
    {"file:", SOURCE_VALUE, &reader_file_equals},
};

/* A source is the rest of the value, which may end with a comma like any list. */
static const struct source_word *find_source(const struct tokens *value)
{
    for (size_t i = 0; i < ELEMENTSOF(source_words); i++) {
        const char *rest = startswith_no_case(value->text + value->next, source_words[i].word);

        if (rest && (rest[-1] == ':' || !*rest))
            return &source_words[i];
    }
    return NULL;
}

bool is_at_source(const struct tokens *value, bool is_quoted)
{
    return find_source(value);
}

static int set_file(struct value_config *value, char *argument, struct reason *why)
{
    char *path = strsep(&argument, "=");

    if (!argument || !*trim(argument) || strlen(argument) >= READING_SIZE)
        return FAIL(why, -EINVAL, "write file:PATH=VALUE, such as file:/run/door=open");
    COPY_STRING(value->expected, trim(argument));
    return set_value_path(value, trim(path), why);
}

int take_indicator_source(struct compiler *c, struct indicator_config *indicator,
                          struct tokens *value, struct reason *why)
{
    const struct source_word *found = find_source(value);
    _cleanup_free_ char *text = xstrdup(tokens_rest(value));

    if (found && found->reader != &reader_file_equals && text[strlen(text) - 1] == ',')
        text[strlen(text) - 1] = '\0';
    indicator->source_hash = hash_string(HASH_START, text);
    if (!found)
        return 0;
    indicator->source = found->source;

    char *argument = text + strlen(found->word);
    if (found->source == SOURCE_CONDITION) {
        int condition = compiler_use_condition(c, argument, why);

        indicator->condition = (unsigned)condition;
        return MIN(condition, 0);
    }
    if (found->reader != &reader_file_equals && argument[-1] == ':' &&
        (!*argument || strpbrk(argument, " ,") || strlen(argument) >= sizeof(indicator->pattern)))
        return FAIL(why, -EINVAL, "'%s' takes one short pattern, such as %s%s", found->word,
                    found->word, found->source == SOURCE_BLOCK ? "sd*" : "e[nt]*");
    COPY_STRING(indicator->pattern, argument);
    if (!found->reader)
        return 0;

    int index = compiler_add_value(c, "indicator", indicator->name, found->reader, why);
    if (index < 0)
        return index;
    indicator->value = (unsigned)index;
    COPY_STRING(c->config->values[index].pattern, argument);
    return found->reader == &reader_traffic ? 0
                                            : set_file(&c->config->values[index], argument, why);
}
