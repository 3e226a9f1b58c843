// SPDX-License-Identifier: MIT
#include "common/files.h"

#include <libgen.h>

#include "common/alloc.h"

void modules_list(const char *config_path, struct paths *ret)
{
    _cleanup_free_ char *config = xstrdup(config_path), *program = realpath("/proc/self/exe", NULL);
    const char *const places[][2] = {
        {dirname(config), "ledpanel/modules"},
        {SYSCONFDIR, "ledpanel/modules"},
        {program ? dirname(program) : "", "../source-modules"}, /* for a program in a build tree */
        {DATADIR, "ledpanel/modules"},
    };
    _cleanup_(paths_done) struct paths all = {0};

    for (size_t i = 0; i < ELEMENTSOF(places); i++) {
        _cleanup_free_ char *directory = xasprintf("%s/%s", places[i][0], places[i][1]);

        directory_list(directory, "*.conf", &all);
    }
    for (size_t i = 0; i < all.count; i++) {
        size_t first = 0;

        while (!strcaseeq(strrchr(all.items[first], '/'), strrchr(all.items[i], '/')))
            first++;
        if (first == i)
            *APPEND(ret->items, ret->count) = xstrdup(all.items[i]);
    }
}

char *module_name(const char *path)
{
    const char *file = strrchr(path, '/') + 1;

    return xasprintf("%.*s", (int)(strlen(file) - strlen(".conf")), file);
}
