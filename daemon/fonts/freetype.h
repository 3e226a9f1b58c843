// SPDX-License-Identifier: MIT
/* FreeType is loaded only while a font is being read, so that it costs nothing otherwise. */
#pragma once

#include <ft2build.h>
#include FT_FREETYPE_H
#include FT_MODULE_H

#include "common/reason.h"

// clang-format off
#define FREETYPE_FUNCTIONS(X)                                                              \
    X(FT_Add_Default_Modules) X(FT_Done_Library) X(FT_Get_First_Char) X(FT_Get_Next_Char) \
    X(FT_Load_Char) X(FT_New_Library) X(FT_Open_Face) X(FT_Select_Size) X(FT_Set_Pixel_Sizes)
// clang-format on

/* An open font, with the library's functions under their own names. */
struct freetype {
#define DECLARE_FUNCTION(name) __typeof__(name) *name;
    FREETYPE_FUNCTIONS(DECLARE_FUNCTION)
    void *handle;
    FT_Library library;
    FT_StreamRec stream;
    FT_Face face;
};

/* The structure must be zeroed before, must not move, and must be closed even after a failure. */
int freetype_open(struct freetype *freetype, int fd, const char *path, struct reason *why);
void freetype_close(struct freetype *freetype);
