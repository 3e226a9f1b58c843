// SPDX-License-Identifier: MIT
/*
 * However setup ends, it leaves all as it was unless it has succeeded. So each permit has a guard:
 * a process that waits on a pipe, and takes the permit back if that closes without a word.
 */
#include <fcntl.h>
#include <sys/wait.h>

#include "setup/setup.h"
#include "system/programs.h"

#define GUARDS_MAX 8

static struct {
    pid_t pid;
    int pipe;
} guards[GUARDS_MAX];
static size_t n_guards;

static bool start_guard(const char *const *undo)
{
    int ends[2];
    char word;

    if (n_guards == GUARDS_MAX || pipe2(ends, O_CLOEXEC) < 0)
        return false;

    pid_t pid = fork();
    if (pid == 0) {
        /* In a session of its own, it outlasts Ctrl-C and a closed terminal. */
        setsid();
        close(ends[1]);
        if (read(ends[0], &word, 1) != 1)
            execv(*undo, (char **)undo);
        _exit(EXIT_SUCCESS);
    }
    close(ends[0]);
    guards[n_guards].pid = pid;
    guards[n_guards++].pipe = ends[1];
    return pid > 0;
}

bool permit_get(const char *device, bool unbind)
{
    _cleanup_free_ char *program = program_path("ledpanel-allow"), *output = NULL;
    const char *first = unbind ? "--unbind" : device, *second = unbind ? device : NULL;

    if (!start_guard((const char *[]){program, "--undo", first, second, NULL})) {
        complain(EXIT_FAILURE, "cannot start the process that would undo it");
        return false;
    }
    if (program_run((const char *[]){program, first, second, NULL}, &output) == EXIT_SUCCESS)
        return true;
    complain(EXIT_FAILURE, "%s", trim(output));
    return false;
}

void permits_end(bool keep)
{
    while (n_guards > 0) {
        n_guards--;
        if (keep && guards[n_guards].pid > 0)
            (void)!write(guards[n_guards].pipe, "", 1);
        close(guards[n_guards].pipe);
        if (guards[n_guards].pid > 0)
            waitpid(guards[n_guards].pid, NULL, 0);
    }
}
