// SPDX-License-Identifier: MIT
#include "dbus/objects.h"

#include <assert.h>

_Static_assert(NAME_SIZE == PANEL_NAME_MAX + 1, "every name fits its path");

struct panel_object *object_of_panel(struct objects *objects, struct panel *panel)
{
    struct panel_object *unused = NULL;

    for (struct panel_object *item = objects->items; item < objects->items + PANELS_MAX; item++) {
        if (item->panel == panel)
            return item;
        if (!item->panel && !unused)
            unused = item;
    }
    assert(unused);
    *unused = (struct panel_object){.objects = objects, .panel = panel};
    panel_path_of(panel_config(panel)->name, unused->path);
    return unused;
}

struct panel_object *object_at_path(struct objects *objects, const char *path)
{
    char own[PANEL_PATH_SIZE];

    FOR_EACH_PANEL (panel, objects->panels) {
        panel_path_of(panel_config(panel)->name, own);
        if (strcaseeq(path, own) || streq(path, DEFAULT_PANEL_PATH))
            return object_of_panel(objects, panel);
    }
    return NULL;
}
