// SPDX-License-Identifier: MIT
#include "base/timer.h"
#include "sources/sources.h"

/* If `type` is given, only a device of that type on the MMC bus counts. */
static bool is_present(const char *pattern, const char *type)
{
    _cleanup_(sd_device_enumerator_unrefp) sd_device_enumerator *devices = NULL;

    return sd_device_enumerator_new(&devices) >= 0 &&
           sd_device_enumerator_allow_uninitialized(devices) >= 0 &&
           sd_device_enumerator_add_match_subsystem(devices, "block", true) >= 0 &&
           sd_device_enumerator_add_match_sysname(devices, pattern) >= 0 &&
           (!type ||
            sd_device_enumerator_add_match_sysattr(devices, "device/type", type, true) >= 0) &&
           sd_device_enumerator_get_device_first(devices);
}

bool block_device_is_present(const char *pattern)
{
    return is_present(pattern, NULL);
}

/* The numbers of the card and of the built-in eMMC differ from one kernel to the next. */
bool sd_card_is_present(void)
{
    return is_present("mmcblk*", "SD");
}

static int on_device(sd_device_monitor *monitor, sd_device *device, void *userdata)
{
    struct watch *watch = userdata;

    watch->changed(watch->userdata);
    return 0;
}

int watch_block_devices(struct watch *watch)
{
    int r = sd_device_monitor_new(&watch->monitor);
    if (r >= 0)
        r = sd_device_monitor_filter_add_match_subsystem_devtype(watch->monitor, "block", NULL);
    if (r >= 0)
        r = sd_device_monitor_attach_event(watch->monitor, event_loop());
    if (r >= 0)
        r = sd_device_monitor_start(watch->monitor, on_device, watch);
    return r;
}
