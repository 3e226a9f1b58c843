// SPDX-License-Identifier: MIT
/* The keys that say what shows when no client has a say. */
#include "config/compiler.h"

/* Returns what follows a first word and one space, or NULL if the first word is another. */
static const char *after_word(const char *value, const char *word)
{
    const char *rest = startswith_no_case(value, word);

    return !rest || !*rest ? rest : *rest == ' ' ? rest + 1 : NULL;
}

static int set_content(struct compiler *c, struct content *content, enum content_kind kind,
                       const char *text, struct reason *why)
{
    content->kind = kind;
    if (content_set_text(content, text, why) < 0)
        return -EINVAL;
    return c->display_is_broken
               ? 0
               : content_check(content, &c->config->layout.shape, moment_now(), why);
}

int set_brightness(struct compiler *c, const struct entry *entry, const char *name,
                   struct reason *why)
{
    unsigned level;

    if (parse_brightness(c, entry->value, &level, why) < 0)
        return -ERANGE;
    c->config->brightness = (uint8_t)level;
    return 0;
}

int set_blink_colon(struct compiler *c, const struct entry *entry, const char *name,
                    struct reason *why)
{
    int yes = parse_yes_no(entry->value, why);

    c->config->idle.blink_colon = yes > 0;
    return yes;
}

int set_idle(struct compiler *c, const struct entry *entry, const char *name, struct reason *why)
{
    const char *format = after_word(entry->value, "clock"),
               *text = after_word(entry->value, "text");

    if (format)
        return set_content(c, &c->config->idle, CONTENT_CLOCK,
                           *format ? format : CLOCK_DEFAULT_FORMAT, why);
    if (text && *text)
        return set_content(c, &c->config->idle, CONTENT_TEXT, text, why);
    if (!strcaseeq(entry->value, "blank"))
        return FAIL(why, -EINVAL,
                    "'%.40s' is not blank, clock [FORMAT] or text TEXT; put text with # in quotes",
                    entry->value);
    return 0;
}

int set_on_stop(struct compiler *c, const struct entry *entry, const char *name, struct reason *why)
{
    const char *text = after_word(entry->value, "text");

    if (text && *text) {
        c->config->on_stop = ON_STOP_TEXT;
        c->config->stop_text.overflow = OVERFLOW_ERROR; /* nobody is left to scroll it */
        return set_content(c, &c->config->stop_text, CONTENT_TEXT, text, why);
    }
    if (strcaseeq(entry->value, "keep"))
        c->config->on_stop = ON_STOP_KEEP;
    else if (!strcaseeq(entry->value, "blank"))
        return FAIL(why, -EINVAL,
                    "'%.40s' is not blank, keep or text TEXT; put text with # in quotes",
                    entry->value);
    return 0;
}
