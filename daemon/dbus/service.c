// SPDX-License-Identifier: MIT
/* The connection to the bus, which may come late, and may go and come back. */
#include "dbus/service.h"

#include <poll.h>

#include "base/log.h"

static void disconnect(struct service *service)
{
    service->has_name = service->is_trying = service->stall.is_checking = false;
    service->bus = sd_bus_close_unref(service->bus);
}

static void retry_later(struct service *service, const char *cause)
{
    if (!service->warned)
        log_warning("No %s bus (%s); the panels keep running, and the daemon keeps trying",
                    service->user_bus ? "session" : "system", cause);
    service->warned = true;
    service->has_name = service->is_trying = false;
    clients_drop_all(service);
    service->backoff_us = next_backoff_us(service->backoff_us);
    timer_set(&service->reconnect, now_us(CLOCK_MONOTONIC) + service->backoff_us);
    service->on_status(service);
}

static METHOD(on_disconnected)
{
    retry_later(userdata, "the connection was lost");
    return 0;
}

static METHOD(on_name_reply)
{
    const sd_bus_error *failure = sd_bus_message_get_error(message);
    struct service *service = userdata;
    uint32_t result = 0;

    if (failure && !sd_bus_error_has_name(failure, SD_BUS_ERROR_ACCESS_DENIED)) {
        retry_later(service, failure->message ?: failure->name);
        return 0;
    }
    if (failure || sd_bus_message_read(message, "u", &result) < 0 || result != 1) {
        log_error(failure ? "The bus policy does not let this user own " BUS_NAME
                            "; install the package, or try --user"
                          : "Another ledpaneld already owns " BUS_NAME " on this bus");
        return sd_event_exit(event_loop(), EXIT_FAILURE);
    }

    if (service->warned)
        log_info("Connected to the bus");
    service->has_name = true;
    service->warned = service->is_trying = service->stall.has_struck = false;
    service->backoff_us = 0;
    service->on_status(service);
    /* A timer may have ended while nobody could be told. */
    LIST_FOR_EACH (panel, service->manager->panels)
        panel_update(panel, 0);
    return 0;
}

void service_connect(struct service *service)
{
    /* A bus that does not read a connection does not see it close either. */
    uint64_t name_flags = SD_BUS_NAME_ALLOW_REPLACEMENT |
                          (service->stall.has_struck ? SD_BUS_NAME_REPLACE_EXISTING : 0);

    disconnect(service);

    int r = (service->user_bus ? sd_bus_open_user : sd_bus_open_system)(&service->bus);
    if (r == -ENOMEDIUM) {
        log_error(
            "There is no session bus: DBUS_SESSION_BUS_ADDRESS is not set. Try dbus-run-session.");
        sd_event_exit(event_loop(), EXIT_FAILURE);
        return;
    }
    if (r >= 0)
        r = sd_bus_attach_event(service->bus, event_loop(), SD_EVENT_PRIORITY_NORMAL);
    if (r >= 0)
        r = objects_add(service);
    if (r >= 0)
        r = sd_bus_match_signal_async(service->bus, NULL, "org.freedesktop.DBus.Local", NULL,
                                      "org.freedesktop.DBus.Local", "Disconnected", on_disconnected,
                                      NULL, service);
    if (r >= 0)
        r = sd_bus_request_name_async(service->bus, NULL, BUS_NAME, name_flags, on_name_reply,
                                      service);
    if (r >= 0)
        clients_follow_again(service);
    service->is_trying = r >= 0;
    if (r < 0)
        retry_later(service, strerror(-r));
}

bool service_has_input(const struct service *service)
{
    return poll(&(struct pollfd){.fd = sd_bus_get_fd(service->bus), .events = POLLIN}, 1, 0) > 0;
}

static void on_reconnect(void *userdata)
{
    service_connect(userdata);
}

void service_init(struct service *service, struct manager *manager, bool user_bus,
                  void (*on_status)(struct service *))
{
    *service = (struct service){.manager = manager,
                                .user_bus = user_bus,
                                .on_status = on_status,

                                .is_trying = true};
    timer_init(&service->reconnect, CLOCK_MONOTONIC, on_reconnect, service);
    calls_init(service);
    stall_init(service);
    signals_init(service);
}

void service_done(struct service *service)
{
    if (service->has_name)
        sd_bus_flush(service->bus);
    clients_drop_all(service);
    disconnect(service);
    timer_done(&service->stall.check);
    throttle_done(&service->announce);
    throttle_done(&service->batch);
    timer_done(&service->reconnect);
}
