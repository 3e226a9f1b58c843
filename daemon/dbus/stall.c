// SPDX-License-Identifier: MIT
/*
 * dbus-daemon charges a message to its sender until the receiver has read it, and stops reading
 * from a sender that is over its quota. So one client that never reads would silence the daemon for
 * all. A new connection has a new quota, and the bus drops what is sent to a client that is full.
 */
#include <linux/sockios.h>
#include <sys/ioctl.h>

#include "base/log.h"
#include "dbus/service.h"

#define CHECK_DELAY_US (USEC_PER_SEC / 2)
#define PING_TIMEOUT_US (2 * USEC_PER_SEC)

static bool has_unread_output(const struct service *service)
{
    int n_unread = 0;

    return service->has_name && ioctl(sd_bus_get_fd(service->bus), SIOCOUTQ, &n_unread) == 0 &&
           n_unread > 0;
}

static METHOD(on_ping_reply)
{
    struct service *service = userdata;

    service->stall.is_checking = false;
    /* The answer may also be late because it stands behind a flood of calls. */
    if (sd_bus_message_is_method_error(message, SD_BUS_ERROR_NO_REPLY) &&
        has_unread_output(service) && !service_has_input(service)) {
        log_warning("The bus has stopped reading, most likely because a client does not read what "
                    "it is sent; connecting again");
        service->stall.has_struck = service->warned = true;
        service->has_name = false;
        timer_set(&service->reconnect, 0);
    }
    return 0;
}

static void on_check(void *userdata)
{
    _cleanup_(sd_bus_message_unrefp) sd_bus_message *ping = NULL;
    struct service *service = userdata;

    service->stall.is_checking =
        has_unread_output(service) &&
        sd_bus_message_new_method_call(service->bus, &ping, BUS_DRIVER, "GetId") >= 0 &&
        sd_bus_call_async(service->bus, NULL, ping, on_ping_reply, service, PING_TIMEOUT_US) >= 0;
}

void stall_init(struct service *service)
{
    timer_init(&service->stall.check, CLOCK_MONOTONIC, on_check, service);
}

void stall_note_traffic(struct service *service)
{
    if (!service->stall.is_checking)
        timer_set(&service->stall.check, now_us(CLOCK_MONOTONIC) + CHECK_DELAY_US);
    service->stall.is_checking = true;
}

METHOD(stall_filter)
{
    if (sd_bus_message_is_method_call(message, NULL, NULL) > 0)
        stall_note_traffic(userdata);
    return 0;
}
