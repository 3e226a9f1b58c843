// SPDX-License-Identifier: MIT
/* Computes the content of a page from its template and the panel's values. */
#include <math.h>

#include "panel/private.h"

#define NOTICE_US (5 * USEC_PER_SEC)

struct filling {
    const struct panel *panel;
    int most_decimals;
    int n_decimals; /* the most decimals among the numbers so far */
    char text[NUMBER_TEXT_SIZE];
};

/* A display cannot show ".5", "0,5" or "0.5e3" as they are spelled. */
static bool has_plain_spelling(const char *number)
{
    return matches_no_case("?([+-])+([0-9]).*([0-9])", number);
}

static int look_up(void *userdata, const char *name, const char **ret, struct reason *why)
{
    struct filling *filling = userdata;
    unsigned index = (unsigned)config_find_value(filling->panel->config, name);
    const struct formatted_value *value = &filling->panel->values[index].shown;
    int n_decimals = 0;
    double unused;

    *ret = panel_value_text(filling->panel, index);
    if (!*ret || !value->is_number || !strpbrk(*ret, ".,"))
        return 0;
    parse_decimal(*ret, &unused, &n_decimals);
    n_decimals = MAX(n_decimals, 0);

    struct number rounded = {value->number, .decimals = MIN(n_decimals, filling->most_decimals)};
    filling->n_decimals = MAX(filling->n_decimals, n_decimals);
    if ((n_decimals > filling->most_decimals || !has_plain_spelling(*ret)) &&
        number_write(&rounded, filling->text) == 0)
        *ret = filling->text;
    return 0;
}

static bool has_points(const struct shape *shape)
{
    bool has_any = shape->kind == CELL_COLUMN;

    for (unsigned i = 0; i < shape->n_cells; i++)
        has_any |= shape->wired[i] & BIT(point_bit(shape->kind));
    return has_any;
}

/*
 * Numbers are rounded as far as needed for the page to fit. A page that scrolls anyway keeps its
 * decimals, if the display has decimal points.
 */
static void expand(const struct panel *panel, const struct shape *shape, const char *template,
                   char text[TEXT_MAX + 1])
{
    struct filling filling = {panel, DECIMALS_MAX};
    struct text_style style = number_style(ALIGN_AUTO);
    uint32_t cells[CELLS_MAX];
    char shorter[TEXT_MAX + 1];
    struct reason unused;

    template_expand(template, shape, look_up, &filling, text, &unused);
    filling.most_decimals = MIN(filling.n_decimals, DECIMALS_MAX);
    for (; filling.n_decimals > 0 && filling.most_decimals >= 0; filling.most_decimals--) {
        template_expand(template, shape, look_up, &filling, shorter, &unused);

        _cleanup_free_ char *plain = plain_text(shape, shorter);
        if (text_draw_whole(shape, plain, &style, cells) ||
            (filling.most_decimals == 0 && !has_points(shape))) {
            copy_string(text, TEXT_MAX + 1, shorter);
            return;
        }
    }
}

/* A value that is missing or is not a number is shown as dashes, as it is in a text. */
static void fill_bar(const struct panel *panel, const struct page_config *page,
                     struct content *content)
{
    const struct value_config *config = &panel->config->values[lowest_bit(page->values)];
    const struct value *value = &panel->values[lowest_bit(page->values)];
    double percent = value->shown.number, span = config->high - config->low;

    if (!value->has_text ||
        (!value->shown.is_number && !text_is_number(value->shown.text, &percent))) {
        content->kind = CONTENT_TEXT;
        COPY_STRING(content->text, "--");
        return;
    }
    if (isfinite(span))
        percent = span > 0 ? (percent - config->low) / span * 100 : 100;
    content_set_bar(content, MIN(MAX(percent, 0), 100));
}

void page_fill(const struct panel *panel, const struct page_config *page, const struct shape *shape,
               struct content *content)
{
    content->kind = page->content.kind;
    COPY_STRING(content->text, page->content.text);
    if (content->kind == CONTENT_TEXT)
        expand(panel, shape, page->content.text, content->text);
    else if (content->kind == CONTENT_BAR)
        fill_bar(panel, page, content);
}

void page_fill_layer(const struct panel *panel, struct layer *layer, struct moment now)
{
    const struct page_config *page =
        &panel->config->pages[config_find_page(panel->config, layer->page)];
    struct shape shape = layer_shape(panel, layer);

    COPY_STRING(layer->page, page->name);
    page_fill(panel, page, &shape, &layer->content);
    if (layer->expires_us != NEVER || streq(layer_role(layer->name), WHILE_LAYER))
        return;
    layer->content.overflow = OVERFLOW_ONCE;
    layer->plays_us = MAX(page->turn == PAGE_FEEDBACK ? page->duration_us : NOTICE_US,
                          content_round_us(&layer->content, &shape, now));
}

bool page_show(struct panel *panel, const struct page_config *page, const char *role, int priority,
               struct moment now)
{
    struct layer layer = {.owner = OWN_LAYER_OWNER,
                          .priority = priority,
                          .expires_us = NEVER,
                          .content.started_us = now.boot_us};
    struct reason unused;

    COPY_STRING(layer.page, page->name);
    COPY_STRING(layer.region, panel->config->regions[page->region].name);
    layer_name_of_role(layer.region, role, layer.name);
    page_fill_layer(panel, &layer, now);
    return layers_put(&panel->state.controls.layers, &layer, &unused) == 0;
}
