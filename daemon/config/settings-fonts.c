// SPDX-License-Identifier: MIT
/* The settings for the fonts of a matrix. */
#include <ctype.h>

#include "common/alloc.h"
#include "config/compiler.h"

#define LARGE_DEFAULT_ROWS 16

int compiler_use_font(struct shape *shape, const char *name, struct reason *why)
{
    const struct font *font = font_find(shape, name, why);

    if (!font || font_check_height(font, shape, why) < 0)
        return -EINVAL;
    shape->font = font;
    return 0;
}

void choose_built_in_font(const struct compiler *c, struct shape *shape)
{
    enum font_style style = FONT_NORMAL;

    if (c->config->layout.path.n_rows > 1 && shape->n_rows >= LARGE_DEFAULT_ROWS)
        style = FONT_LARGE;
    else if ((shape->is_region || shape->font) &&
             shape->n_rows < built_in_fonts[FONT_NORMAL].metrics->height)
        style = FONT_SMALL;
    shape->built_in_font = &built_in_fonts[style];
}

int set_default_font(struct compiler *c, const char *name, struct tokens *value, struct reason *why)
{
    return c->display_is_broken ? 0 : compiler_use_font(&c->config->layout.shape, value->text, why);
}

/* A path may contain spaces, so only a last word that starts with a digit is the size. */
static bool is_at_size(const struct tokens *value, bool is_quoted)
{
    struct tokens ahead = *value;
    const char *word = tokens_word(&ahead);

    return !is_quoted && tokens_at_end(&ahead) && isdigit((unsigned char)*word) &&
           !matches_no_case("*.[a-z]*", word);
}

static int parse_request(struct tokens *value, struct font_request *request, struct reason *why)
{
    request->path = tokens_phrase(value, 1, is_at_size);

    const char *size = tokens_word(value);
    if (check_absolute_path(request->path, why) < 0)
        return -EINVAL;
    if (*size && (parse_unsigned(size, UINT32_MAX, &request->pixels) < 0 || request->pixels == 0))
        return FAIL(why, -EINVAL, "'%.20s' is not a height in pixels, such as 8", size);
    if (request->pixels > request->max_rows)
        return FAIL(why, -ERANGE, "a font of %u pixels is too tall for the display's %u rows",
                    request->pixels, request->max_rows);
    return 0;
}

int set_font(struct compiler *c, const char *name, struct tokens *value, struct reason *why)
{
    struct shape *shape = &c->config->layout.shape;
    struct font_request request = {.max_rows = shape->n_rows};

    if (check_name("font", name, why) < 0)
        return -EINVAL;
    if (c->display_is_broken)
        return 0;
    if (shape->kind != CELL_COLUMN)
        return FAIL(why, -EINVAL, "only a matrix has fonts");
    if (font_find(shape, name, why))
        return FAIL(why, -EINVAL, "'%s' is a built-in font" REMEDY "give this font another name",
                    name);
    if (shape->n_loaded_fonts == FONTS_MAX)
        return FAIL(why, -E2BIG, "a panel has at most %d font files", FONTS_MAX);
    if (parse_request(value, &request, why) < 0)
        return -EINVAL;

    struct font_file *file = c->config->font_files[shape->n_loaded_fonts] = font_file_get(&request);
    struct font *font = APPEND(shape->loaded_fonts, shape->n_loaded_fonts);
    *font = (struct font){"", FONT_LOADED, &file->bitmaps.metrics, &file->bitmaps};
    COPY_STRING(font->name, name);
    c->lacks_font |= file->bitmaps.n_glyphs == 0;
    /* At startup, the panel uses a built-in font instead, and reports the problem as a warning. */
    *why = file->problem;
    return *why->text && !c->errors->is_lenient ? -EINVAL : 0;
}
