// SPDX-License-Identifier: MIT
/* The private state of a handle. Each file below uses only the files that are listed before it. */
#pragma once

#include "connection.h"

struct ledpanel {
    char *name; /* NULL for the default panel */
    char *error;
    char **names; /* of the last ledpanel_list() */
    struct connection connection;
};

/* handle.c */

_printf_(3, 4) int fail(struct ledpanel *panel, int error, const char *format, ...);
void free_names(char **names);

/* Returns false if no panel can have this name. NULL is the default panel. */
bool path_for_name(const char *name, char path[PANEL_PATH_SIZE]);

/* call.c */

/* Starts a call to the named panel, or to the manager if the interface is the manager's. */
int call_new(struct ledpanel *panel, const char *name, const char *interface, const char *member,
             sd_bus_message **ret);

/* `appended` is the result of adding the arguments. `ret_reply` may be NULL. */
int call_send(struct ledpanel *panel, const char *name, sd_bus_message *request, int appended,
              sd_bus_message **ret_reply);

/* Both steps, for the handle's own panel. */
int call(struct ledpanel *panel, sd_bus_message **ret_reply, const char *interface,
         const char *member, const char *types, ...);

int fail_denied(struct ledpanel *panel);

/* options.c */

int append_options(sd_bus_message *message, const struct ledpanel_options *options);
