// SPDX-License-Identifier: MIT
#include "poller.h"

#include <fcntl.h>
#include <sys/epoll.h>
#include <sys/timerfd.h>

static int control(const struct poller *poller, int operation, int fd, int events)
{
    return epoll_ctl(poller->fd, operation, fd, &(struct epoll_event){.events = (uint32_t)events});
}

int poller_open(struct poller *poller)
{
    if (poller->fd >= 0)
        return 0;
    if ((poller->fd = epoll_create1(EPOLL_CLOEXEC)) >= 0 &&
        (poller->alarm_fd = timerfd_create(CLOCK_MONOTONIC, TFD_CLOEXEC | TFD_NONBLOCK)) >= 0 &&
        control(poller, EPOLL_CTL_ADD, poller->alarm_fd, EPOLLIN) == 0)
        return 0;

    int error = errno;
    poller_close(poller);
    return -error;
}

void poller_close(struct poller *poller)
{
    closep(&poller->fd);
    closep(&poller->alarm_fd);
    closep(&poller->socket_fd);
    *poller = POLLER_CLOSED;
}

void poller_unshare(struct poller *poller)
{
    struct poller own = POLLER_CLOSED;

    if (poller->fd >= 0 && poller_open(&own) == 0 && dup3(own.fd, poller->fd, O_CLOEXEC) >= 0) {
        close(own.fd);
        own.fd = poller->fd;
        poller->fd = -1;
    }
    poller_close(poller);
    *poller = own;
}

/*
 * Closing a socket does not remove it from an epoll set while a forked child has it open, so it
 * must be removed explicitly. sd-bus closes its descriptor without notice, so the set gets a
 * duplicate that the poller owns.
 */
static void set_socket(struct poller *poller, int socket_fd, int events)
{
    if (socket_fd < 0 && poller->socket_fd >= 0) {
        control(poller, EPOLL_CTL_DEL, poller->socket_fd, 0);
        close(poller->socket_fd);
        poller->socket_fd = -1;
    } else if (poller->socket_fd >= 0) {
        control(poller, EPOLL_CTL_MOD, poller->socket_fd, events);
    } else if (socket_fd >= 0) {
        poller->socket_fd = fcntl(socket_fd, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
        control(poller, EPOLL_CTL_ADD, poller->socket_fd, events);
    }
}

void poller_set(struct poller *poller, int socket_fd, int events, uint64_t due_us)
{
    struct itimerspec alarm = {0};

    if (poller->fd < 0)
        return;
    set_socket(poller, socket_fd, events);
    if (due_us != NEVER)
        alarm.it_value = timespec_from_ns(MAX(due_us, 1) * NSEC_PER_USEC);
    timerfd_settime(poller->alarm_fd, TFD_TIMER_ABSTIME, &alarm, NULL);
}
