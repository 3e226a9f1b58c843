// SPDX-License-Identifier: MIT
/* This replaces rasterize.c in a build without FreeType. */
#include "fonts/rasterize.h"

int font_rasterize(int fd, const struct font_request *request, struct bitmaps *ret,
                   struct reason *why)
{
    return FAIL(why, -EOPNOTSUPP,
                "this ledpaneld cannot load %s, because it was built without FreeType" REMEDY
                "build it with -Dfreetype=enabled, or use a built-in font",
                request->path);
}
