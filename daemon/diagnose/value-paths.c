// SPDX-License-Identifier: MIT
#include <glob.h>

#include "common/alloc.h"
#include "diagnose/checks.h"

static bool exists(const char *pattern)
{
    _cleanup_(globfree) glob_t found = {0};

    return glob(pattern, 0, NULL, &found) == 0;
}

/* A path may have spaces, so a misspelled option can become a part of it. */
static void check_misspelt_option(struct findings *findings, const char *panel,
                                  const struct value_config *value)
{
    _cleanup_free_ char *start = xstrdup(value->pattern);

    if (!strchr(start, ' ') || exists(value->pattern))
        return;
    for (char *space; (space = strrchr(start, ' '));) {
        *space = '\0';
        if (exists(start)) {
            findings_add(findings, FINDING_WARNING, value->setting, panel,
                         "%s: there is no file '%s', although %s exists" REMEDY
                         "if '%s' is meant as an option, see VALUES in ledpaneld.conf(5)",
                         value->setting, value->pattern, start, value->pattern + strlen(start) + 1);
            return;
        }
    }
}

static void check_visible(struct findings *findings, const char *panel,
                          const struct value_config *value)
{
    const struct hidden_directory *hidden = hidden_directory_of(value->pattern);

    /*
     * The user may already have changed the unit to show this directory, which only the running
     * service can tell.
     */
    if (hidden && value->reader == &reader_disk)
        findings_add(findings, FINDING_NOTE, value->setting, panel,
                     "%s: by default, " HIDDEN_DISK_FORMAT, value->setting, hidden->path,
                     hidden->unit_setting);
    else if (hidden)
        findings_add(findings, FINDING_WARNING, value->setting, panel, "%s: " HIDDEN_FILE_FORMAT,
                     value->setting, hidden->path);
}

static void check_font_visible(struct findings *findings, const struct panel_config *panel,
                               unsigned index)
{
    const struct hidden_directory *hidden = hidden_directory_of(panel->font_files[index]->path);
    _cleanup_free_ char *setting =
        xasprintf("font.%s", panel->layout.shape.loaded_fonts[index].name);

    if (hidden)
        findings_add(findings, FINDING_WARNING, setting, panel->name, "%s: " HIDDEN_FONT_FORMAT,
                     setting, hidden->path);
}

void check_value_paths(struct findings *findings, const struct config *config, bool is_service)
{
    for (unsigned i = 0; i < config->n_panels; i++) {
        const struct panel_config *panel = config->panels[i];

        for (unsigned j = 0; j < panel->n_values; j++) {
            check_misspelt_option(findings, panel->name, &panel->values[j]);
            if (is_service)
                check_visible(findings, panel->name, &panel->values[j]);
        }
        for (unsigned j = 0; is_service && j < panel->layout.shape.n_loaded_fonts; j++)
            check_font_visible(findings, panel, j);
    }
}
