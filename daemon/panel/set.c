// SPDX-License-Identifier: MIT
#include "panel/set.h"

#include "panel/private.h"

struct panel *panels_find(const struct panel_set *set, const char *name)
{
    FOR_EACH_PANEL (panel, set)
        if (streq(panel->config->name, name))
            return panel;
    return NULL;
}

void panels_update(struct panel_set *set)
{
    FOR_EACH_PANEL (panel, set)
        panel_update(panel, 0);
}

void panels_resume(struct panel_set *set)
{
    panels_update(set);
    FOR_EACH_PANEL (panel, set)
        panel_resend(panel);
}
