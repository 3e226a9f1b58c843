// SPDX-License-Identifier: MIT
/* In /proc/device-tree, each node is a directory and each property is a file. */
#include <fcntl.h>
#include <sys/stat.h>

#include "common/files.h"
#include "import/tree.h"

#define TREE_SIZE (4 << 20)
#define PROPERTY_MAX 4096 /* no relevant property is longer */

static mode_t type_of(const char *path)
{
    struct stat status;

    return lstat(path, &status) < 0 ? 0 : status.st_mode & S_IFMT;
}

static int add_property(void *tree, const char *path)
{
    _cleanup_close_ int fd = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK | O_NOFOLLOW);
    char value[PROPERTY_MAX];
    ssize_t size = fd < 0 ? -1 : read(fd, value, sizeof(value));

    return size < 0 ? 0 : fdt_property(tree, strrchr(path, '/') + 1, value, (int)size);
}

/*
 * Links are not followed, so the walk cannot loop. A node's properties must precede its subnodes.
 */
static int add_node(void *tree, const char *path, unsigned depth)
{
    _cleanup_(paths_done) struct paths entries = {0};
    int r = depth > TREE_DEPTH_MAX ? -FDT_ERR_BADSTRUCTURE
                                   : fdt_begin_node(tree, depth ? strrchr(path, '/') + 1 : "");

    directory_list(path, "*", &entries);
    for (size_t i = 0; i < entries.count && r == 0; i++)
        if (type_of(entries.items[i]) == S_IFREG)
            r = add_property(tree, entries.items[i]);
    for (size_t i = 0; i < entries.count && r == 0; i++)
        if (type_of(entries.items[i]) == S_IFDIR)
            r = add_node(tree, entries.items[i], depth + 1);
    return r ?: fdt_end_node(tree);
}

int tree_from_directory(const char *path, void **ret, struct reason *why)
{
    _cleanup_free_ char *tree = NEW(char, TREE_SIZE);

    if (fdt_create_with_flags(tree, TREE_SIZE, FDT_CREATE_FLAG_NO_NAME_DEDUP) < 0 ||
        fdt_finish_reservemap(tree) < 0 || add_node(tree, path, 0) < 0 || fdt_finish(tree) < 0 ||
        fdt_check_full(tree, TREE_SIZE) < 0)
        return FAIL(why, -EFBIG, "%s is too large or too deep to be a device tree", path);
    *ret = TAKE_PTR(tree);
    return 0;
}
