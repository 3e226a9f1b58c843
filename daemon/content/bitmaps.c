// SPDX-License-Identifier: MIT
/* Stores the glyphs of a loaded font compactly, because a font can have tens of thousands. */
#include "common/alloc.h"
#include "content/font.h"

#define GROWTH_STEP ((size_t)4096)

/* Grows an array in steps, so that it has room for `n_more` elements after its `count`. */
static void *make_room(void *array, size_t count, size_t n_more, size_t element_size)
{
    size_t room = roundup(count + n_more, GROWTH_STEP);

    return room > roundup(count, GROWTH_STEP) ? check_alloc(reallocarray(array, room, element_size))
                                              : array;
}

void bitmaps_add(struct bitmaps *bitmaps, uint32_t character, const struct dots *dots)
{
    size_t column_size = howmany(bitmaps->metrics.height, 8);

    bitmaps->glyphs = make_room(bitmaps->glyphs, bitmaps->n_glyphs, 1, sizeof(*bitmaps->glyphs));
    bitmaps->glyphs[bitmaps->n_glyphs++] = (struct bitmap){character, (uint32_t)bitmaps->n_bytes};
    bitmaps->bytes = make_room(bitmaps->bytes, bitmaps->n_bytes, 1 + dots->width * column_size, 1);
    bitmaps->bytes[bitmaps->n_bytes++] = (uint8_t)dots->width;
    for (unsigned x = 0; x < dots->width; x++)
        for (unsigned y = 0; y < bitmaps->metrics.height; y += 8)
            bitmaps->bytes[bitmaps->n_bytes++] = (uint8_t)(dots->columns[x] >> y);
}

static int compare_glyphs(const void *a, const void *b)
{
    return (int)((const struct bitmap *)a)->character - (int)((const struct bitmap *)b)->character;
}

void bitmaps_sort(struct bitmaps *bitmaps)
{
    qsort(bitmaps->glyphs, bitmaps->n_glyphs, sizeof(*bitmaps->glyphs), compare_glyphs);
}

bool bitmaps_draw(const struct bitmaps *bitmaps, uint32_t character, struct dots *ret)
{
    const struct bitmap *glyph = bitmaps->n_glyphs == 0
                                     ? NULL
                                     : bsearch(&(struct bitmap){character}, bitmaps->glyphs,
                                               bitmaps->n_glyphs, sizeof(*glyph), compare_glyphs);

    if (!glyph)
        return false;

    const uint8_t *byte = bitmaps->bytes + glyph->start;
    ret->width = *byte++;
    for (unsigned x = 0; x < ret->width; x++) {
        ret->columns[x] = 0;
        for (unsigned y = 0; y < bitmaps->metrics.height; y += 8)
            ret->columns[x] |= (uint32_t)*byte++ << y;
    }
    return true;
}

void bitmaps_done(struct bitmaps *bitmaps)
{
    free(bitmaps->glyphs);
    free(bitmaps->bytes);
    *bitmaps = (struct bitmaps){0};
}
