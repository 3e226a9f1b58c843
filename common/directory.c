// SPDX-License-Identifier: MIT
#include "common/files.h"

#include <dirent.h>
#include <fnmatch.h>

#include "common/alloc.h"

int directory_list(const char *directory, const char *pattern, struct paths *paths)
{
    _cleanup_free_ struct dirent **entries = NULL;
    int n_entries = scandir(directory, &entries, NULL, alphasort);

    if (n_entries < 0)
        return -errno;
    for (int i = 0; i < n_entries; i++) {
        if (fnmatch(pattern, entries[i]->d_name, FNM_PERIOD) == 0)
            *APPEND(paths->items, paths->count) = xasprintf("%s/%s", directory, entries[i]->d_name);
        free(entries[i]);
    }
    return 0;
}

void paths_done(struct paths *paths)
{
    while (paths->count > 0)
        free(paths->items[--paths->count]);
    free(TAKE_PTR(paths->items));
}
