// SPDX-License-Identifier: MIT
#include "config/modules.h"

#include <libgen.h>

#include "common/alloc.h"
#include "common/folder.h"

/* Every module file, in order of precedence. */
static void list_modules(const char *config_path, struct paths *found)
{
    _cleanup_free_ char *config = xstrdup(config_path), *program = realpath("/proc/self/exe", NULL);
    const char *const places[][2] = {
        {dirname(config), "ledpanel/modules"},
        {SYSCONFDIR, "ledpanel/modules"},
        {program ? dirname(program) : "", "../config/modules"}, /* a daemon in its build tree */
        {DATADIR, "ledpanel/modules"},
    };

    for (size_t i = 0; i < ELEMENTSOF(places); i++) {
        _cleanup_free_ char *folder = xasprintf("%s/%s", places[i][0], places[i][1]);

        folder_list(folder, "*.conf", found);
    }
}

static char *find_module(const char *name, const char *config_path, struct reason *why)
{
    _cleanup_(paths_done) struct paths found = {0};
    _cleanup_free_ char *known = NULL;

    list_modules(config_path, &found);
    for (size_t i = 0; i < found.count; i++) {
        const char *file = strrchr(found.items[i], '/') + 1;
        _cleanup_free_ char *module =
            xasprintf("%.*s", (int)(strlen(file) - strlen(".conf")), file);
        bool overridden = false;

        if (strcaseeq(module, name))
            return xstrdup(found.items[i]);
        for (size_t j = 0; j < i; j++)
            overridden |= streq(strrchr(found.items[j], '/') + 1, file);
        if (!overridden)
            append_string(&known, ", ", "%s", module);
    }
    reason_set(why, "unknown module '%.40s'" REMEDY "the modules are: %s", name,
               known ?: "none installed");
    return NULL;
}

int module_apply(struct document *document, struct section *panel, const char *config_path,
                 struct config_errors *errors)
{
    _cleanup_(section_done) struct section module = {0};
    const struct setting *setting = section_find(panel, "module");
    _cleanup_free_ char *path = NULL, *text = NULL;
    struct reason why;

    if (!setting)
        return 0;
    path = find_module(setting->value, config_path, &why);
    if (!path || document_read(document, path, &text, &why) < 0) {
        config_refuse(errors, path ? (struct place){path, 0} : setting->place, NULL, &why);
        return -ENOENT;
    }

    section_parse(&module, document_add_file(document, path), text, errors);
    setting = section_find(&module, "module");
    if (setting)
        config_error(errors, setting->place, "a module cannot use another module");
    section_put_beneath(panel, &module);
    return 0;
}
