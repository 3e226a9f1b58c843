// SPDX-License-Identifier: MIT
/* Computes another user's access from a file's mode and ACL, which needs no privilege. */
#include <endian.h>
#include <grp.h>
#include <linux/posix_acl.h>
#include <linux/posix_acl_xattr.h>
#include <pwd.h>
#include <sys/stat.h>
#include <sys/xattr.h>

#include "diagnose/checks.h"

#define READ_AND_WRITE (ACL_READ | ACL_WRITE)
#define ENTRIES_IN_LIST_MAX 64

static bool is_member(const struct passwd *user, gid_t group)
{
    gid_t groups[256];
    int n_groups = ELEMENTSOF(groups);

    if (getgrouplist(user->pw_name, user->pw_gid, groups, &n_groups) < 0)
        return false;
    while (n_groups > 0)
        if (groups[--n_groups] == group)
            return true;
    return false;
}

static bool suffices(unsigned permissions)
{
    return (permissions & READ_AND_WRITE) == READ_AND_WRITE;
}

int service_may_open(const char *device)
{
    const struct passwd *user = getpwnam(DAEMON_USER);
    struct {
        struct posix_acl_xattr_header header;
        struct posix_acl_xattr_entry entries[ENTRIES_IN_LIST_MAX];
    } list;
    struct stat status;

    if (!user)
        return -ESRCH;
    if (stat(device, &status) < 0)
        return false;
    if (status.st_uid == user->pw_uid)
        return suffices(status.st_mode >> 6);

    ssize_t size = getxattr(device, "system.posix_acl_access", &list, sizeof(list));
    if (size < (ssize_t)sizeof(list.header))
        return suffices(status.st_mode >> (is_member(user, status.st_gid) ? 3 : 0));

    /* With an ACL, the group bits of the mode are the mask for the entries below. */
    for (size_t i = 0; i < ((size_t)size - sizeof(list.header)) / sizeof(*list.entries); i++) {
        unsigned tag = le16toh(list.entries[i].e_tag), id = le32toh(list.entries[i].e_id);
        bool allows = suffices(le16toh(list.entries[i].e_perm) & status.st_mode >> 3);

        if (tag == ACL_USER && id == user->pw_uid)
            return allows;
        if (allows && ((tag == ACL_GROUP && is_member(user, id)) ||
                       (tag == ACL_GROUP_OBJ && is_member(user, status.st_gid))))
            return true;
    }
    return suffices(status.st_mode);
}
