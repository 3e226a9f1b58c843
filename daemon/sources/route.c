// SPDX-License-Identifier: MIT
#include "sources/route.h"

#include <linux/rtnetlink.h>
#include <net/if.h>

#define ANSWER_SIZE 8192

/* The sizes are signed and wide, because RTA_NEXT() and NLMSG_NEXT() may make them negative. */
static void read_attributes(struct rtattr *attribute, int64_t size, struct route *route)
{
    for (; RTA_OK(attribute, size); attribute = RTA_NEXT(attribute, size)) {
        uint32_t *value = RTA_DATA(attribute);

        if (attribute->rta_type == RTA_OIF)
            if_indextoname(*value, route->link);
        else if (attribute->rta_type == RTA_MULTIPATH)
            if_indextoname((unsigned)((struct rtnexthop *)value)->rtnh_ifindex, route->link);
        else if (attribute->rta_type == RTA_GATEWAY)
            route->gateway = *value;
        else if (attribute->rta_type == RTA_PREFSRC)
            route->source = *value;
    }
}

/* The kernel lists routes by their destination, and those to the same one by their metric. */
struct route route_find_default(void)
{
    _cleanup_close_ int fd = socket(AF_NETLINK, SOCK_RAW | SOCK_CLOEXEC, NETLINK_ROUTE);
    struct {
        struct nlmsghdr header;
        struct rtmsg route;
    } question = {{sizeof(question), RTM_GETROUTE, NLM_F_REQUEST | NLM_F_DUMP, 0, 0},
                  {.rtm_family = AF_INET}};
    struct nlmsghdr answer[ANSWER_SIZE / sizeof(struct nlmsghdr)];
    struct route route = {0};

    send(fd, &question, sizeof(question), 0);
    for (int64_t size; (size = recv(fd, answer, sizeof(answer), MSG_DONTWAIT)) > 0;) {
        for (struct nlmsghdr *item = answer; NLMSG_OK(item, size); item = NLMSG_NEXT(item, size)) {
            struct rtmsg *found = NLMSG_DATA(item);

            if (item->nlmsg_type != RTM_NEWROUTE || found->rtm_table != RT_TABLE_MAIN ||
                found->rtm_dst_len != 0 || found->rtm_type != RTN_UNICAST ||
                found->rtm_flags & RTNH_F_LINKDOWN)
                continue;
            read_attributes(RTM_RTA(found), (int64_t)RTM_PAYLOAD(item), &route);
            return route;
        }
    }
    return route;
}
