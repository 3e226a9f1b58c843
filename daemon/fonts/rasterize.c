// SPDX-License-Identifier: MIT
/*
 * Every glyph is drawn when the font is loaded, so showing text never waits for the file. Blank
 * columns are trimmed from both sides, because a fixed-width font reads badly on a sign and because
 * text.c adds its own gap.
 */
#include "fonts/rasterize.h"

#include "common/alloc.h"
#include "fonts/freetype.h"

#define CHARACTER_MAX 0x10FFFF
#define UNITS_PER_PIXEL 64

static int choose_outline_size(struct freetype *freetype, const struct font_request *request,
                               struct font_metrics *ret, struct reason *why)
{
    FT_Face face = freetype->face;
    unsigned descent = (unsigned)abs(face->descender);
    unsigned total = MAX((unsigned)abs(face->ascender) + descent, 1);

    ret->height = request->pixels ?: request->max_rows;
    ret->baseline = ret->height - (ret->height * descent + total / 2) / total;

    /* Most fonts need more than their nominal size, for accents and descenders. */
    unsigned size = request->pixels ?: ret->height * MIN(face->units_per_EM, total) / total;
    return freetype->FT_Set_Pixel_Sizes(face, 0, size) == 0
               ? 0
               : FAIL(why, -EBADMSG, "%s cannot be drawn %u pixels high", request->path,
                      ret->height);
}

static int choose_bitmap_size(struct freetype *freetype, const struct font_request *request,
                              struct font_metrics *ret, struct reason *why)
{
    _cleanup_free_ char *known = NULL;
    FT_Face face = freetype->face;
    int best = -1;

    for (int i = 0; i < face->num_fixed_sizes; i++) {
        unsigned height = (unsigned)face->available_sizes[i].height;

        append_string(&known, ", ", "%u", height);
        if ((request->pixels ? height == request->pixels : height <= request->max_rows) &&
            height > ret->height) {
            ret->height = height;
            best = i;
        }
    }
    if (best < 0 && request->pixels)
        return FAIL(why, -ERANGE, "%s has no size of %u pixels" REMEDY "its sizes are: %s",
                    request->path, request->pixels, known ?: "none");
    if (best < 0)
        return FAIL(why, -ERANGE,
                    "%s is too tall for the display's %u rows" REMEDY "its sizes are: %s",
                    request->path, request->max_rows, known ?: "none");
    if (freetype->FT_Select_Size(face, best) != 0)
        return FAIL(why, -EBADMSG, "%s is damaged", request->path);
    ret->baseline =
        (unsigned)MIN(MAX(face->size->metrics.ascender / UNITS_PER_PIXEL, 0), (long)ret->height);
    return 0;
}

static uint32_t read_column(FT_GlyphSlot glyph, const struct font_metrics *metrics, unsigned x)
{
    const FT_Bitmap *bitmap = &glyph->bitmap;
    uint32_t column = 0;

    /* A glyph that is too high is moved down, so that it does not lose its accent. */
    for (unsigned y = 0; y < metrics->height; y++) {
        long row = (long)y + MIN(glyph->bitmap_top - (long)metrics->baseline, 0);

        if (row >= 0 && row < (long)bitmap->rows &&
            bitmap->buffer[row * bitmap->pitch + (long)x / 8] & 0x80 >> x % 8)
            column |= BIT(y);
    }
    return column;
}

/* Returns 1, or 0 for a glyph that a sign cannot use, such as a combining or coloured one. */
static int draw_glyph(struct freetype *freetype, const struct font_metrics *metrics,
                      uint32_t character, struct dots *ret)
{
    FT_GlyphSlot glyph = freetype->face->glyph;

    if (freetype->FT_Load_Char(freetype->face, character, FT_LOAD_RENDER | FT_LOAD_TARGET_MONO) !=
        0)
        return -EBADMSG;
    if (glyph->advance.x <= 0 || glyph->bitmap.width > DOT_COLUMNS_MAX ||
        (glyph->bitmap.width > 0 && glyph->bitmap.pixel_mode != FT_PIXEL_MODE_MONO))
        return 0;

    ret->width = 0;
    for (unsigned x = 0; x < glyph->bitmap.width; x++) {
        ret->columns[ret->width] = read_column(glyph, metrics, x);
        ret->width += ret->width > 0 || ret->columns[0] != 0;
    }
    while (ret->width > 0 && ret->columns[ret->width - 1] == 0)
        ret->width--;
    return ret->width > 0;
}

static void pad(struct dots *dots, unsigned width)
{
    struct dots padded = {.width = MAX(width, dots->width)};

    memcpy(padded.columns + howmany(padded.width - dots->width, 2), dots->columns,
           dots->width * sizeof(*dots->columns));
    *dots = padded;
}

static unsigned measure_digits(struct freetype *freetype, const struct font_metrics *metrics)
{
    unsigned width = 0;
    struct dots dots;

    for (uint32_t digit = '0'; digit <= '9'; digit++)
        if (draw_glyph(freetype, metrics, digit, &dots) > 0)
            width = MAX(width, dots.width);
    return width;
}

/* The font's own spaces are ignored, because they are too wide for its trimmed glyphs. */
static int draw_all(struct freetype *freetype, struct bitmaps *bitmaps)
{
    unsigned digit_width = measure_digits(freetype, &bitmaps->metrics), n_drawn = 0;
    FT_UInt index;

    bitmaps_add(bitmaps, ' ', &(struct dots){.width = howmany(bitmaps->metrics.height, 4)});
    for (FT_ULong code = freetype->FT_Get_First_Char(freetype->face, &index);
         index != 0 && code <= CHARACTER_MAX;
         code = freetype->FT_Get_Next_Char(freetype->face, code, &index)) {
        uint32_t character = (uint32_t)code;
        struct dots dots;
        int r = character > ' ' && character != BLANK_DIGIT_CODE
                    ? draw_glyph(freetype, &bitmaps->metrics, character, &dots)
                    : 0;

        if (r < 0)
            return r;
        if (r == 0)
            continue;
        if (font_is_digit(character))
            pad(&dots, digit_width);
        bitmaps_add(bitmaps, character, &dots);
        n_drawn++;
    }
    bitmaps_add(bitmaps, BLANK_DIGIT_CODE, &(struct dots){.width = digit_width});
    bitmaps_sort(bitmaps);
    return n_drawn > 0 ? 0 : -ENODATA;
}

int font_rasterize(int fd, const struct font_request *request, struct bitmaps *ret,
                   struct reason *why)
{
    _cleanup_(freetype_close) struct freetype freetype = {0};
    int r = freetype_open(&freetype, fd, request->path, why);

    if (r < 0)
        return r;
    r = FT_IS_SCALABLE(freetype.face) ? choose_outline_size(&freetype, request, &ret->metrics, why)
                                      : choose_bitmap_size(&freetype, request, &ret->metrics, why);
    if (r < 0)
        return r;
    r = draw_all(&freetype, ret);
    if (r == -ENODATA)
        return FAIL(why, r, "%s is damaged, or has no Unicode characters in one colour",
                    request->path);
    return r < 0 ? FAIL(why, r, "%s is damaged", request->path) : 0;
}
