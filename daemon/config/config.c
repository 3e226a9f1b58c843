// SPDX-License-Identifier: MIT
#include "config/config.h"

#include <dirent.h>
#include <fnmatch.h>

#include "common/alloc.h"
#include "common/text-file.h"
#include "config/modules.h"

void config_done(struct config *config)
{
    while (config->n_panels > 0)
        panel_config_free(config->panels[--config->n_panels]);
}

/* Compares the lines of the newest panel with its own and with those of the panels before it. */
static void check_shared_lines(const struct config *config, const struct section *section,
                               struct config_errors *errors)
{
    const struct panel_config *panel = config->panels[config->n_panels - 1];

    for (enum wire_role role = 0; role < WIRE_ROLES; role++) {
        const struct entry *entry = section_find(section, wire_role_names[role]);

        for (unsigned i = 0; entry && i < config->n_panels * WIRE_ROLES; i++) {
            const struct panel_config *other = config->panels[i / WIRE_ROLES];
            enum wire_role other_role = i % WIRE_ROLES;
            struct reason why;

            if (other == panel && other_role == role)
                break;
            if (gpio_name_equal(&panel->lines[role], &other->lines[other_role]) &&
                check_line_sharing(panel, role, other, other_role, &why) < 0) {
                config_error(errors, entry->place, "%s", why.text);
                break;
            }
        }
    }
}

static int compile(struct document *document, const char *path, struct config *ret,
                   struct config_errors *errors)
{
    ret->n_panels = 0;
    for (size_t i = 0; i < document->n_sections; i++) {
        struct section *section = &document->sections[i];

        if (section_find(section, "module") && module_apply(document, section, path, errors) == 0 &&
            !section_find(section, "chip"))
            config_error(errors, section->place,
                         "panel '%s' needs a 'chip', as its module names none", section->name);

        struct panel_config *panel = panel_config_compile(section, errors);
        if (panel) {
            ret->panels[ret->n_panels++] = panel;
            check_shared_lines(ret, section, errors);
        }
    }
    if (errors->count == 0)
        return 0;
    config_done(ret);
    return -EBADMSG;
}

static void read_file(struct document *document, const char *path, struct config_errors *errors)
{
    _cleanup_free_ char *text = NULL;
    struct reason why;
    int r = text_file_read(path, &text, &why);

    if (r == 0)
        document_parse(document, path, text, errors);
    else if (r != -ENOENT || !streq(path, CONFIG_PATH))
        config_error(errors, (struct place){path, 0}, "%s", why.text);
}

static int is_drop_in(const struct dirent *entry)
{
    return fnmatch("*.conf", entry->d_name, FNM_PERIOD) == 0;
}

int config_load(const char *path, struct config *ret, struct config_errors *errors)
{
    _cleanup_(document_done) struct document document = {0};
    _cleanup_free_ char *directory = xasprintf("%s.d", path);
    _cleanup_free_ struct dirent **drop_ins = NULL;
    int n_drop_ins = scandir(directory, &drop_ins, is_drop_in, alphasort);

    if (n_drop_ins < 0 && errno != ENOENT && errno != ENOTDIR)
        config_error(errors, (struct place){directory, 0}, "cannot read the directory: %m");
    read_file(&document, path, errors);
    for (int i = 0; i < n_drop_ins; i++) {
        _cleanup_free_ char *file = xasprintf("%s/%s", directory, drop_ins[i]->d_name);

        read_file(&document, file, errors);
        free(drop_ins[i]);
    }
    return compile(&document, path, ret, errors);
}

int config_load_bytes(const char *path, const void *data, size_t size, struct config *ret,
                      struct config_errors *errors)
{
    _cleanup_(document_done) struct document document = {0};
    _cleanup_free_ char *text = NULL;
    struct reason why;

    if (text_decode(data, size, &text, &why) < 0)
        config_error(errors, (struct place){path, 0}, "%s", why.text);
    else
        document_parse(&document, path, text, errors);
    return compile(&document, path, ret, errors);
}
