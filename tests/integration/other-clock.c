// SPDX-License-Identifier: MIT
/*
 * Preloaded into the daemon, this stands in for the kernel's side of the system clock, which no
 * test may touch. The file $CLOCK_STATE says "synced", "unsynced" or "refused", and SIGUSR1 says
 * that the clock has been set.
 */
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/syscall.h>
#include <sys/timerfd.h>
#include <sys/timex.h>
#include <unistd.h>

static volatile sig_atomic_t wall_timer = -1;

int adjtimex(struct timex *ntx)
{
    int fd = open(getenv("CLOCK_STATE") ?: "", O_RDONLY | O_CLOEXEC);
    char initial = 'u';

    (void)!read(fd, &initial, 1);
    close(fd);
    ntx->maxerror = initial == 's' ? 1000 : 16000000;
    errno = EPERM;
    return initial == 'r' ? -1 : 0;
}

static void on_clock_set(int number)
{
    // NOLINTNEXTLINE(bugprone-signal-handler): it is a bare system call
    timerfd_settime(wall_timer, 0, &(struct itimerspec){.it_value.tv_nsec = 1}, NULL);
}

int timerfd_create(clockid_t clock_id, int flags)
{
    int fd = (int)syscall(SYS_timerfd_create, clock_id, flags);

    if (clock_id == CLOCK_REALTIME) {
        wall_timer = fd;
        signal(SIGUSR1, on_clock_set);
    }
    return fd;
}
