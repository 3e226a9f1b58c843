// SPDX-License-Identifier: MIT
#pragma once
#include <stdlib.h>
#include <string.h>
#include <systemd/sd-bus.h>

#include "ledpanel.h"
#include "protocol.h"

#define PANEL_NAME_MAX 32
#define HELD_KEYS_MAX 32

#define _cleanup_message_ __attribute__((cleanup(sd_bus_message_unrefp)))

struct ledpanel {
    enum ledpanel_bus bus_type;
    char *name; /* NULL for the default panel */
    char *error;
    sd_bus *bus;
    char **names; /* of the last ledpanel_list() */

    unsigned wanted, subscribed; /* the second is for the present connection */
    int poll_fd, backlog_fd;     /* an epoll set of the bus and of an eventfd; -1 until asked for */
    sd_bus_message *signal;      /* what `event` points into */
    struct ledpanel_event event;
    char held[HELD_KEYS_MAX][PANEL_NAME_MAX + 1];
    unsigned n_held;
    bool daemon_left;
};

/* handle.c */
__attribute__((format(printf, 3, 4))) int fail(struct ledpanel *panel, int error,
                                               const char *format, ...);
int connect_bus(struct ledpanel *panel);

#define PATH_SIZE (sizeof(PANEL_PATH "/") + PANEL_NAME_MAX)
void path_of(const char *name, char path[PATH_SIZE]);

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

/* events.c */
void events_connected(struct ledpanel *panel);
void events_note_backlog(struct ledpanel *panel);

static inline bool equal(const char *a, const char *b)
{
    return a && strcmp(a, b) == 0;
}
