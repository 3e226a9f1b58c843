// SPDX-License-Identifier: MIT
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
