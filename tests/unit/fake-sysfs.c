// SPDX-License-Identifier: MIT
#include "fake-sysfs.h"

#include <endian.h>
#include <ftw.h>
#include <sys/stat.h>

#include "common/alloc.h"
#include "unit.h"

char sys[32];

void fake_sysfs_create(void)
{
    COPY_STRING(sys, "/tmp/ledpanel-sys-XXXXXX");
    assert_non_null(mkdtemp(sys));
}

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *walk)
{
    return remove(path);
}

void fake_sysfs_remove(void)
{
    nftw(sys, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
}

/* Makes the directories that lead to it. The caller frees it. */
static char *make_path(const char *name)
{
    char *path = xasprintf("%s/%s", sys, name);

    for (char *slash = path + strlen(sys); (slash = strchr(slash + 1, '/')); *slash = '/') {
        *slash = '\0';
        mkdir(path, 0700);
    }
    return path;
}

void put_cells(const char *name, const uint32_t *cells, size_t count)
{
    _cleanup_free_ char *path = make_path(name);
    _cleanup_(fclosep) FILE *file = fopen(path, "we");

    for (size_t i = 0; i < count; i++)
        fwrite(&(uint32_t){htobe32(cells[i])}, 4, 1, file);
}

void put_link(const char *name, const char *to)
{
    _cleanup_free_ char *path = make_path(name), *directory = xasprintf("%s/", to);
    _cleanup_free_ char *target = make_path(directory);

    assert_int_equal(symlink(target, path), 0);
}

void put_text(const char *name, const char *text)
{
    _cleanup_free_ char *path = make_path(name);
    _cleanup_(fclosep) FILE *file = fopen(path, "we");

    fputs(text, file);
}
