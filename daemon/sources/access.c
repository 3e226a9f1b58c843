// SPDX-License-Identifier: MIT
/* Why the service cannot reach a path, and what the user can do about it. */
#include "sources/readers.h"

#include <sys/stat.h>
#include <sys/statvfs.h>

#include "common/alloc.h"
#include "common/protocol.h"

bool runs_under_unit;

const struct hidden_directory *hidden_directory_of(const char *path)
{
    static const struct hidden_directory hidden[] = {
        {"/home", "ProtectHome=read-only"},     {"/root", "ProtectHome=read-only"},
        {"/run/user", "ProtectHome=read-only"}, {"/tmp", "PrivateTmp=no"},
        {"/var/tmp", "PrivateTmp=no"},
    };

    /* The add-on's unit hides nothing. */
    for (size_t i = 0; i < ELEMENTSOF(hidden) && !IN_KODI_ADDON; i++) {
        const char *rest = startswith(path, hidden[i].path);

        if (rest && (!*rest || *rest == '/'))
            return &hidden[i];
    }
    return NULL;
}

/*
 * Instead of such a directory, the service sees either one without any permissions or a private one
 * that is writable. The real directory would be read-only, like the rest of the system.
 */
static const struct hidden_directory *find_hidden(const char *path)
{
    const struct hidden_directory *hidden = runs_under_unit ? hidden_directory_of(path) : NULL;
    struct statvfs mount;
    struct stat status;

    if (hidden && stat(hidden->path, &status) == 0 && status.st_mode & ACCESSPERMS &&
        statvfs(hidden->path, &mount) == 0 && mount.f_flag & ST_RDONLY)
        return NULL;
    return hidden;
}

int check_not_hidden(const char *path, struct reason *why)
{
    const struct hidden_directory *hidden = find_hidden(path);

    return hidden ? FAIL(why, -EACCES, HIDDEN_DISK_FORMAT, path, hidden->unit_setting) : 0;
}

/* Returns the first directory above `path` that may not be entered, or NULL. The caller frees it.
 */
static char *find_closed_directory(const char *path)
{
    for (const char *end = path; (end = strchr(end + 1, '/'));) {
        _cleanup_free_ char *directory = check_alloc(strndup(path, (size_t)(end - path)));

        if (access(directory, X_OK) < 0)
            return errno == EACCES ? TAKE_PTR(directory) : NULL;
    }
    return NULL;
}

int explain_unreadable(const char *path, int error, struct reason *why)
{
    const struct hidden_directory *hidden = find_hidden(path);
    _cleanup_free_ char *closed = error == EACCES ? find_closed_directory(path) : NULL;

    if (hidden)
        return FAIL(why, -error, "cannot read %s: %s, because " HIDDEN_FILE_FORMAT, path,
                    strerror(error), hidden->path);
    /*
     * The remedy is a command to paste into a shell, so it must not include a name that contains a
     * quote.
     */
    if (!IN_KODI_ADDON && closed && !strchr(closed, '\''))
        return FAIL(why, -error,
                    "cannot read %s: %s" REMEDY "let the service enter the directory above it: "
                    "sudo setfacl -m u:" DAEMON_USER ":x '%s'",
                    path, strerror(error), closed);
    if (error == EACCES)
        return FAIL(why, -error,
                    "cannot read %s: %s" REMEDY "put it where the user " BY_SYSTEM(
                        DAEMON_USER, "root") " can read it, such as in /run with mode 644",
                    path, strerror(error));
    return FAIL(why, -error, "cannot read %s: %s", path, strerror(error));
}
