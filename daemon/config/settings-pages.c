// SPDX-License-Identifier: MIT
/* The setting for a page. */
#include "common/alloc.h"
#include "config/compiler.h"
#include "content/content.h"

/* Records that the newest page uses a value. */
static int use_value(void *userdata, const char *name, const char **ret, struct reason *why)
{
    struct compiler *c = userdata;
    int index = compiler_use_value(c, name, why);

    if (index >= 0)
        c->config->pages[c->config->n_pages - 1].values |= BIT(index);
    return MIN(index, 0);
}

static bool is_duration(const char *word)
{
    return strchr("0123456789.", *word);
}

static int set_turn(struct compiler *c, struct page_config *page, const char *word,
                    struct reason *why)
{
    static const char *const words[] = {
        [PAGE_CHANGED] = "changed", [PAGE_MANUAL] = "manual", [PAGE_WHILE] = "while"};

    for (page->turn = PAGE_WHILE; page->turn != PAGE_IN_TURN; page->turn--)
        if (strcaseeq(word, words[page->turn]))
            return 0;
    if (!is_duration(word))
        return FAIL(why, -EINVAL,
                    "a page must start with while, changed, manual or a duration such as 5s, not "
                    "with '%.20s'",
                    word);
    if (page->region == WHOLE_DISPLAY && section_find(c->section, "idle"))
        return FAIL(why, -EINVAL,
                    "rotating pages cannot be combined with 'idle'" REMEDY
                    "remove one or the other");
    return parse_time_between(word, "100ms", "24h", &page->duration_us, why);
}

/* Parses the modifiers between a page's first word and its content. */
static int take_modifiers(struct compiler *c, struct page_config *page, struct tokens *value,
                          struct reason *why)
{
    struct tokens ahead = *value;

    if (page->turn == PAGE_CHANGED && !tokens_at_end(value) && is_duration(tokens_word(&ahead))) {
        page->turn = PAGE_FEEDBACK;
        if (parse_time_between(tokens_word(value), "100ms", "24h", &page->duration_us, why) < 0)
            return -EINVAL;
    }

    bool has_if = page->turn != PAGE_WHILE && tokens_accept(value, "if");
    page->condition = -1;
    if (has_if && page->turn == PAGE_MANUAL)
        return FAIL(why, -EINVAL,
                    "a manual page is shown whenever it is requested, so it cannot have an 'if'");
    if (has_if || page->turn == PAGE_WHILE) {
        page->condition = compiler_use_condition(c, tokens_word(value), why);
        if (page->condition < 0)
            return page->condition;
    }
    page->content.blink = tokens_accept(value, "blink");
    return 0;
}

static int set_bar(struct compiler *c, struct page_config *page, const char *text,
                   struct reason *why)
{
    char unused[TEXT_MAX + 1];

    if (*text != '{' || !streq(text + 1 + strcspn(text + 1, "{}:"), "}"))
        return FAIL(why, -EINVAL, "'bar' must be followed by one value, as in: bar {volume}");
    return compiler_set_content(c, page->region, &page->content, CONTENT_BAR, text, why)
               ?: template_expand(text, &c->config->layout.shape, use_value, c, unused, why);
}

int set_page(struct compiler *c, const char *name, struct tokens *value, struct reason *why)
{
    const char *region_name = tokens_accept(value, "in") ? tokens_word(value) : "";
    const char *when = tokens_word(value);
    char unused[TEXT_MAX + 1];

    if (check_name("page", name, why) < 0)
        return -EINVAL;
    if (streq(name, "next"))
        return FAIL(why, -EINVAL,
                    "the name 'next' is reserved for 'page next'; give this page another name");
    if (c->config->n_pages == PAGES_MAX)
        return FAIL(why, -E2BIG, "a panel has at most %d pages", PAGES_MAX);

    struct page_config *page = APPEND(c->config->pages, c->config->n_pages);
    int region = config_need_region(c->config, region_name, why);
    COPY_STRING(page->name, name);
    if (region < 0)
        return region;
    page->region = (unsigned)region;
    page->content.blink_colon = c->config->idle.blink_colon;
    if (set_turn(c, page, when, why) < 0 || take_modifiers(c, page, value, why) < 0)
        return -EINVAL;

    if (tokens_accept(value, "clock")) {
        const char *format = tokens_text(value);

        compiler_warn_of_braces(c, format);
        return compiler_set_content(c, page->region, &page->content, CONTENT_CLOCK, format, why);
    }

    if (tokens_accept(value, "bar"))
        return set_bar(c, page, tokens_rest(value), why);

    const char *text = tokens_accept(value, "text") ? tokens_text(value) : "";
    if (!*text)
        return FAIL(why, -EINVAL,
                    "'%.20s' must be followed by clock [FORMAT], text TEXT or bar {VALUE}" REMEDY
                    "put text that contains # in quotes",
                    when);
    return compiler_set_content(c, page->region, &page->content, CONTENT_TEXT, text, why)
               ?: template_expand(text, &c->config->layout.shape, use_value, c, unused, why);
}
