// SPDX-License-Identifier: MIT
/*
 * Everything is sent with QoS 0 in a clean session. State is published again after each connection,
 * and a key event that is late would be worse than one that is lost.
 */
#include "broker.h"

#include <mosquitto.h>
#include <netdb.h>
#include <signal.h>
#include <sys/time.h>

#include "common/alloc.h"
#include "common/log.h"
#include "common/time.h"

#define CONNECT_TIMEOUT_S 5
#define LOGIN_TIMEOUT_S 10
/* During a TLS handshake, libmosquitto does not say what to wait for, and poll() would spin. */
#define OPENING_STEP_US (50 * USEC_PER_MSEC)
/* A flood is read for this long before the panels get their turn. */
#define READING_US (20 * USEC_PER_MSEC)

/* These return codes are from MQTT 3.1.1. */
#define REFUSED_BAD_LOGIN 4
#define REFUSED_NOT_AUTHORIZED 5
#define SUBSCRIPTION_FAILED 0x80

static void on_connect(struct mosquitto *client, void *userdata, int code)
{
    struct broker *broker = userdata;

    broker->refusal = code;
    if (code == 0) {
        broker->state = BROKER_OPEN;
        broker->opened_us = now_us(CLOCK_MONOTONIC);
    }
}

static void on_disconnect(struct mosquitto *client, void *userdata, int code)
{
    ((struct broker *)userdata)->disconnection = code;
}

static void on_message(struct mosquitto *client, void *userdata,
                       const struct mosquitto_message *message)
{
    const struct broker *broker = userdata;

    broker->on_message(broker->userdata,
                       &(struct message){message->topic, message->payload ?: "",
                                         (size_t)message->payloadlen, message->retain});
}

static void on_unsubscribe(struct mosquitto *client, void *userdata, int id)
{
    ((struct broker *)userdata)->n_unconfirmed--;
}

static void on_subscribe(struct mosquitto *client, void *userdata, int id, int count,
                         const int *results)
{
    if (count > 0 && results[0] == SUBSCRIPTION_FAILED)
        log_error("The broker refused a subscription; check its access control list");
    on_unsubscribe(client, userdata, id);
}

/* The cause of a TLS error is available only from the library's log. */
static void on_log(struct mosquitto *client, void *userdata, int level, const char *text)
{
    struct broker *broker = userdata;

    if (level == MOSQ_LOG_ERR && !*broker->tls_error && broker->config->has_tls)
        COPY_STRING(broker->tls_error, strrchr(text, ':') ? strrchr(text, ':') + 1 : text);
}

static int explain_tls_error(const struct broker *broker, struct reason *why)
{
    const struct config *config = broker->config;

    if (strstr(broker->tls_error, "host name"))
        return FAIL(why, -EPROTO,
                    "the broker's certificate is not for '%s'" REMEDY
                    "use a name that the certificate contains",
                    config->host);
    if (strstr(broker->tls_error, "verify failed"))
        return FAIL(why, -EPROTO,
                    "the broker's certificate is not trusted, or has expired" REMEDY
                    "set 'ca-file' to the certificate that signed it, and check the date");
    if (strstr(broker->tls_error, "certificate required"))
        return FAIL(why, -EPROTO,
                    "the broker requires a client certificate, which is not supported" REMEDY
                    "use a port that accepts a password");
    if (strstr(broker->tls_error, "CA certificates"))
        return FAIL(why, -EPROTO, "%s is not a certificate in PEM format", config->ca_file);
    return FAIL(why, -EPROTO,
                "the TLS handshake failed (%s)" REMEDY "if port %u does not use TLS, write mqtt://",
                broker->tls_error + (*broker->tls_error == ' '), config->port);
}

/* `code` is from libmosquitto, and `error` is the errno that came with it. */
static int explain(const struct broker *broker, int code, int error, struct reason *why)
{
    const struct config *config = broker->config;

    if (broker->refusal == REFUSED_BAD_LOGIN || broker->refusal == REFUSED_NOT_AUTHORIZED)
        return config->username ? FAIL(why, -EACCES,
                                       "the broker refused the user '%s'" REMEDY
                                       "check 'username' and 'password'",
                                       config->username)
                                : FAIL(why, -EACCES,
                                       "the broker does not accept anonymous clients" REMEDY
                                       "set 'username' and 'password'");
    if (broker->refusal)
        return FAIL(why, -EPROTO, "the broker answered: %s",
                    mosquitto_connack_string(broker->refusal));
    if (broker->state == BROKER_OPEN)
        return FAIL(why, -ECONNRESET, "%s",
                    code == MOSQ_ERR_KEEPALIVE ? "the broker has stopped responding"
                                               : "the connection was closed");
    if (*broker->tls_error)
        return explain_tls_error(broker, why);
    if (code == MOSQ_ERR_EAI)
        return FAIL(why, -EHOSTUNREACH,
                    "cannot look up the host (%s)" REMEDY "check its name, or use its IP address",
                    gai_strerror(error));
    if (broker->state == BROKER_CLOSED && code == MOSQ_ERR_ERRNO && error != ECONNRESET)
        return FAIL(why, -ECONNREFUSED,
                    "%s" REMEDY "check the address, and that the broker listens on the network",
                    strerror(error == EINTR ? ETIMEDOUT : error));
    return FAIL(why, -EPROTO,
                "%s" REMEDY "check that port %u is that of an MQTT broker. If it %s, write %s://",
                code == MOSQ_ERR_TIMEOUT
                    ? "the server does not answer"
                    : "the server closed the connection, or does not speak MQTT",
                config->port, config->has_tls ? "does not use TLS" : "uses TLS",
                config->has_tls ? "mqtt" : "mqtts");
}

static void destroy(struct broker *broker)
{
    mosquitto_destroy(TAKE_PTR(broker->client));
    broker->state = BROKER_CLOSED;
}

static int fail(struct broker *broker, int code, struct reason *why)
{
    int r = explain(broker, code, errno, why);

    destroy(broker);
    return r;
}

static void on_alarm(int signal)
{
}

/*
 * The asynchronous function tries only the host's first address, and still blocks on DNS. Here, a
 * repeating alarm interrupts the attempt on each address that does not answer.
 */
static int connect_with_timeout(struct broker *broker)
{
    const struct config *config = broker->config;
    struct timeval timeout = {.tv_sec = CONNECT_TIMEOUT_S};

    sigaction(SIGALRM, &(struct sigaction){.sa_handler = on_alarm}, NULL);
    setitimer(ITIMER_REAL, &(struct itimerval){timeout, timeout}, NULL);

    int code = mosquitto_connect(broker->client, config->host, (int)config->port,
                                 (int)config->keepalive_s);
    setitimer(ITIMER_REAL, &(struct itimerval){0}, NULL);
    return code;
}

/* libmosquitto verifies the certificate and the host name by default. */
static int use_tls(struct mosquitto *client, const char *ca_file)
{
    return ca_file ? mosquitto_tls_set(client, ca_file, NULL, NULL, NULL, NULL)
                   : mosquitto_int_option(client, MOSQ_OPT_TLS_USE_OS_CERTS, true);
}

int broker_open(struct broker *broker, const char *client_id, const char *will_topic,
                struct reason *why)
{
    const struct config *config = broker->config;
    struct mosquitto *client = check_alloc(mosquitto_new(client_id, true, broker));

    *broker = (struct broker){config, broker->on_message, broker->userdata, .client = client};
    mosquitto_connect_callback_set(client, on_connect);
    mosquitto_disconnect_callback_set(client, on_disconnect);
    mosquitto_message_callback_set(client, on_message);
    mosquitto_subscribe_callback_set(client, on_subscribe);
    mosquitto_unsubscribe_callback_set(client, on_unsubscribe);
    mosquitto_log_callback_set(client, on_log);

    int code = mosquitto_int_option(client, MOSQ_OPT_TCP_NODELAY, true)
                   ?: mosquitto_username_pw_set(client, config->username, config->password);
    if (code == 0 && will_topic)
        code = mosquitto_will_set(client, will_topic, strlen("offline"), "offline", 0, true);
    if (code == 0 && config->has_tls)
        code = use_tls(client, config->ca_file);
    if (code != 0) {
        destroy(broker);
        return FAIL(why, -EINVAL,
                    "libmosquitto rejects the settings (%s)" REMEDY
                    "check 'username' and 'ca-file'",
                    mosquitto_strerror(code));
    }

    code = connect_with_timeout(broker);
    if (code != 0)
        return fail(broker, code, why);
    broker->state = BROKER_OPENING;
    broker->opened_us = broker->received_us = broker->sent_us = now_us(CLOCK_MONOTONIC);
    return 0;
}

void broker_close(struct broker *broker)
{
    if (broker->state == BROKER_OPEN)
        mosquitto_disconnect(broker->client);
    destroy(broker);
}

struct pollfd broker_pollfd(const struct broker *broker)
{
    if (broker->state != BROKER_OPEN)
        return (struct pollfd){.fd = -1};
    return (struct pollfd){.fd = mosquitto_socket(broker->client),
                           .events =
                               mosquitto_want_write(broker->client) ? POLLIN | POLLOUT : POLLIN};
}

/*
 * libmosquitto sends a ping once either direction has been silent for the keepalive time, but does
 * not say when that is. Tracking it here avoids waking up every second.
 */
uint64_t broker_due_us(const struct broker *broker)
{
    if (broker->state == BROKER_CLOSED)
        return NEVER;
    return MIN(broker->received_us, broker->sent_us) +
           (broker->state == BROKER_OPEN ? broker->config->keepalive_s * USEC_PER_SEC
                                         : OPENING_STEP_US);
}

static int poll_now(const struct broker *broker)
{
    struct pollfd socket = broker_pollfd(broker);

    return poll(&socket, 1, 0) > 0 ? socket.revents : 0;
}

int broker_process(struct broker *broker, struct reason *why)
{
    uint64_t start_us = now_us(CLOCK_MONOTONIC), now = start_us;
    bool is_due = now >= broker_due_us(broker);

    for (int events; ((events = poll_now(broker)) || is_due) && now < start_us + READING_US;
         is_due = false) {
        int code = mosquitto_loop(broker->client, 0, 1) ?: broker->disconnection;

        now = now_us(CLOCK_MONOTONIC);
        if (code == 0 && broker->state == BROKER_OPENING &&
            now > broker->opened_us + LOGIN_TIMEOUT_S * USEC_PER_SEC)
            code = MOSQ_ERR_TIMEOUT;
        if (code != 0)
            return fail(broker, code, why);
        if (is_due || events & POLLIN)
            broker->received_us = now;
        if (is_due || events & POLLOUT)
            broker->sent_us = now;
    }
    return 0;
}

/* A failure to write also shows on the socket, so broker_process() reports it. */
void broker_publish(struct broker *broker, const char *topic, const char *payload, bool retain)
{
    if (broker->state == BROKER_OPEN &&
        mosquitto_publish(broker->client, NULL, topic, (int)strlen(payload), payload, 0, retain) ==
            0)
        broker->sent_us = now_us(CLOCK_MONOTONIC);
}

void broker_subscribe(struct broker *broker, const char *filter, bool is_wanted)
{
    if (broker->state != BROKER_OPEN ||
        (is_wanted ? mosquitto_subscribe(broker->client, NULL, filter, 0)
                   : mosquitto_unsubscribe(broker->client, NULL, filter)) != 0)
        return;
    broker->n_unconfirmed++;
    broker->sent_us = now_us(CLOCK_MONOTONIC);
}
