// SPDX-License-Identifier: MIT
#include "store/records.h"

#include "common/alloc.h"
#include "common/log.h"
#include "store/fields.h"

bool store_is_enabled(void)
{
    const char *directory = getenv("RUNTIME_DIRECTORY");

    return directory && *directory;
}

char *store_path(const char *panel, const char *suffix)
{
    const char *directories = getenv("RUNTIME_DIRECTORY") ?: "";

    return xasprintf("%.*s/%s.%s", (int)strcspn(directories, ":"), directories, panel, suffix);
}

bool store_write(const char *path, const char *records)
{
    _cleanup_free_ char *fresh = xasprintf("%s.new", path);
    static bool warned;
    FILE *file = fopen(fresh, "we");
    bool written = file && fprintf(file, STATE_HEADER "%s", records) > 0;
    bool saved = file && fclose(file) == 0 && written && rename(fresh, path) == 0;

    if (!saved && !warned)
        log_warning("Cannot save %s, so a restart will lose what clients have set: %m", path);
    if (!saved)
        unlink(fresh);
    warned = !saved;
    return saved;
}
