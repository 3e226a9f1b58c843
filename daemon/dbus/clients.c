// SPDX-License-Identifier: MIT
/* Who the clients are, and when they leave. Nothing here waits for the bus. */
#include <inttypes.h>

#include "common/alloc.h"
#include "common/utf8.h"
#include "dbus/service.h"

static void client_drop(struct client *client)
{
    struct service *service = client->service;
    struct client **link = &service->clients;

    while (*link != client)
        link = &(*link)->next;
    *link = client->next;
    service->n_clients--;

    calls_drop_client(service, client);
    LIST_FOR_EACH (panel, service->manager->panels) {
        if (layers_remove_bound(&panel->settings.layers, client->name))
            panel_update(panel, CHANGED_LAYERS);
        /* A bus that restarts hands out the same names again. */
        LIST_FOR_EACH (layer, panel->settings.layers.top)
            if (streq(layer->client, client->name))
                *layer->client = '\0';
    }
    sd_bus_slot_unref(client->departure);
    sd_bus_slot_unref(client->credentials);
    free(client->watched);
    free(client);
}

void clients_drop_all(struct service *service)
{
    for (struct client *client = service->clients, *next; client; client = next) {
        next = client->next;
        client_drop(client);
    }
}

static METHOD(on_departure)
{
    client_drop(userdata);
    return 0;
}

/* Without its match a client's departure would go unnoticed, so it is forgotten now. */
static METHOD(on_match_added)
{
    if (sd_bus_message_get_error(message))
        client_drop(userdata);
    return 0;
}

static void describe(struct client *client, uint32_t pid)
{
    _cleanup_free_ char *path = xasprintf("/proc/%" PRIu32 "/comm", pid);
    _cleanup_(fclosep) FILE *file = fopen(path, "re");
    char command[32];

    if (!file || !fgets(command, sizeof(command), file))
        COPY_STRING(command, "process");
    snprintf(client->description, sizeof(client->description), "%s[%" PRIu32 "] %s",
             utf8_make_printable(trim(command)), pid, client->name);

    LIST_FOR_EACH (panel, client->service->manager->panels)
        LIST_FOR_EACH (layer, panel->settings.layers.top)
            if (streq(layer->client, client->name))
                COPY_STRING(layer->owner, client->description);
}

/* This is asked after the match is in place, so it also catches a client that had left by then. */
static METHOD(on_credentials)
{
    uint32_t pid;

    if (sd_bus_message_is_method_error(message, SD_BUS_ERROR_NAME_HAS_NO_OWNER))
        client_drop(userdata);
    else if (!sd_bus_message_get_error(message) && sd_bus_message_read(message, "u", &pid) > 0)
        describe(userdata, pid);
    return 0;
}

/* Drops the client if it cannot be followed. */
static int follow(struct client *client)
{
    sd_bus *bus = client->service->bus;
    _cleanup_free_ char *match =
        xasprintf("type='signal',sender='org.freedesktop.DBus',interface='org.freedesktop.DBus',"
                  "member='NameOwnerChanged',arg0='%s'",
                  client->name);

    client->departure = sd_bus_slot_unref(client->departure);
    client->credentials = sd_bus_slot_unref(client->credentials);
    int r = sd_bus_add_match_async(bus, &client->departure, match, on_departure, on_match_added,
                                   client);
    if (r >= 0)
        r = sd_bus_call_method_async(bus, &client->credentials, BUS_DRIVER,
                                     "GetConnectionUnixProcessID", on_credentials, client, "s",
                                     client->name);
    if (r < 0)
        client_drop(client);
    return r;
}

void clients_follow_again(struct service *service)
{
    for (struct client *client = service->clients, *next; client; client = next) {
        next = client->next;
        calls_drop_client(service, client);
        follow(client);
    }
}

int client_get(struct service *service, sd_bus_message *call, struct client **ret,
               struct reason *why)
{
    const char *name = sd_bus_message_get_sender(call) ?: "";

    LIST_FOR_EACH (client, service->clients) {
        if (streq(client->name, name)) {
            *ret = client;
            return 0;
        }
    }
    if (service->n_clients == CLIENTS_MAX)
        return FAIL(why, -E2BIG, "the daemon serves at most %d clients at once", CLIENTS_MAX);

    struct client *client = NEW(struct client, 1);
    *client = (struct client){.next = service->clients, .service = service};
    COPY_STRING(client->name, name);
    COPY_STRING(client->description, name);
    service->clients = client;
    service->n_clients++;

    int r = follow(client);
    if (r < 0)
        return FAIL(why, -E2BIG, "cannot keep track of another client: %s", strerror(-r));
    *ret = client;
    return 0;
}

/* By name, so that a watch outlives a reload of its panel. */
bool client_watches(const struct client *client, const struct panel *panel)
{
    for (size_t i = 0; i < client->n_watched; i++)
        if (streq(client->watched[i], panel->config->name))
            return true;
    return false;
}

void client_set_watching(struct client *client, const struct panel *panel, bool watching)
{
    for (size_t i = client->n_watched; i-- > 0;)
        if (streq(client->watched[i], panel->config->name) ||
            !manager_find_panel(client->service->manager, client->watched[i]))
            memmove(client->watched[i], client->watched[--client->n_watched], NAME_SIZE);
    if (watching)
        copy_string(*APPEND(client->watched, client->n_watched), NAME_SIZE, panel->config->name);
}
