// SPDX-License-Identifier: MIT
/* One connection to the broker, for a poll() loop. The caller decides when to try again. */
#pragma once

#include <poll.h>

#include "config.h"

enum broker_state {
    BROKER_CLOSED,
    BROKER_OPENING, /* The TLS handshake or the login has not finished. */
    BROKER_OPEN,
};

struct message {
    const char *topic;
    const char *payload; /* It ends with a zero, but can also contain one. */
    size_t size;
    bool is_retained;
};

struct broker {
    /* The caller sets these. */
    const struct config *config;
    void (*on_message)(void *userdata, const struct message *message);
    void *userdata;

    enum broker_state state;
    uint64_t opened_us;     /* when the state became OPENING or OPEN */
    unsigned n_unconfirmed; /* the subscriptions and cancellations that have no answer yet */

    struct mosquitto *client;
    uint64_t received_us, sent_us;
    int refusal, disconnection; /* as reported to the callbacks */
    char tls_error[REASON_SIZE];
};

/*
 * Starts a connection, and blocks until TCP has connected or failed. If the connection breaks, the
 * broker publishes "offline" on `will_topic`, unless that is NULL.
 */
int broker_open(struct broker *broker, const char *client_id, const char *will_topic,
                struct reason *why);

/* Disconnects in an orderly way, so that the broker does not publish the will. */
void broker_close(struct broker *broker);

/* What to wait for before calling broker_process(). */
struct pollfd broker_pollfd(const struct broker *broker);
uint64_t broker_due_us(const struct broker *broker);

/* After an error, the connection is closed. -EACCES means that the broker refused the login. */
int broker_process(struct broker *broker, struct reason *why);

/* These are ignored unless the connection is open. */
void broker_publish(struct broker *broker, const char *topic, const char *payload, bool retain);
void broker_subscribe(struct broker *broker, const char *filter, bool is_wanted);
