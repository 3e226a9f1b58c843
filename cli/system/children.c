// SPDX-License-Identifier: MIT
#include "system/children.h"

#include <fcntl.h>
#include <sys/prctl.h>
#include <sys/wait.h>

#include "common/files.h"
#include "common/time.h"

#define GRACE_US (2 * USEC_PER_SEC)
#define POLL_US 5000

static sigset_t awaited, usual_mask;

/* The terminal itself sends Ctrl-C to all our processes. */
static bool is_from_keyboard(const siginfo_t *info)
{
    return (info->si_signo == SIGINT || info->si_signo == SIGQUIT) && info->si_code == SI_KERNEL;
}

static int exit_status_of(int status)
{
    return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}

static void relay_signals_to(pid_t child)
{
    siginfo_t info;
    int status;

    while (waitpid(child, &status, WNOHANG) != child)
        if (sigwaitinfo(&awaited, &info) > 0 && info.si_signo != SIGCHLD &&
            !is_from_keyboard(&info))
            kill(child, info.si_signo);
    _exit(exit_status_of(status));
}

int children_init(void)
{
    static const int numbers[] = {SIGHUP, SIGINT, SIGQUIT};
    struct sigaction action;

    signal(SIGCHLD, SIG_DFL);
    sigemptyset(&awaited);
    sigaddset(&awaited, SIGCHLD);
    sigaddset(&awaited, SIGTERM);
    /* A blocked signal would arrive even if it is ignored, as SIGHUP is under nohup. */
    for (size_t i = 0; i < ELEMENTSOF(numbers); i++)
        if (sigaction(numbers[i], NULL, &action) == 0 && action.sa_handler != SIG_IGN)
            sigaddset(&awaited, numbers[i]);
    sigprocmask(SIG_BLOCK, &awaited, &usual_mask);

    /*
     * A shell that has exec'd this program may have left it children, such as the reader of its
     * output. A forked process has none, so all its children and adopted orphans are its own.
     */
    pid_t parent = getpid(), pid = fork();
    if (pid < 0)
        return print_error(EXIT_FAILURE, "cannot start a process: %m");
    if (pid > 0)
        relay_signals_to(pid);
    prctl(PR_SET_PDEATHSIG, SIGTERM);
    prctl(PR_SET_CHILD_SUBREAPER, 1);
    return getppid() == parent ? EXIT_SUCCESS : EXIT_FAILURE;
}

pid_t child_start(const char *const *argv, int log)
{
    pid_t parent = getpid(), pid = fork();

    if (pid < 0)
        print_error(EXIT_FAILURE, "cannot start %s: %m", argv[0]);
    if (pid != 0)
        return pid;

    /*
     * The child gets this signal even if this process is killed. A command gets SIGHUP, because an
     * interactive shell ignores SIGTERM.
     */
    prctl(PR_SET_PDEATHSIG, log >= 0 ? SIGTERM : SIGHUP);
    sigprocmask(SIG_SETMASK, &usual_mask, NULL);
    if (log >= 0) {
        setsid();
        dup2(open("/dev/null", O_RDONLY | O_CLOEXEC), STDIN_FILENO);
        dup2(log, STDOUT_FILENO);
        dup2(log, STDERR_FILENO);
    }
    if (getppid() == parent)
        execvp(argv[0], (char **)argv);
    _exit(print_error(errno == ENOENT ? 127 : 126, "cannot run %s: %m", argv[0]));
}

int child_await(pid_t child, int timeout_ms)
{
    struct timespec timeout = timespec_from_ns((uint64_t)MAX(timeout_ms, 0) * NSEC_PER_MSEC);
    siginfo_t info;
    int status;

    while (waitpid(child, &status, WNOHANG) != child) {
        int number = sigtimedwait(&awaited, &info, timeout_ms < 0 ? NULL : &timeout);
        /* A command such as a shell survives Ctrl-C, so this process must survive it too. */
        bool is_for_command = timeout_ms < 0 && number > 0 && is_from_keyboard(&info);

        if (number < 0 && errno == EAGAIN)
            return -1;
        if (number > 0 && number != SIGCHLD && !is_for_command)
            return 128 + number;
    }
    return exit_status_of(status);
}

/* The line is "PID (NAME) STATE PARENT ...", and the name may have any character in it. */
static bool is_our_child(const char *process)
{
    _cleanup_free_ char *path = xasprintf("%s/stat", process);
    _cleanup_(fclosep) FILE *file = fopen(path, "re");
    char line[512];
    size_t length = file ? fread(line, 1, sizeof(line) - 1, file) : 0;

    line[length] = '\0';

    const char *end = strrchr(line, ')');
    return end && strlen(end) > 4 && strtol(end + 4, NULL, 10) == getpid();
}

/*
 * Returns the number of remaining children. This process adopts the orphans of any child that
 * exits.
 */
static unsigned signal_children(pid_t which, int number)
{
    _cleanup_(paths_done) struct paths processes = {0};
    unsigned n_left = 0;

    while (waitpid(-1, NULL, WNOHANG) > 0)
        ;
    directory_list("/proc", "[0-9]*", &processes);
    for (size_t i = 0; i < processes.count; i++) {
        pid_t pid = (pid_t)strtol(processes.items[i] + strlen("/proc/"), NULL, 10);

        if ((which == 0 || pid == which) && is_our_child(processes.items[i]))
            n_left += kill(pid, number) == 0;
    }
    return n_left;
}

void children_end(pid_t which)
{
    uint64_t force_us = now_us(CLOCK_MONOTONIC) + GRACE_US;

    while (signal_children(which, now_us(CLOCK_MONOTONIC) < force_us ? SIGTERM : SIGKILL) > 0)
        usleep(POLL_US);
}
