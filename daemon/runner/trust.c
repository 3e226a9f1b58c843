// SPDX-License-Identifier: MIT
#include "runner/runner.h"

#include <limits.h>
#include <pwd.h>
#include <sys/stat.h>

#include "common/alloc.h"
#include "common/protocol.h"

#define LINKS_MAX 40

/*
 * Others may add entries to a sticky directory such as /tmp. That is safe, because the next step
 * rejects any entry that root does not own.
 */
static int check_entry(const char *path, struct stat *ret, struct reason *why)
{
    if (lstat(path, ret) < 0)
        return FAIL(why, errno == ENOENT ? -ENOENT : -EIO, "cannot check %s: %m", path);
    if (ret->st_uid != 0)
        return FAIL(why, -EPERM, "%s is not owned by root, so its commands are not run", path);
    /* With an ACL, the group bits are the maximum that any of its entries allows. */
    if (ret->st_mode & (S_IWGRP | S_IWOTH) && !S_ISLNK(ret->st_mode) &&
        !(S_ISDIR(ret->st_mode) && ret->st_mode & S_ISVTX))
        return FAIL(why, -EPERM,
                    "%s is writable by users other than root, so its commands are not run", path);
    return 0;
}

/*
 * Follows the path step by step, through its links. If only root can change each step, nobody else
 * can swap the file after this check.
 */
int trust_file(const char *path, struct reason *why)
{
    _cleanup_free_ char *here = realpath(*path == '/' ? "/" : ".", NULL);
    _cleanup_free_ char *ahead = xasprintf("%s/%s", here ?: "/proc/self/cwd", path),
                        *behind = xstrdup("/");
    unsigned n_links = 0;
    struct stat status;
    int r = check_entry("/", &status, why);

    for (char *rest = ahead, *name; r == 0 && (name = strsep(&rest, "/"));) {
        _cleanup_free_ char *step = xasprintf("%s%s%s", behind, behind[1] ? "/" : "", name);
        char target[PATH_MAX];

        if (!*name || (r = check_entry(step, &status, why)) < 0)
            continue;
        if (!S_ISLNK(status.st_mode)) {
            free(behind);
            behind = TAKE_PTR(step);
            continue;
        }

        ssize_t length = readlink(step, target, sizeof(target));
        if (length <= 0 || ++n_links > LINKS_MAX)
            return FAIL(why, -ELOOP, "cannot follow the link %s", step);
        if (*target == '/')
            behind[1] = '\0';

        rest = xasprintf("%.*s/%s", (int)length, target, rest ?: "");
        free(ahead);
        ahead = rest;
    }
    return r;
}

/* Anyone may address a signal to us, so the bus is asked who currently owns the daemon's name. */
bool trust_sender(sd_bus_message *signal)
{
    _cleanup_(sd_bus_message_unrefp) sd_bus_message *name_reply = NULL, *user_reply = NULL;
    sd_bus *bus = sd_bus_message_get_bus(signal);
    const struct passwd *daemon_user = getpwnam(DAEMON_USER);
    const char *owner;
    uint32_t uid;

    return sd_bus_call_method(bus, BUS_DRIVER, "GetNameOwner", NULL, &name_reply, "s", BUS_NAME) >=
               0 &&
           sd_bus_message_read(name_reply, "s", &owner) > 0 &&
           streq(owner, sd_bus_message_get_sender(signal) ?: "") &&
           sd_bus_call_method(bus, BUS_DRIVER, "GetConnectionUnixUser", NULL, &user_reply, "s",
                              owner) >= 0 &&
           sd_bus_message_read(user_reply, "u", &uid) > 0 &&
           (uid == 0 || uid == getuid() || (daemon_user && uid == daemon_user->pw_uid));
}
