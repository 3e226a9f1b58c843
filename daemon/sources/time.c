// SPDX-License-Identifier: MIT
#include <sys/inotify.h>
#include <sys/timerfd.h>

#include "base/timer.h"
#include "sources/sources.h"

/* The kernel cancels such a timer when the clock is set, and on resume. It never expires. */
static int arm(int fd)
{
    struct itimerspec never = {.it_value.tv_sec =
                                   (time_t)(sizeof(time_t) > 4 ? INT64_MAX : INT32_MAX)};

    return timerfd_settime(fd, TFD_TIMER_ABSTIME | TFD_TIMER_CANCEL_ON_SET, &never, NULL) < 0 &&
                   errno != ECANCELED
               ? -errno
               : 0;
}

static int on_clock_set(sd_event_source *source, int fd, uint32_t events, void *userdata)
{
    struct watch *watch = userdata;
    int r = arm(fd);

    tzset();
    watch->changed(watch->userdata);
    return r;
}

int watch_wall_clock(struct watch *watch)
{
    if (watch->source)
        return 0;

    int fd = timerfd_create(CLOCK_REALTIME, TFD_NONBLOCK | TFD_CLOEXEC);
    if (fd < 0)
        return -errno;

    int r =
        arm(fd) ?: sd_event_add_io(event_loop(), &watch->source, fd, EPOLLIN, on_clock_set, watch);
    if (r < 0) {
        close(fd);
        return r;
    }
    return sd_event_source_set_io_fd_own(watch->source, true);
}

static int on_etc_change(sd_event_source *source, const struct inotify_event *event, void *userdata)
{
    struct watch *watch = userdata;

    if (event->len == 0 || streq(event->name, "localtime")) {
        tzset(); /* localtime_r() does not look at the file again by itself */
        watch->changed(watch->userdata);
    }
    return 0;
}

/* /etc/localtime is replaced, not rewritten, so it is the directory that has to be watched. */
int watch_time_zone(struct watch *watch)
{
    if (watch->source)
        return 0;
    return sd_event_add_inotify(event_loop(), &watch->source, "/etc",
                                IN_CREATE | IN_MOVED_TO | IN_CLOSE_WRITE | IN_DELETE, on_etc_change,
                                watch);
}
