// SPDX-License-Identifier: MIT
/* The setting for a region of the display. */
#include "common/alloc.h"
#include "config/compiler.h"
#include "content/layers.h"

struct span {
    unsigned start, length; /* from 0 */
};

enum region_option {
    REGION_ROWS,
    REGION_FONT,
    REGION_ALIGN,
    REGION_OPTIONS,
};

void add_whole_display(struct compiler *c)
{
    choose_built_in_font(c, &c->config->layout.shape);
    APPEND(c->config->regions, c->config->n_regions)->shape = c->config->layout.shape;
}

/* Parses FIRST-LAST or a single number, both counted from 1. `what` is a plural for the message. */
static int parse_span(const char *word, const char *what, unsigned count, struct span *ret,
                      struct reason *why)
{
    _cleanup_free_ char *copy = xstrdup(word);
    char *to = copy, *from = strsep(&to, "-");
    unsigned first, last;

    if (parse_unsigned(from, UINT32_MAX, &first) < 0 ||
        parse_unsigned(to ?: from, UINT32_MAX, &last) < 0 || first > last)
        return FAIL(why, -EINVAL, "'%.40s' is not a range of %s from low to high, such as 1-%u",
                    word, what, count);
    if (first < 1 || last > count)
        return FAIL(why, -ERANGE, "%s is outside the display, whose %s are 1-%u", word, what,
                    count);
    *ret = (struct span){first - 1, last - first + 1};
    return 0;
}

/* Takes the word that follows each option. */
static int take_options(struct tokens *value, const char *words[REGION_OPTIONS], struct reason *why)
{
    static const char *const names[REGION_OPTIONS] = {"rows", "font", "align"};

    while (!tokens_at_end(value)) {
        int option = parse_choice(tokens_word(value), names, REGION_OPTIONS, why);

        if (option < 0)
            return option;
        if (words[option])
            return FAIL(why, -EINVAL, "'%s' is given twice", names[option]);
        words[option] = tokens_word(value);
    }
    return 0;
}

static int parse_region(const struct compiler *c, struct region *region, struct tokens *value,
                        struct reason *why)
{
    const struct shape *display = &c->config->layout.shape;
    const char *words[REGION_OPTIONS] = {0};
    struct span cells, rows = {0, display->n_rows};

    if (display->n_cells == 0)
        return FAIL(why, -EINVAL, "this panel has no digits");
    if (parse_span(tokens_word(value), cells_word(display), display->n_cells, &cells, why) < 0 ||
        take_options(value, words, why) < 0)
        return -EINVAL;
    if (words[REGION_ROWS] && display->kind != CELL_COLUMN)
        return FAIL(why, -EINVAL, "only a matrix has rows");
    if (words[REGION_ROWS] &&
        parse_span(words[REGION_ROWS], "rows", display->n_rows, &rows, why) < 0)
        return -EINVAL;

    int align = parse_choice(words[REGION_ALIGN] ?: "auto", align_names, ALIGNS, why);
    if (align < 0)
        return align;
    region->align = (enum align)align;
    region_place(region, display, cells.start, cells.length, rows.start, rows.length);
    choose_built_in_font(c, &region->shape);
    return words[REGION_FONT] ? compiler_use_font(&region->shape, words[REGION_FONT], why) : 0;
}

int set_region(struct compiler *c, const char *name, struct tokens *value, struct reason *why)
{
    if (check_name("region", name, why) < 0)
        return -EINVAL;
    if (c->config->n_regions > REGIONS_MAX)
        return FAIL(why, -E2BIG, "a panel has at most %d regions", REGIONS_MAX);

    /* A region with an error still exists, so that its pages do not report it as unknown. */
    struct region *region = APPEND(c->config->regions, c->config->n_regions);
    COPY_STRING(region->name, name);
    region->shape = c->config->layout.shape;
    if (streq(name, DEFAULT_LAYER) || streq(name, NOTICE_LAYER) || streq(name, SPARE_NOTICE_LAYER))
        return FAIL(why, -EINVAL,
                    "the name '%s' is reserved for a layer of the whole display" REMEDY
                    "give this region another name",
                    name);
    return c->display_is_broken ? 0 : parse_region(c, region, value, why);
}
