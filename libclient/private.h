// SPDX-License-Identifier: MIT
#pragma once
#include <stdlib.h>
#include <string.h>
#include <systemd/sd-bus.h>
#include <time.h>

#include "common/protocol.h"
#include "ledpanel.h"

#define HELD_KEYS_MAX 32
#define MATCHES_MAX 5
#define WANT_ANY_CHANGE (LEDPANEL_WANT_CHANGES | LEDPANEL_WANT_FRAMES)

#define _cleanup_message_ __attribute__((cleanup(sd_bus_message_unrefp)))

struct ledpanel {
    enum ledpanel_bus bus_type;
    char *name; /* NULL for the default panel */
    char *error;
    sd_bus *bus;
    char **names; /* of the last ledpanel_list() */

    unsigned wanted, matched; /* interests; the second is for the present connection */
    sd_bus_slot *matches[MATCHES_MAX];
    char matched_path[PANEL_PATH_SIZE];
    bool must_renew;
    uint64_t renew_us;
    int poll_fd, alarm_fd; /* an epoll set of the bus and of a timer; -1 until needed */

    sd_bus_message *signal; /* what `event` points into */
    struct ledpanel_event event;
    char held[HELD_KEYS_MAX][PANEL_NAME_MAX + 1];
    unsigned n_held;
    bool daemon_left;
};

/* handle.c */
__attribute__((format(printf, 3, 4))) int fail(struct ledpanel *panel, int error,
                                               const char *format, ...);
int connect_bus(struct ledpanel *panel);
void disconnect_bus(struct ledpanel *panel);

/* call.c. The interface tells which object is meant. */
int call_new(struct ledpanel *panel, const char *interface, const char *member,
             sd_bus_message **ret);

/* `appended` is the result of adding the arguments. `ret_reply` may be NULL. */
int call_send(struct ledpanel *panel, sd_bus_message *request, int appended,
              sd_bus_message **ret_reply);
int call(struct ledpanel *panel, sd_bus_message **ret_reply, const char *interface,
         const char *member, const char *types, ...);

/* options.c */
int append_options(sd_bus_message *message, const struct ledpanel_options *options);

/* subscription.c */
void subscription_connected(struct ledpanel *panel);
void subscription_forget(struct ledpanel *panel);
/* Makes the descriptor readable now, or when it is time to renew, or not at all. */
void subscription_set_alarm(struct ledpanel *panel);
/* Subscribes again if that is due. Returns 1 if it did, and fails only if access is denied. */
int subscription_renew(struct ledpanel *panel);

static inline uint64_t now_us(void)
{
    struct timespec now;

    clock_gettime(CLOCK_MONOTONIC, &now);
    return (uint64_t)now.tv_sec * 1000000 + (uint64_t)now.tv_nsec / 1000;
}

static inline bool equal(const char *a, const char *b)
{
    return a && strcmp(a, b) == 0;
}
