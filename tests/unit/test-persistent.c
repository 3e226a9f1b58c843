// SPDX-License-Identifier: MIT
/* The order of the steps that makes a file of persistent state safe from a power cut. */
#include <fcntl.h>
#include <sys/stat.h>

#include "common/alloc.h"
#include "store/persistent.h"
#include "unit.h"

static char directory[] = "/tmp/ledpanel-XXXXXX", steps[256];

static void note(const char *step)
{
    snprintf(steps + strlen(steps), sizeof(steps) - strlen(steps), "%s; ", step);
}

/* These two replace the C library's, to record what the disk would have at each moment. */

int fsync(int fd)
{
    struct stat status;

    assert_int_equal(fstat(fd, &status), 0);
    note(S_ISDIR(status.st_mode) ? "sync the directory"
         : status.st_size > 0    ? "sync the data"
                                 : "sync nothing");
    return 0;
}

int rename(const char *old, const char *new)
{
    note(strrchr(new, '/') + 1);
    return renameat(AT_FDCWD, old, AT_FDCWD, new);
}

TEST(the_data_is_on_the_disk_before_it_replaces_the_old_file)
{
    _cleanup_free_ char *path = xasprintf("%s/p", (char *)check_alloc(mkdtemp(directory)));
    _cleanup_free_ char *kept = xasprintf("%s.damaged-1", path);
    struct reason why;

    assert_int_equal(persistent_file_write(path, "", &why), 0);
    assert_string_equal(steps, "sync the data; p; sync the directory; ");
    *steps = '\0';
    assert_int_equal(persistent_file_write(path, "", &why), 0);
    assert_string_equal(steps, "");

    assert_int_equal(truncate(path, 30), 0);
    assert_int_equal(persistent_file_write(path, "", &why), 0);
    assert_string_equal(steps, "sync the data; p.damaged-1; p; sync the directory; ");
    assert_int_equal(unlink(path) | unlink(kept) | rmdir(directory), 0);
}

RUN_TESTS(T(the_data_is_on_the_disk_before_it_replaces_the_old_file))
