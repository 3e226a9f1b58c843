// SPDX-License-Identifier: MIT
/* Monitors the system through events. Each watch calls back when something may have changed. */
#pragma once

#include <systemd/sd-bus.h>
#include <systemd/sd-device.h>
#include <systemd/sd-event.h>

#include "common/macros.h"

#define WATCH_SOURCES_MAX 8

struct watch {
    void (*changed)(void *userdata);
    void *userdata;

    bool is_running;
    sd_event_source *sources[WATCH_SOURCES_MAX];
    sd_device_monitor *monitor;
    sd_bus *bus;
};

int watch_network(struct watch *watch); /* links, addresses and routes */
int watch_block_devices(struct watch *watch);
int watch_gpio_chips(struct watch *watch);
int watch_host_name(struct watch *watch);
int watch_wall_clock(struct watch *watch); /* it was set, or the machine resumed */
int watch_time_zone(struct watch *watch);
int watch_clock_sync(struct watch *watch); /* it calls back once, when the clock is synchronised */

/* watch.c */

/*
 * The watch takes ownership of the descriptor, even on failure. For a negative one, it returns
 * -errno.
 */
int watch_descriptor(struct watch *watch, int fd, uint32_t events, sd_event_io_handler_t handler);
void watch_stop(struct watch *watch);

bool link_exists(const char *pattern);
bool link_has_carrier(const char *pattern);
bool block_device_is_present(const char *pattern);
bool sd_card_is_present(void);

/*
 * Once this is true, it stays true. In the systemd service, only watch_clock_sync() can update it.
 */
bool clock_is_synced(void);
