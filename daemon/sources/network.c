// SPDX-License-Identifier: MIT
#include <arpa/inet.h>
#include <fnmatch.h>
#include <ifaddrs.h>
#include <linux/if.h>
#include <linux/if_link.h>
#include <linux/rtnetlink.h>

#include "base/timer.h"
#include "sources/readers.h"
#include "sources/route.h"
#include "sources/sources.h"

#define FLICKER_US (125 * USEC_PER_MSEC)

DEFINE_CLEANUP(struct ifaddrs *, freeifaddrs)

#define FOR_EACH_ENTRY(item, list) \
    for (const struct ifaddrs *item = (list); item; item = item->ifa_next)

static struct ifaddrs *list_links(void)
{
    struct ifaddrs *links;

    return getifaddrs(&links) < 0 ? NULL : links;
}

static bool any_link_has(unsigned flags, const char *pattern)
{
    _cleanup_(freeifaddrsp) struct ifaddrs *links = list_links();

    FOR_EACH_ENTRY (link, links)
        if ((link->ifa_flags & flags) == flags && fnmatch(pattern, link->ifa_name, 0) == 0)
            return true;
    return false;
}

bool link_exists(const char *pattern)
{
    return any_link_has(0, pattern);
}

bool link_has_carrier(const char *pattern)
{
    return any_link_has(IFF_LOWER_UP, pattern);
}

/* The kernel does not announce packets, so this looks at the counters. */
static int read_traffic(struct reading *reading)
{
    enum {
        PACKETS,
        WAS_LIT,
        WHEN
    };
    _cleanup_(freeifaddrsp) struct ifaddrs *links = list_links();
    uint64_t *memory = reading->memory, n_packets = 0, now = now_us(CLOCK_BOOTTIME);

    FOR_EACH_ENTRY (link, links) {
        const struct rtnl_link_stats *counters = link->ifa_data;

        if (counters && fnmatch(reading->pattern, link->ifa_name, 0) == 0)
            n_packets += (uint64_t)counters->rx_packets + counters->tx_packets;
    }

    bool is_busy = n_packets > memory[PACKETS] && now - memory[WHEN] < 2 * reader_traffic.every_us;
    memory[WAS_LIT] = is_busy && !memory[WAS_LIT];
    memory[PACKETS] = n_packets;
    memory[WHEN] = now;
    reading->again_us = is_busy ? FLICKER_US : 0;
    COPY_STRING(reading->text, memory[WAS_LIT] ? "1" : "");
    return 0;
}

const struct reader reader_traffic = {"traffic", read_traffic, false, USEC_PER_SEC};

static in_addr_t ipv4_of(const struct sockaddr *address)
{
    return ((const struct sockaddr_in *)address)->sin_addr.s_addr;
}

/* Ranks how well an address represents the machine. 0 means not at all. */
static unsigned rank_address(const struct ifaddrs *entry, const struct route *route)
{
    if (!entry->ifa_addr || entry->ifa_addr->sa_family != AF_INET ||
        (entry->ifa_flags & (IFF_LOWER_UP | IFF_LOOPBACK)) != IFF_LOWER_UP)
        return 0;

    /* A second address of a link may have a label such as eth0:1. */
    const char *label = startswith(entry->ifa_name, route->link);
    if (!*route->link || !label || (*label && *label != ':'))
        return 1;
    return (ipv4_of(entry->ifa_addr) ^ route->gateway) & ipv4_of(entry->ifa_netmask) ? 2 : 3;
}

static int read_address(struct reading *reading)
{
    struct route route = route_find_default();
    _cleanup_(freeifaddrsp) struct ifaddrs *links = route.source ? NULL : list_links();
    in_addr_t address = route.source;
    unsigned best = 0;

    FOR_EACH_ENTRY (entry, links) {
        if (rank_address(entry, &route) > best) {
            best = rank_address(entry, &route);
            address = ipv4_of(entry->ifa_addr);
        }
    }
    if (!address)
        return FAIL(&reading->why, -ENETDOWN,
                    "this machine has no IPv4 address" REMEDY "connect it to a network");
    inet_ntop(AF_INET, &address, reading->text, sizeof(reading->text));
    return 0;
}

const struct reader reader_address = {"ip", read_address, false, NEVER};

/*
 * The messages only trigger a new look at the network. They are discarded, so an overrun of the
 * socket loses nothing.
 */
static int on_message(sd_event_source *source, int fd, uint32_t events, void *userdata)
{
    struct watch *watch = userdata;

    while (recv(fd, NULL, 0, MSG_TRUNC) >= 0 || errno == ENOBUFS)
        ;
    watch->changed(watch->userdata);
    return 0;
}

int watch_network(struct watch *watch)
{
    struct sockaddr_nl address = {
        .nl_family = AF_NETLINK, .nl_groups = RTMGRP_LINK | RTMGRP_IPV4_IFADDR | RTMGRP_IPV4_ROUTE};
    int fd = socket(AF_NETLINK, SOCK_RAW | SOCK_CLOEXEC | SOCK_NONBLOCK, NETLINK_ROUTE);
    int r = watch_descriptor(watch, fd, EPOLLIN, on_message);

    return r < 0 ? r : bind(fd, (struct sockaddr *)&address, sizeof(address)) < 0 ? -errno : 0;
}
