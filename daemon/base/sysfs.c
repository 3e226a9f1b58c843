// SPDX-License-Identifier: MIT
#include "base/sysfs.h"

#include <endian.h>
#include <fcntl.h>

#include "common/alloc.h"

size_t sysfs_read_cells(const char *device, const char *property, uint32_t cells[CELLS_IN_LIST_MAX])
{
    _cleanup_free_ char *path = xasprintf("%s/of_node/%s", device, property);
    _cleanup_close_ int fd = open(path, O_RDONLY | O_CLOEXEC);
    ssize_t size = fd < 0 ? 0 : read(fd, cells, CELLS_IN_LIST_MAX * sizeof(*cells));
    size_t count = (size_t)MAX(size, 0) / sizeof(*cells);

    for (size_t i = 0; i < count; i++)
        cells[i] = be32toh(cells[i]);
    return count;
}

char *sysfs_link_name(const char *device, const char *link)
{
    _cleanup_free_ char *path = xasprintf("%s/%s", device, link), *target = realpath(path, NULL);

    return target ? xstrdup(basename(target)) : NULL;
}
