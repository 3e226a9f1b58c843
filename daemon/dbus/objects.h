// SPDX-License-Identifier: MIT
/* The objects on the bus, and the state that their handlers use. The logic is in panel/. */
#pragma once

#include "dbus/calls.h"
#include "dbus/connection.h"

#define POSTPONED_MAX 32

/* The userdata of every member of a panel's interfaces. */
struct panel_object {
    struct objects *objects;
    struct panel *panel;  /* NULL in a free slot */
    unsigned unannounced; /* changes that are yet to be signalled */
    char path[PANEL_PATH_SIZE];
};

/* An additional interface for every panel. Its handlers find `userdata` through their object. */
struct extension {
    const char *interface;
    const sd_bus_vtable *vtable;
    void *userdata;
};

struct objects {
    struct panel_listener listener; /* first, so that a pointer to it points to the whole */
    struct panel_set *panels;
    struct extension extension;          /* optional */
    void (*on_status)(struct objects *); /* the bus or a panel was added or removed */

    struct connection connection;
    struct clients clients;
    struct calls calls;
    struct throttle announce;
    struct client *trial_client; /* NULL unless a section is on trial */
    struct timer blanking;
    int sleep_delay_fd; /* logind delays a suspend until this is closed */
    bool commands_are_run;
    /* These wait for a font: a reload that has no caller, and calls of the manager's methods. */
    bool is_reload_due;
    sd_bus_message *postponed[POSTPONED_MAX];
    unsigned n_postponed;
    struct panel_object items[PANELS_MAX];
};

/* A panel gets its object when it is first used, and keeps it until the object is zeroed. */
struct panel_object *object_of_panel(struct objects *objects, struct panel *panel);

/* Returns NULL if no panel is there. */
struct panel_object *object_at_path(struct objects *objects, const char *path);

static inline const struct panel_config *object_config(const struct panel_object *object)
{
    return panel_config(object->panel);
}

static inline const struct panel_state *object_state(const struct panel_object *object)
{
    return panel_state(object->panel);
}

/* Defines method_ACTION, which replies once the action's result has been sent to the chip. */
#define WIRE_METHOD(action)                                                               \
    METHOD(method_##action)                                                               \
    {                                                                                     \
        struct panel_object *object = userdata;                                           \
        return calls_run(&object->objects->calls, message, object->panel, action, error); \
    }
