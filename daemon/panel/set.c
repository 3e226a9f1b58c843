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

void panels_set_asleep(struct panel_set *set, bool is_asleep)
{
    FOR_EACH_PANEL (panel, set) {
        bool was_asleep = panel->is_asleep;

        panel->is_asleep = is_asleep && panel->config->on_stop != ON_STOP_KEEP;
        panel_update(panel, 0);
        if (was_asleep && !is_asleep)
            panel_resend(panel);
    }
}
