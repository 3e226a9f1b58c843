// SPDX-License-Identifier: MIT
/* The setting that gives a character a shape. */
#include <ctype.h>

#include "common/alloc.h"
#include "config/compiler.h"

#define GLYPHS_MAX 256

static int add_segment(const struct shape *shape, const char *word, struct glyph *glyph,
                       struct reason *why)
{
    static const char *const seven[] = {"a", "b", "c", "d", "e", "f", "g", "dp"};
    static const char *const fourteen[] = {"a", "b", "c", "d", "e", "f", "g1", "g2",
                                           "h", "i", "j", "k", "l", "m", "dp"};

    glyph->n_masks = 1;
    if (streq(word, "-"))
        return 0;
    if (shape->kind == CELL_FOURTEEN && strcaseeq(word, "g")) {
        glyph->masks[0] |= BITS(6, 7);
        return 0;
    }

    int bit = parse_choice(word, shape->kind == CELL_SEVEN ? seven : fourteen,
                           point_bit(shape->kind) + 1, why);
    if (bit >= 0)
        glyph->masks[0] |= BIT(bit);
    return MIN(bit, 0);
}

static int add_column(const struct shape *shape, const char *word, struct glyph *glyph,
                      struct reason *why)
{
    char *end;
    unsigned long long column = strtoull(word, &end, 16);

    if (!isxdigit((unsigned char)*word) || *end || column > BITS(0, shape->n_rows - 1))
        return FAIL(why, -EINVAL, "'%.20s' is not a column mask for this matrix, from 0 to %x",
                    word, BITS(0, shape->n_rows - 1));
    glyph->masks[glyph->n_masks++] = (uint32_t)column;
    return 0;
}

int set_glyph(struct compiler *c, const char *name, struct tokens *value, struct reason *why)
{
    struct shape *shape = &c->config->layout.shape;
    struct glyph glyph = {.character = tokens_character(value)};
    struct list list;

    if (check_name("glyph", name, why) < 0)
        return -EINVAL;
    if (c->display_is_broken)
        return 0;
    if (shape->n_cells == 0)
        return FAIL(why, -EINVAL, "this panel has no digits");
    if (value->text[value->next] != ' ')
        return FAIL(why, -EINVAL, "write one character and then its %s",
                    shape->kind == CELL_COLUMN ? "columns, such as '↓ 10 3f 10'"
                                               : "segments, such as '↓ c d e'");
    if (find_glyph(shape, glyph.character))
        return FAIL(why, -EINVAL, "another glyph is already defined for this character");
    if (shape->n_glyphs == GLYPHS_MAX)
        return FAIL(why, -E2BIG, "a panel has at most %d glyphs", GLYPHS_MAX);

    int r = tokens_list(value, NULL, &list, why);
    for (unsigned i = 0; r == 0 && i < list.count; i++)
        r = (shape->kind == CELL_COLUMN ? add_column : add_segment)(shape, list.items[i], &glyph,
                                                                    why);
    if (r == 0)
        *APPEND(shape->glyphs, shape->n_glyphs) = glyph;
    return r;
}
