// SPDX-License-Identifier: MIT
#include <fcntl.h>

#include "base/timer.h"
#include "sources/sources.h"

int watch_descriptor(struct watch *watch, int fd, uint32_t events, sd_event_io_handler_t handler)
{
    int r =
        fd < 0 ? -errno : sd_event_add_io(event_loop(), watch->sources, fd, events, handler, watch);

    if (r >= 0)
        return sd_event_source_set_io_fd_own(*watch->sources, true);
    closep(&fd);
    return r;
}

void watch_stop(struct watch *watch)
{
    for (size_t i = 0; i < WATCH_SOURCES_MAX; i++)
        watch->sources[i] = sd_event_source_disable_unref(watch->sources[i]);
    watch->monitor = sd_device_monitor_unref(watch->monitor);
    watch->bus = sd_bus_close_unref(watch->bus);
    watch->is_running = false;
}

static int on_host_name(sd_event_source *source, int fd, uint32_t events, void *userdata)
{
    struct watch *watch = userdata;

    watch->changed(watch->userdata);
    return 0;
}

/*
 * The kernel signals a new name as EPOLLERR on this file. epoll always reports that, so no events
 * are asked for.
 */
int watch_host_name(struct watch *watch)
{
    return watch_descriptor(watch, open("/proc/sys/kernel/hostname", O_RDONLY | O_CLOEXEC), 0,
                            on_host_name);
}

static int on_device(sd_device_monitor *monitor, sd_device *device, void *userdata)
{
    struct watch *watch = userdata;

    watch->changed(watch->userdata);
    return 0;
}

static int watch_devices(struct watch *watch, const char *subsystem)
{
    int r = sd_device_monitor_new(&watch->monitor);
    if (r >= 0)
        r = sd_device_monitor_filter_add_match_subsystem_devtype(watch->monitor, subsystem, NULL);
    if (r >= 0)
        r = sd_device_monitor_attach_event(watch->monitor, event_loop());
    if (r >= 0)
        r = sd_device_monitor_start(watch->monitor, on_device, watch);
    return r;
}

int watch_block_devices(struct watch *watch)
{
    return watch_devices(watch, "block");
}

int watch_gpio_chips(struct watch *watch)
{
    return watch_devices(watch, "gpio");
}
