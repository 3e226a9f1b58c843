// SPDX-License-Identifier: MIT
#include "dbus/clients.h"

#include <inttypes.h>

#include "common/alloc.h"
#include "common/utf8.h"

static void stop_following(struct client *client)
{
    client->departure = sd_bus_slot_unref(client->departure);
    client->pid_query = sd_bus_slot_unref(client->pid_query);
}

static void drop(struct client *client)
{
    struct clients *clients = client->clients;
    struct client **link = &clients->first;

    while (*link != client)
        link = &(*link)->next;
    *link = client->next;
    clients->count--;

    panels_forget_client(clients->panels, client->name);
    clients->leaving(clients->userdata, client);
    stop_following(client);
    free(client->watched);
    free(client);
}

void clients_drop_all(struct clients *clients)
{
    for (struct client *client = clients->first, *next; client; client = next) {
        next = client->next;
        drop(client);
    }
}

/* Any client can address such a signal to us, and sd_bus_track would believe it. */
static METHOD(on_owner_changed)
{
    const char *name, *before, *after;

    if (is_from_bus(message) && sd_bus_message_read(message, "sss", &name, &before, &after) > 0 &&
        !*after)
        drop(userdata);
    return 0;
}

static METHOD(on_pid)
{
    struct client *client = userdata;
    char command[32];
    uint32_t pid;

    if (is_from_bus(message) &&
        sd_bus_message_is_method_error(message, SD_BUS_ERROR_NAME_HAS_NO_OWNER)) {
        drop(client);
        return 0;
    }
    if (sd_bus_message_get_error(message) || sd_bus_message_read(message, "u", &pid) <= 0)
        return 0;

    _cleanup_free_ char *path = xasprintf("/proc/%" PRIu32 "/comm", pid);
    _cleanup_(fclosep) FILE *file = fopen(path, "re");
    if (!file || !fgets(command, sizeof(command), file))
        COPY_STRING(command, "process");
    snprintf(client->description, sizeof(client->description), "%s[%" PRIu32 "] %s",
             utf8_make_printable(trim(command)), pid, client->name);
    FOR_EACH_PANEL (panel, client->clients->panels)
        panel_describe_client(panel, client->name, client->description);
    return 0;
}

/*
 * The client may disconnect before the bus has installed the match. The query that follows detects
 * that.
 */
static int follow(struct client *client, sd_bus *bus)
{
    _cleanup_free_ char *match = xasprintf(OWNER_MATCH("%s"), client->name);

    stop_following(client);

    int r = sd_bus_add_match_async(bus, &client->departure, match, on_owner_changed, NULL, client);
    return r < 0 ? r
                 : sd_bus_call_method_async(bus, &client->pid_query, BUS_DRIVER,
                                            "GetConnectionUnixProcessID", on_pid, client, "s",
                                            client->name);
}

void clients_follow_on(struct clients *clients, sd_bus *bus)
{
    LIST_FOR_EACH (client, clients->first)
        follow(client, bus);
}

int clients_get(struct clients *clients, sd_bus_message *call, struct client **ret,
                struct reason *why)
{
    const char *name = sd_bus_message_get_sender(call) ?: "";

    LIST_FOR_EACH (client, clients->first) {
        if (streq(client->name, name)) {
            *ret = client;
            return 0;
        }
    }
    if (clients->count == CLIENTS_MAX)
        return FAIL(why, -E2BIG, "the daemon serves at most %d clients at once", CLIENTS_MAX);

    struct client *client = NEW(struct client, 1);
    *client = (struct client){.next = clients->first, .clients = clients};
    COPY_STRING(client->name, name);
    COPY_STRING(client->description, name);
    clients->first = client;
    clients->count++;

    int r = follow(client, sd_bus_message_get_bus(call));
    if (r < 0) {
        drop(client);
        return FAIL(why, -E2BIG, "cannot keep track of another client: %s", strerror(-r));
    }
    *ret = client;
    return 0;
}

/* Watches are stored by panel name, so that they survive a reload. */
bool clients_watch(const struct clients *clients, const struct panel *panel)
{
    LIST_FOR_EACH (client, clients->first)
        for (size_t i = 0; i < client->n_watched; i++)
            if (streq(client->watched[i], panel_config(panel)->name))
                return true;
    return false;
}

void client_set_watching(struct client *client, const struct panel *panel, bool watching)
{
    const char *name = panel_config(panel)->name;

    /* The names of removed panels are dropped too, or the list could grow without limit. */
    for (size_t i = client->n_watched; i-- > 0;)
        if (streq(client->watched[i], name) ||
            !panels_find(client->clients->panels, client->watched[i]))
            memmove(client->watched[i], client->watched[--client->n_watched], NAME_SIZE);
    if (watching)
        copy_string(*APPEND(client->watched, client->n_watched), NAME_SIZE, name);
}
