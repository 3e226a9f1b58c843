// SPDX-License-Identifier: MIT
#include "wiring/wiring.h"

const char *const segment_names[SEGMENTS] = {"a", "b", "c", "d", "e", "f", "g",  "g2",
                                             "h", "i", "j", "k", "l", "m", "dp", "colon"};

struct wiring *wiring_new(void)
{
    struct wiring *wiring = NEW(struct wiring, 1);

    COPY_STRING(wiring->pin_prefixes[0], "grid");
    COPY_STRING(wiring->pin_prefixes[1], "seg");
    return wiring;
}

struct part *wiring_icon(struct wiring *wiring, const char *name)
{
    for (unsigned i = 0; i < wiring->n_icons; i++)
        if (streq(wiring->icons[i].name, name))
            return &wiring->icons[i];
    if (wiring->n_icons == NAMED_MAX)
        return NULL;
    COPY_STRING(wiring->icons[wiring->n_icons].name, name);
    return &wiring->icons[wiring->n_icons++];
}

void part_add_led(struct part *part, unsigned grid, unsigned seg)
{
    part->pins[0] |= BIT(grid);
    part->pins[1] |= BIT(seg);
    part->segs_of_grid[grid] |= BIT(seg);
}

bool parts_overlap(const struct part *a, const struct part *b)
{
    for (unsigned grid = 0; grid < 32; grid++)
        if (a->segs_of_grid[grid] & b->segs_of_grid[grid])
            return true;
    return false;
}

const char *usual_source(const char *icon)
{
    static const char *const sources[][2] = {
        {"eth", "link:e[nt]*"}, {"wifi", "link:wl*"}, {"usb", "block:sd*"}, {"sd", "sd-card"}};

    for (size_t i = 0; i < ELEMENTSOF(sources); i++)
        if (streq(icon, sources[i][0]))
            return sources[i][1];
    return NULL;
}
