// SPDX-License-Identifier: MIT
/* The settings for the fonts of a matrix. */
#include "config/compiler.h"
#include "content/font.h"

#define LARGE_DEFAULT_ROWS 16

int compiler_use_font(struct shape *shape, const char *name, struct reason *why)
{
    const struct font *font = font_find(shape, name, why);

    if (!font || font_check_height(font, shape, why) < 0)
        return -EINVAL;
    shape->font = font;
    return 0;
}

void choose_default_font(const struct compiler *c, struct shape *shape)
{
    const struct font *panel_font = c->config->layout.shape.font;
    struct reason unused;

    if (section_find(c->section, "font") && panel_font &&
        font_check_height(panel_font, shape, &unused) == 0)
        shape->font = panel_font;
    else if (c->config->layout.path.n_rows > 1 && shape->n_rows >= LARGE_DEFAULT_ROWS)
        shape->font = &built_in_fonts[FONT_LARGE];
    else if (shape->is_region && shape->n_rows < built_in_fonts[FONT_NORMAL].metrics->height)
        shape->font = &built_in_fonts[FONT_SMALL];
    else
        shape->font = &built_in_fonts[FONT_NORMAL];
}

int set_default_font(struct compiler *c, const char *name, struct tokens *value, struct reason *why)
{
    return c->display_is_broken ? 0 : compiler_use_font(&c->config->layout.shape, value->text, why);
}
