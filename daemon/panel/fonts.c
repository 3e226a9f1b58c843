// SPDX-License-Identifier: MIT
/* At startup, a panel shows its text in a built-in font until its font files have been loaded. */
#include "common/log.h"
#include "panel/private.h"

void panel_refresh_fonts(struct panel *panel)
{
    const struct panel_config *config = panel->config;
    uint32_t before = panel->settled_fonts;

    for (unsigned i = 0; i < config->layout.shape.n_loaded_fonts; i++) {
        const struct font_file *file = config->font_files[i];

        if (file->is_loading || before & BIT(i))
            continue;
        panel->settled_fonts |= BIT(i);
        if (*file->problem.text)
            log_warning("Panel %s uses a built-in font instead of %s: %s", config->name,
                        config->layout.shape.loaded_fonts[i].name, file->problem.text);
    }
    if (panel->settled_fonts != before)
        panel_refit_layers(panel);
}
