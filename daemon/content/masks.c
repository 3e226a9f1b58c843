// SPDX-License-Identifier: MIT
#include "content/masks.h"

#include "common/alloc.h"

int masks_check(const struct masks *masks, const struct shape *shape, struct reason *why)
{
    uint32_t valid = shape->kind == CELL_COLUMN ? BITS(0, shape->n_rows - 1)
                                                : BITS(0, point_bit(shape->kind)) | BIT(CELL_COLON);

    if (masks->cell_kind != shape->kind)
        return FAIL(why, -EOPNOTSUPP, "the masks are for a %s display",
                    cell_kind_names[masks->cell_kind]);
    if (masks->n_cells > shape->n_cells)
        return FAIL(why, -EMSGSIZE, "there are %u masks, but the %s has %u %s", masks->n_cells,
                    shape_word(shape), shape->n_cells, cells_word(shape));
    for (size_t i = 0; i < masks_count(masks); i++)
        if (masks->cells[i] & ~valid)
            return FAIL(why, -ERANGE, "the mask %X has bits outside %X", masks->cells[i], valid);
    return 0;
}

void masks_draw(const struct masks *masks, const struct shape *shape, enum align align,
                unsigned frame, uint32_t *cells)
{
    for (unsigned i = 0; i < masks->n_cells; i++)
        cells[align_offset(align, shape->n_cells - masks->n_cells) + i] =
            masks->cells[frame * masks->n_cells + i];
}

bool frame_times_parse(const char *text, struct frame_times *ret)
{
    _cleanup_free_ char *copy = xstrdup(text);

    ret->count = 0;
    for (char *word, *rest = copy; (word = strsep(&rest, ",")); ret->count++)
        if (ret->count == FRAMES_MAX ||
            parse_unsigned(trim(word), UINT32_MAX, &ret->ms[ret->count]) < 0 ||
            ret->ms[ret->count] < FRAME_MS_MIN)
            return false;
    return true;
}
