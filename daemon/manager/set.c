// SPDX-License-Identifier: MIT
#include "manager/manager.h"

#include "panel/owner.h"

struct panel *panels_find(const struct panel_set *set, const char *name)
{
    FOR_EACH_PANEL (panel, set)
        if (streq(panel_config(panel)->name, name))
            return panel;
    return NULL;
}

void panels_update(struct panel_set *set)
{
    FOR_EACH_PANEL (panel, set)
        panel_update(panel, 0);
}

void panels_forget_client(struct panel_set *set, const char *client)
{
    FOR_EACH_PANEL (panel, set)
        panel_forget_client(panel, client);
    if (set->displaced)
        panel_forget_client(set->displaced, client);
}

void panels_resume(struct panel_set *set)
{
    panels_update(set);
    FOR_EACH_PANEL (panel, set)
        panel_resend(panel);
}

void panels_set_asleep(struct panel_set *set, bool is_asleep)
{
    set->is_asleep = is_asleep;
    FOR_EACH_PANEL (panel, set)
        panel_set_asleep(panel, is_asleep);
}
