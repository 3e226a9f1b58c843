// SPDX-License-Identifier: MIT
#include <arpa/inet.h>
#include <fnmatch.h>
#include <ifaddrs.h>
#include <linux/if.h>
#include <linux/if_link.h>
#include <linux/rtnetlink.h>

#include "base/timer.h"
#include "sources/readers.h"
#include "sources/sources.h"

#define FLICKER_US (125 * USEC_PER_MSEC)
/* Any address that only the default route leads to. Nothing is ever sent there. */
#define FAR_AWAY 0x01020304

DEFINE_CLEANUP(struct ifaddrs *, freeifaddrs)

#define FOR_EACH_ENTRY(item, list) \
    for (const struct ifaddrs *item = (list); item; item = item->ifa_next)

static struct ifaddrs *list_links(void)
{
    struct ifaddrs *links;

    return getifaddrs(&links) < 0 ? NULL : links;
}

bool link_has_carrier(const char *pattern)
{
    _cleanup_(freeifaddrsp) struct ifaddrs *links = list_links();

    FOR_EACH_ENTRY (link, links)
        if (link->ifa_flags & IFF_LOWER_UP && fnmatch(pattern, link->ifa_name, 0) == 0)
            return true;
    return false;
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

/* Asks the kernel which address it would send from. It answers before send() returns. */
static bool find_route_source(struct in_addr *ret)
{
    _cleanup_close_ int fd = socket(AF_NETLINK, SOCK_RAW | SOCK_CLOEXEC, NETLINK_ROUTE);
    struct {
        struct nlmsghdr header;
        struct rtmsg route;
        struct rtattr key;
        uint32_t destination;
    } question = {{sizeof(question), RTM_GETROUTE, NLM_F_REQUEST, 0, 0},
                  {.rtm_family = AF_INET, .rtm_dst_len = 32},
                  {RTA_LENGTH(sizeof(uint32_t)), RTA_DST},
                  htonl(FAR_AWAY)};
    struct {
        struct nlmsghdr header;
        struct rtmsg route;
        struct rtattr keys[256];
    } answer;

    if (send(fd, &question, sizeof(question), 0) < 0)
        return false;

    /* RTA_NEXT subtracts an unsigned int, which the ssize_t of a 32-bit machine cannot hold. */
    int64_t size = recv(fd, &answer, sizeof(answer), MSG_DONTWAIT);
    if (size < (ssize_t)sizeof(question) || answer.header.nlmsg_type != RTM_NEWROUTE)
        return false;
    size -= (ssize_t)offsetof(__typeof__(answer), keys);
    for (struct rtattr *key = answer.keys; RTA_OK(key, size); key = RTA_NEXT(key, size)) {
        if (key->rta_type == RTA_PREFSRC) {
            memcpy(ret, RTA_DATA(key), sizeof(*ret));
            return true;
        }
    }
    return false;
}

static int read_address(struct reading *reading)
{
    struct in_addr address;
    bool is_found = find_route_source(&address);
    _cleanup_(freeifaddrsp) struct ifaddrs *links = is_found ? NULL : list_links();

    FOR_EACH_ENTRY (link, links) {
        if (!is_found && link->ifa_addr && link->ifa_addr->sa_family == AF_INET &&
            (link->ifa_flags & (IFF_UP | IFF_LOOPBACK)) == IFF_UP) {
            address = ((const struct sockaddr_in *)link->ifa_addr)->sin_addr;
            is_found = true;
        }
    }
    if (!is_found)
        return FAIL(&reading->why, -ENETDOWN, "this machine has no IPv4 address");
    inet_ntop(AF_INET, &address, reading->text, sizeof(reading->text));
    return 0;
}

const struct reader reader_address = {"ip", read_address, false, NEVER};

/* The messages only say when to look again, so an overrun of the socket loses nothing. */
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
