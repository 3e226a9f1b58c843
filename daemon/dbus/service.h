// SPDX-License-Identifier: MIT
/* The daemon on the bus. The methods here hold no logic: that is in panel/. */
#pragma once

#include <systemd/sd-bus.h>

#include "common/protocol.h"
#include "panel/manager.h"

#define CLIENTS_MAX 400
#define LAYERS_PER_CLIENT_MAX 64
#define CALLS_PER_CLIENT_MAX 256
#define CALLS_MAX 4096

/* Someone who has changed or watches a panel, for as long as they are on the bus. */
struct client {
    struct client *next;
    struct service *service;
    char name[CLIENT_NAME_SIZE], description[OWNER_SIZE];
    sd_bus_slot *departure, *credentials;
    unsigned n_calls;
    char (*watched)[NAME_SIZE];
    size_t n_watched;
};

struct service {
    struct panel_listener listener; /* first, so that the two pointers are one */
    struct manager *manager;
    bool user_bus;
    void (*on_status)(struct service *); /* the service or a panel has come or gone */

    sd_bus *bus;
    bool has_name, is_trying, warned;
    struct timer reconnect;
    uint64_t backoff_us;
    struct throttle announce;
    struct {
        struct timer check;
        bool is_checking, has_struck;
    } stall;

    struct client *clients;
    unsigned n_clients;
    struct call *calls, **calls_end;
    unsigned n_calls;
    struct throttle batch;
};

/* service.c */
void service_init(struct service *service, struct manager *manager, bool user_bus,
                  void (*on_status)(struct service *));
void service_connect(struct service *service);
bool service_has_input(const struct service *service);
void service_done(struct service *service);

/* objects.c */
int objects_add(struct service *service);
int service_reload(struct service *service, char **ret_errors);
void panel_path(const struct panel *panel, char path[PANEL_PATH_SIZE]);
struct panel *panel_at_path(const struct service *service, const char *path);
int bus_error(sd_bus_error *error, int code, const char *message);

static inline struct service *service_of(const struct panel *panel)
{
    return (struct service *)panel->listener;
}

/* signals.c */
void signals_init(struct service *service);

/* stall.c */
void stall_init(struct service *service);
void stall_note_traffic(struct service *service);
int stall_filter(sd_bus_message *message, void *userdata, sd_bus_error *error);

/* clients.c */
int client_get(struct service *service, sd_bus_message *call, struct client **ret,
               struct reason *why);
bool client_watches(const struct client *client, const struct panel *panel);
void client_set_watching(struct client *client, const struct panel *panel, bool watching);
/* For a new connection to the same bus. Their calls cannot be answered on it. */
void clients_follow_again(struct service *service);
void clients_drop_all(struct service *service);

/* calls.c: a call is answered once its result is on the wire. */
struct call_context {
    sd_bus_message *message;
    struct panel *panel;
    struct client *client;
    int late_error; /* to be returned although the call took effect */
    struct reason why;
};

void calls_init(struct service *service);
int call_run(sd_bus_message *message, struct panel *panel, int (*action)(struct call_context *),
             sd_bus_error *error);
void calls_answer(struct service *service, struct panel *panel, bool panel_is_going);
void calls_drop_client(struct service *service, const struct client *client);

/* The objects. */
extern const sd_bus_vtable manager_vtable[], panel_vtable[], input_vtable[], simulator_vtable[],
    log_control_vtable[];
int panel_filter_set(sd_bus_message *message, void *userdata, sd_bus_error *error);

/* sd-bus fixes these signatures. */
#define METHOD(name) int name(sd_bus_message *message, void *userdata, sd_bus_error *error)
#define PROPERTY(name)                                                                   \
    int name(sd_bus *bus, const char *path, const char *interface, const char *property, \
             sd_bus_message *message, void *userdata, sd_bus_error *error)

/* Access is the bus policy's business, so no method asks sd-bus for a privilege check. */
#define OPEN SD_BUS_VTABLE_UNPRIVILEGED
#define CONSTANT SD_BUS_VTABLE_PROPERTY_CONST
#define SIGNALLED SD_BUS_VTABLE_PROPERTY_EMITS_CHANGE
