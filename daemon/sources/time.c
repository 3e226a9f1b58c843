// SPDX-License-Identifier: MIT
#include <libgen.h>
#include <limits.h>
#include <sys/inotify.h>
#include <sys/timerfd.h>

#include "base/timer.h"
#include "common/alloc.h"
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
    int fd = timerfd_create(CLOCK_REALTIME, TFD_NONBLOCK | TFD_CLOEXEC);
    int r = watch_descriptor(watch, fd, EPOLLIN, on_clock_set);

    return r < 0 ? r : arm(fd);
}

/*
 * Calls `visit` for /etc/localtime and each link that it leads to, until `visit` returns nonzero.
 */
static int walk_zone_links(int (*visit)(const char *path, unsigned depth, void *), void *userdata)
{
    _cleanup_free_ char *path = xstrdup("/etc/localtime");
    char target[PATH_MAX];
    int r = 0;

    for (unsigned depth = 0; depth < WATCH_SOURCES_MAX; depth++) {
        ssize_t length = readlink(path, target, sizeof(target));

        r = visit(path, depth, userdata);
        if (r != 0 || length <= 0)
            break;

        _cleanup_free_ char *link = path;
        path = xasprintf("%s/%.*s", *target == '/' ? "" : dirname(link), (int)length, target);
    }
    return r;
}

static int has_component(const char *path, unsigned depth, void *name)
{
    return strstr(path, name) != NULL;
}

static int on_directory_change(sd_event_source *source, const struct inotify_event *event,
                               void *userdata)
{
    struct watch *watch = userdata;

    if (event->len > 0 && !walk_zone_links(has_component, (void *)event->name))
        return 0;
    watch_time_zone(watch); /* the links may lead elsewhere now */
    tzset();                /* localtime_r() does not look at the file again by itself */
    watch->changed(watch->userdata);
    return 0;
}

/*
 * A link is replaced rather than rewritten, so its directory is watched, or the nearest one that
 * exists.
 */
static int watch_directory_of(const char *path, unsigned depth, void *userdata)
{
    struct watch *watch = userdata;
    _cleanup_free_ char *copy = xstrdup(path);
    sd_event_source *old = TAKE_PTR(watch->sources[depth]);
    char *directory = dirname(copy);

    while (access(directory, F_OK) < 0 && strlen(directory) > 1)
        directory = dirname(directory);

    int r = sd_event_add_inotify(event_loop(), &watch->sources[depth], directory,
                                 IN_CREATE | IN_MOVED_TO | IN_CLOSE_WRITE | IN_DELETE,
                                 on_directory_change, watch);
    sd_event_source_disable_unref(old);
    return MIN(r, 0);
}

int watch_time_zone(struct watch *watch)
{
    return walk_zone_links(watch_directory_of, watch);
}
