// SPDX-License-Identifier: MIT
/*
 * Traffic on the bus schedules a check for half a second later. If the socket then still has output
 * that the bus has not read, the daemon sends the bus a query. If the reply does not arrive in time
 * and the output is still unread, the bus has stalled, and the caller reconnects. stall.h explains
 * why that happens.
 */
#include "dbus/stall.h"

#include <linux/sockios.h>
#include <poll.h>
#include <sys/ioctl.h>

#define CHECK_DELAY_US (USEC_PER_SEC / 2)
/* A bus that takes longer than this to answer a query is considered stalled. */
#define BUS_TIMEOUT_US (2 * USEC_PER_SEC)

bool bus_has_input(sd_bus *bus)
{
    uint64_t n_queued = 0;

    sd_bus_get_n_queued_read(bus, &n_queued);
    return n_queued > 0 ||
           poll(&(struct pollfd){.fd = sd_bus_get_fd(bus), .events = POLLIN}, 1, 0) > 0;
}

static bool has_unread_output(sd_bus *bus)
{
    int n_unread = 0;

    return bus && ioctl(sd_bus_get_fd(bus), SIOCOUTQ, &n_unread) == 0 && n_unread > 0;
}

static METHOD(on_ping_reply)
{
    struct stall *stall = userdata;

    stall->is_checking = false;
    /* The reply may also be late because it is queued behind a flood of calls. */
    if (sd_bus_message_is_method_error(message, SD_BUS_ERROR_NO_REPLY) &&
        has_unread_output(stall->bus) && !bus_has_input(stall->bus))
        stall->stalled(stall->userdata);
    /* Messages sent after the query may be stuck, so the checks continue until all are read. */
    else
        stall_note_traffic(stall);
    return 0;
}

static void on_check(void *userdata)
{
    _cleanup_(sd_bus_message_unrefp) sd_bus_message *ping = NULL;
    struct stall *stall = userdata;

    stall->is_checking =
        has_unread_output(stall->bus) &&
        sd_bus_message_new_method_call(stall->bus, &ping, BUS_DRIVER, "GetId") >= 0 &&
        sd_bus_call_async(stall->bus, NULL, ping, on_ping_reply, stall, BUS_TIMEOUT_US) >= 0;
}

void stall_init(struct stall *stall, void (*stalled)(void *), void *userdata)
{
    *stall = (struct stall){.stalled = stalled, .userdata = userdata};
    timer_init(&stall->check, CLOCK_MONOTONIC, on_check, stall);
}

void stall_done(struct stall *stall)
{
    timer_done(&stall->check);
}

void stall_watch(struct stall *stall, sd_bus *bus)
{
    stall->bus = bus;
    stall->is_checking = false;
    /*
     * Only the queries in this file have a timeout. Other replies may be queued behind a flood of
     * calls, and sd-bus closes the connection if the reply to an AddMatch is late. No other file
     * may therefore make a blocking call.
     */
    if (bus)
        sd_bus_set_method_call_timeout(bus, NEVER);
}

void stall_note_traffic(struct stall *stall)
{
    if (!stall->is_checking)
        timer_set(&stall->check, now_us(CLOCK_MONOTONIC) + CHECK_DELAY_US);
    stall->is_checking = true;
}

int stall_ask_if_privileged(struct stall *stall, sd_bus *bus)
{
    sd_bus_set_method_call_timeout(bus, BUS_TIMEOUT_US);

    int r = sd_bus_query_sender_privilege(sd_bus_get_current_message(bus), -1);
    sd_bus_set_method_call_timeout(bus, NEVER);
    /*
     * The periodic check cannot run while this blocks, so a series of such calls would postpone it.
     */
    if (r == -ETIMEDOUT && has_unread_output(stall->bus))
        stall->stalled(stall->userdata);
    return r;
}

/* The query is sent after everything that is queued, and unlike a flush it has a timeout. */
void bus_flush_unless_stalled(sd_bus *bus)
{
    _cleanup_(sd_bus_message_unrefp) sd_bus_message *ping = NULL;
    uint64_t n_queued = 0;

    sd_bus_get_n_queued_write(bus, &n_queued);
    if (n_queued > 0 && sd_bus_message_new_method_call(bus, &ping, BUS_DRIVER, "GetId") >= 0)
        sd_bus_call(bus, ping, BUS_TIMEOUT_US, NULL, NULL);
}
