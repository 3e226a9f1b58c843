// SPDX-License-Identifier: MIT
#include "config/config.h"

#include "common/alloc.h"
#include "common/files.h"

static char *find_module(const char *name, const char *config_path, struct reason *why)
{
    _cleanup_(paths_done) struct paths found = {0};
    _cleanup_free_ char *known = NULL;

    modules_list(config_path, &found);
    for (size_t i = 0; i < found.count; i++) {
        _cleanup_free_ char *module = module_name(found.items[i]);

        if (strcaseeq(module, name))
            return xstrdup(found.items[i]);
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
    section_merge_defaults(panel, &module);
    return 0;
}
