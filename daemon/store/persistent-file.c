// SPDX-License-Identifier: MIT
#include <fcntl.h>
#include <libgen.h>

#include "common/alloc.h"
#include "common/files.h"
#include "store/fields.h"
#include "store/persistent.h"

#define HEADER "ledpanel-persistent 1"
/* Without this last record, a file that was cut off at the end of a line would look intact. */
#define END "end"

int persistent_file_read(const char *path, char **ret, struct reason *why)
{
    _cleanup_free_ char *text = NULL;
    int r = text_file_read(path, &text, why);
    char *rest = text;
    bool is_intact = r == 0 && streq(strsep(&rest, "\n"), HEADER), has_ended = false;

    *ret = xstrdup("");
    for (char *line; (line = strsep(&rest, "\n"));) {
        _cleanup_free_ char *record = xstrdup(line);

        if (!record_verify(record))
            is_intact &= !*line;
        else if (!(has_ended = record_is(record, END)))
            append_string(ret, "", "%s\n", line);
    }
    if (r < 0 || (is_intact && has_ended))
        return r;
    return FAIL(why, -EBADMSG, "it is damaged");
}

static int write_and_sync(const char *path, const char *records)
{
    _cleanup_(fclosep) FILE *file = fopen(path, "we");
    struct record end;

    if (!file)
        return -errno;
    fprintf(file, HEADER "\n%s", records);
    record_begin(&end, END);
    record_end(&end, file);
    return fflush(file) != 0 || ferror(file) || fsync(fileno(file)) < 0 ? -(errno ?: EIO) : 0;
}

static int move_aside(const char *path)
{
    for (unsigned number = 1;; number++) {
        _cleanup_free_ char *kept = xasprintf("%s.damaged-%u", path, number);

        if (access(kept, F_OK) < 0)
            return rename(path, kept) < 0 ? -errno : 0;
    }
}

/* A rename reaches the disk only when its directory does. */
static int sync_directory_of(const char *path)
{
    _cleanup_free_ char *copy = xstrdup(path);
    _cleanup_close_ int fd = open(dirname(copy), O_RDONLY | O_DIRECTORY | O_CLOEXEC);

    return fd < 0 || fsync(fd) < 0 ? -errno : 0;
}

int persistent_file_write(const char *path, const char *records, struct reason *why)
{
    _cleanup_free_ char *old = NULL, *fresh = xasprintf("%s.new", path);
    int old_result = persistent_file_read(path, &old, why);

    if (old_result == 0 && streq(old, records))
        return 0;

    int r = write_and_sync(fresh, records);
    if (r == 0 && old_result < 0 && old_result != -ENOENT)
        r = move_aside(path);
    if (r == 0)
        r = rename(fresh, path) < 0 ? -errno : sync_directory_of(path);
    if (r == 0)
        return 0;
    unlink(fresh);
    return FAIL(why, r, "%s", strerror(-r));
}
