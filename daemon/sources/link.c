// SPDX-License-Identifier: MIT
#include <fnmatch.h>
#include <ifaddrs.h>
#include <linux/if.h>
#include <linux/rtnetlink.h>
#include <sys/socket.h>

#include "base/timer.h"
#include "sources/sources.h"

bool link_has_carrier(const char *pattern)
{
    struct ifaddrs *links;
    bool found = false;

    if (getifaddrs(&links) < 0)
        return false;
    for (const struct ifaddrs *link = links; link; link = link->ifa_next)
        found |= link->ifa_flags & IFF_LOWER_UP && fnmatch(pattern, link->ifa_name, 0) == 0;
    freeifaddrs(links);
    return found;
}

/* The messages only say when to look again, so an overrun of the socket loses nothing. */
static int on_message(sd_event_source *source, int fd, uint32_t events, void *userdata)
{
    struct watch *watch = userdata;

    while (recv(fd, NULL, 0, MSG_TRUNC) >= 0 || errno == ENOBUFS)
        ;
    watch->changed(watch->userdata);
    return 0;
}

int watch_links(struct watch *watch)
{
    struct sockaddr_nl address = {.nl_family = AF_NETLINK, .nl_groups = RTMGRP_LINK};

    if (watch->source)
        return 0;

    int fd = socket(AF_NETLINK, SOCK_RAW | SOCK_CLOEXEC | SOCK_NONBLOCK, NETLINK_ROUTE);
    if (fd < 0)
        return -errno;

    int r = bind(fd, (struct sockaddr *)&address, sizeof(address)) < 0
                ? -errno
                : sd_event_add_io(event_loop(), &watch->source, fd, EPOLLIN, on_message, watch);
    if (r < 0) {
        close(fd);
        return r;
    }
    return sd_event_source_set_io_fd_own(watch->source, true);
}
