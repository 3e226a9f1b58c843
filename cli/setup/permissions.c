// SPDX-License-Identifier: MIT
/*
 * Unless setup succeeds, it must not leave any changes behind, however it ends. ledpanel-allow
 * therefore runs with --on-trial: it keeps running, and undoes its changes if its input is closed
 * without the word "keep".
 */
#include <spawn.h>
#include <sys/socket.h>
#include <sys/wait.h>

#include "setup/setup.h"
#include "system/programs.h"

static struct permit {
    pid_t pid;
    int socket;
} * permissions;
static size_t n_permissions;

/* The child gets its own session, so that it survives Ctrl-C and a closed terminal. */
static int spawn_on(int socket, const char *const *argv, pid_t *ret)
{
    posix_spawn_file_actions_t actions;
    posix_spawnattr_t attributes;

    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, socket, STDIN_FILENO);
    posix_spawn_file_actions_adddup2(&actions, socket, STDOUT_FILENO);
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSID);

    int error = posix_spawn(ret, *argv, &actions, &attributes, (char **)argv, environ);
    posix_spawn_file_actions_destroy(&actions);
    posix_spawnattr_destroy(&attributes);
    return error;
}

bool permission_grant(const char *device, bool unbind)
{
    _cleanup_free_ char *program = program_path("ledpanel-allow");
    const char *argv[] = {program, "--on-trial", unbind ? "--unbind" : device,
                          unbind ? device : NULL, NULL};
    char answer[16];
    int ends[2];
    pid_t pid;

    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) < 0)
        return !print_error(EXIT_FAILURE, "cannot create a socket: %m");

    int error = spawn_on(ends[1], argv, &pid);
    close(ends[1]);
    if (error) {
        close(ends[0]);
        return !print_error(EXIT_FAILURE, "cannot run %s: %s", program, strerror(error));
    }
    *APPEND(permissions, n_permissions) = (struct permit){pid, ends[0]};
    /* The child replies when it has succeeded. Otherwise it prints an error and exits. */
    return read(ends[0], answer, sizeof(answer)) > 0;
}

void permissions_end(bool keep)
{
    while (n_permissions > 0) {
        const struct permit *permit = &permissions[--n_permissions];

        if (keep)
            send(permit->socket, "keep\n", strlen("keep\n"), MSG_NOSIGNAL);
        close(permit->socket);
        waitpid(permit->pid, NULL, 0);
    }
    free(TAKE_PTR(permissions));
}
