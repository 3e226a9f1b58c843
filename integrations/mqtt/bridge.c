// SPDX-License-Identifier: MIT
/*
 * The main loop. It keeps one device for each of the daemon's panels, and the connection to the
 * broker.
 *
 * Each connection starts by collecting the retained messages of this node. The bridge has no state
 * of its own on disk, so that is how it finds the entities that were removed while it was away, and
 * the text that it showed before a reboot. It subscribes to those topics, waits for the answer, and
 * cancels the subscription. The second answer follows the last retained message.
 */
#include "bridge.h"

#include <signal.h>
#include <sys/signalfd.h>
#include <systemd/sd-daemon.h>

#include "common/document.h"
#include "common/log.h"
#include "common/time.h"
#include "device.h"
#include "topics.h"

#define RETRY_FIRST_US (USEC_PER_SEC / 2)
#define RETRY_MAX_US (8 * USEC_PER_SEC)
#define STABLE_US (60 * USEC_PER_SEC)
/* After this many connections in a row that were not stable, a second bridge is suspected. */
#define SUSPICIOUS_LOSSES 3

enum phase {
    PHASE_DISCONNECTED,
    PHASE_SUBSCRIBING,
    PHASE_UNSUBSCRIBING,
    PHASE_SERVING,
};

struct bridge {
    const struct config *config;
    enum ledpanel_bus bus;
    char *status_topic;

    struct broker broker;
    enum phase phase;
    bool is_online; /* The broker has been told so. */
    uint64_t connect_us, retry_delay_us;
    unsigned n_early_losses;
    struct reason broker_problem; /* the last one that was logged */

    struct ledpanel *daemon;
    uint64_t list_us; /* when to list the panels again, or NEVER */
    int list_error;   /* the last one that was logged */
    struct device *devices;
};

static struct device *find_device(const struct bridge *bridge, const char *name)
{
    LIST_FOR_EACH (device, bridge->devices)
        if (streq(device->name, name))
            return device;
    return NULL;
}

/* Returns NULL if no panel can have this name. */
static struct device *get_device(struct bridge *bridge, const char *name)
{
    struct device *device = find_device(bridge, name);
    struct reason unused;

    if (device || check_name("panel", name, &unused) < 0)
        return device;
    device = device_new(&bridge->broker, name);
    device->next = bridge->devices;
    return bridge->devices = device;
}

static bool is_collecting(const struct bridge *bridge)
{
    return bridge->phase == PHASE_SUBSCRIBING || bridge->phase == PHASE_UNSUBSCRIBING;
}

/* `topic` is what follows the discovery prefix. */
static void on_discovery_message(struct bridge *bridge, const char *topic,
                                 const struct message *message)
{
    _cleanup_free_ char *id = device_id(bridge->config, "");
    const char *rest = startswith(startswith(topic, "/device/") ?: "", id);
    _cleanup_free_ char *name = rest ? check_alloc(strndup(rest, strcspn(rest, "/"))) : NULL;
    struct device *device = name && is_collecting(bridge) ? get_device(bridge, name) : NULL;

    if (device)
        device_collect_discovery(device, message);
    /* Home Assistant has started, and wants everything again. */
    if (streq(topic, "/status") && streq(message->payload, "online") && !message->is_retained) {
        LIST_FOR_EACH (each, bridge->devices)
            device_repeat(each);
        bridge->is_online = false;
    }
}

/* `topic` is what follows the node's name. */
static void on_panel_message(struct bridge *bridge, const char *topic,
                             const struct message *message)
{
    _cleanup_free_ char *copy = xstrdup(topic);
    char *rest = copy;
    const char *name = strsep(&rest, "/");
    bool is_collected = is_collecting(bridge) && message->is_retained;
    struct device *device =
        is_collected && rest ? get_device(bridge, name) : find_device(bridge, name);

    if (device && rest && is_collected)
        device_collect_state(device, rest, message);
    else if (device && rest)
        device_receive(device, rest, message);
}

static void on_message(void *userdata, const struct message *message)
{
    struct bridge *bridge = userdata;
    const char *discovery_prefix = bridge->config->discovery_prefix;
    _cleanup_free_ char *node = node_topic(bridge->config, "");
    const char *rest;

    if ((rest = startswith(message->topic, node)))
        on_panel_message(bridge, rest, message);
    else if (discovery_prefix && (rest = startswith(message->topic, discovery_prefix)))
        on_discovery_message(bridge, rest, message);
}

static void subscribe_to_retained(struct bridge *bridge, bool is_wanted)
{
    _cleanup_free_ char *states = node_topic(bridge->config, "#");

    broker_subscribe(&bridge->broker, states, is_wanted);
    if (bridge->config->discovery_prefix) {
        _cleanup_free_ char *devices = discovery_topic(bridge->config, "+");

        broker_subscribe(&bridge->broker, devices, is_wanted);
    }
}

/* This is called whenever the broker has answered everything so far. */
static void advance(struct bridge *bridge)
{
    const struct config *config = bridge->config;

    if (bridge->phase == PHASE_DISCONNECTED) {
        log_info("Connected to %s as node %s", config->broker, config->node);
        sd_notifyf(false, "STATUS=Connected to %s", config->broker);
        bridge->broker_problem = (struct reason){0};
        LIST_FOR_EACH (device, bridge->devices)
            device_forget_published(device);
        subscribe_to_retained(bridge, true);
        bridge->phase = PHASE_SUBSCRIBING;
    } else if (bridge->phase == PHASE_SUBSCRIBING) {
        subscribe_to_retained(bridge, false);
        bridge->phase = PHASE_UNSUBSCRIBING;
    } else if (bridge->phase == PHASE_UNSUBSCRIBING) {
        if (config->discovery_prefix) {
            _cleanup_free_ char *births = xasprintf("%s/status", config->discovery_prefix);

            broker_subscribe(&bridge->broker, births, true);
        }
        bridge->phase = PHASE_SERVING;
        bridge->list_us = 0;
    }
}

static void retry_later(struct bridge *bridge, struct reason *why)
{
    uint64_t now = now_us(CLOCK_MONOTONIC);
    bool was_open = bridge->phase != PHASE_DISCONNECTED;

    if (was_open && now >= bridge->broker.opened_us + STABLE_US) {
        bridge->retry_delay_us = RETRY_FIRST_US;
        bridge->n_early_losses = 0;
    } else if (was_open && ++bridge->n_early_losses >= SUSPICIOUS_LOSSES) {
        reason_set(why, "%s" REMEDY "if another machine is also called '%s', set 'node' on one",
                   why->text, bridge->config->node);
    }
    if (!streq(why->text, bridge->broker_problem.text)) {
        _cleanup_free_ char *text =
            xasprintf("%s %s: %s", was_open ? "Disconnected from" : "Cannot connect to",
                      bridge->config->broker, why->text);

        log_error("%s", text);
        sd_notifyf(false, "STATUS=%s", text);
    }
    bridge->broker_problem = *why;
    bridge->phase = PHASE_DISCONNECTED;
    bridge->is_online = false;
    bridge->connect_us = now + bridge->retry_delay_us;
    bridge->retry_delay_us = MIN(2 * bridge->retry_delay_us, RETRY_MAX_US);
}

static void serve_broker(struct bridge *bridge)
{
    struct reason why;
    int r;

    if (bridge->connect_us <= now_us(CLOCK_MONOTONIC)) {
        _cleanup_free_ char *client_id = xasprintf("ledpanel-%s", bridge->config->node);

        bridge->connect_us = NEVER;
        r = broker_open(&bridge->broker, client_id, bridge->status_topic, &why);
    } else {
        r = broker_process(&bridge->broker, &why);
    }
    if (r < 0)
        retry_later(bridge, &why);
    else if (bridge->broker.state == BROKER_OPEN && bridge->broker.n_unconfirmed == 0)
        advance(bridge);
}

static bool is_listed(const char *name, const char *const *names, int count)
{
    for (int i = 0; i < count; i++)
        if (streq(names[i], name))
            return true;
    return false;
}

/* While the daemon is absent, its panels are offline but are not removed. */
static void list_panels(struct bridge *bridge)
{
    const char *const *names;
    int count = ledpanel_list(bridge->daemon, &names);

    bridge->list_us =
        count >= 0 || count == -ECONNREFUSED ? NEVER : now_us(CLOCK_MONOTONIC) + RETRY_MAX_US;
    if (count < 0 && count != bridge->list_error)
        log_error("Waiting for the daemon: %s", ledpanel_error(bridge->daemon));
    bridge->list_error = MIN(count, 0);
    if (count < 0)
        return;
    for (int i = 0; i < count; i++)
        device_attach(get_device(bridge, names[i]), bridge->bus);
    for (struct device **link = &bridge->devices; *link;) {
        if (is_listed((*link)->name, names, count)) {
            link = &(*link)->next;
        } else {
            device_withdraw(*link);
            *link = device_free(*link);
        }
    }
}

static void serve_daemon(struct bridge *bridge, bool has_events)
{
    const struct ledpanel_event *event;

    while (has_events && ledpanel_next_event(bridge->daemon, &event, 0) > 0)
        bridge->list_us = 0;
    /* A device can be removed from the broker only once all its retained messages are known. */
    if (bridge->phase != PHASE_SERVING)
        bridge->list_us = NEVER;
    if (bridge->list_us <= now_us(CLOCK_MONOTONIC))
        list_panels(bridge);
    LIST_FOR_EACH (device, bridge->devices)
        device_run(device, bridge->phase == PHASE_SERVING);
    /* This comes last, so that the old state of a panel never looks valid. */
    if (bridge->phase == PHASE_SERVING && !bridge->is_online) {
        broker_publish(&bridge->broker, bridge->status_topic, "online", true);
        bridge->is_online = true;
    }
}

/* Waits for work, and does it. Returns false when a signal has arrived. */
static bool run_once(struct bridge *bridge, int signal_fd)
{
    enum {
        SIGNALS,
        BROKER,
        DAEMON,
        FIRST_DEVICE
    };
    struct pollfd fds[FIRST_DEVICE + PANELS_MAX] = {
        [SIGNALS] = {signal_fd, POLLIN},
        [BROKER] = broker_pollfd(&bridge->broker),
        [DAEMON] = {ledpanel_get_fd(bridge->daemon), POLLIN},
    };
    uint64_t due_us = MIN(MIN(bridge->connect_us, bridge->list_us), broker_due_us(&bridge->broker));
    nfds_t count = FIRST_DEVICE;

    LIST_FOR_EACH (device, bridge->devices) {
        if (device->panel)
            fds[count++] = (struct pollfd){ledpanel_get_fd(device->panel), POLLIN};
        due_us = MIN(due_us, device->refresh_us);
    }

    uint64_t now = now_us(CLOCK_MONOTONIC);
    poll(fds, count, due_us == NEVER ? -1 : (int)howmany(MAX(due_us, now) - now, USEC_PER_MSEC));

    count = FIRST_DEVICE;
    LIST_FOR_EACH (device, bridge->devices)
        if (device->panel && fds[count++].revents)
            device_take_events(device, bridge->phase == PHASE_SERVING);
    serve_broker(bridge);
    serve_daemon(bridge, fds[DAEMON].revents);
    return !fds[SIGNALS].revents;
}

int bridge_run(const struct config *config, enum ledpanel_bus bus)
{
    struct bridge bridge = {
        .config = config,
        .bus = bus,
        .status_topic = node_topic(config, "status"),
        .broker = {config, on_message, &bridge},
        .retry_delay_us = RETRY_FIRST_US,
        .daemon = check_alloc(ledpanel_new(bus, NULL)),
    };
    sigset_t signals;

    sigemptyset(&signals);
    sigaddset(&signals, SIGTERM);
    sigaddset(&signals, SIGINT);
    sigprocmask(SIG_BLOCK, &signals, NULL);

    _cleanup_close_ int signal_fd = signalfd(-1, &signals, SFD_CLOEXEC);
    if (signal_fd < 0)
        log_error("Cannot wait for signals: %m");
    else
        sd_notify(false, "READY=1");
    ledpanel_subscribe(bridge.daemon, LEDPANEL_WANT_PANELS | LEDPANEL_WANT_NO_START);
    while (signal_fd >= 0 && run_once(&bridge, signal_fd))
        ;

    broker_publish(&bridge.broker, bridge.status_topic, "offline", true);
    broker_close(&bridge.broker);
    while (bridge.devices)
        bridge.devices = device_free(bridge.devices);
    ledpanel_free(bridge.daemon);
    free(bridge.status_topic);
    return signal_fd < 0 ? EXIT_FAILURE : EXIT_SUCCESS;
}
