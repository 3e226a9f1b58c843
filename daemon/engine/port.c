// SPDX-License-Identifier: MIT
/*
 * A port runs on the wire thread, and keeps one chip in the most recently requested state. The main
 * thread posts complete states to a mailbox, and the port posts back the serial number that it has
 * handled.
 *
 * While the chip is online, a request sends only the difference, and each refresh sends everything.
 * After a fault of the chip, recover() resets the wire and retries at decreasing speeds. If that
 * fails too, the port is offline, and retries with a growing delay. A failure of the GPIO lines
 * themselves is left to the main thread, which must reopen them.
 */
#include "engine/port.h"

#include "base/timer.h"

/* An offline chip gets an early retry when a client changes something, but at most this often. */
#define RETRY_ON_REQUEST_NS (100 * NSEC_PER_MSEC)

/* A chip that is missing from a row is looked for at least this often. */
#define RETRY_MISSING_NS (2 * NSEC_PER_SEC)

/* A chip that is never read and need not acknowledge could be missing without being detected. */
static bool notices_failures(const struct chip_link *link)
{
    return link->wire.readable &&
           (link->wire.spec->ack == WIRE_ACK_REQUIRED || link->wire.protocol == &wire_i2c ||
            link->chip->driver->probe || link->options.used.pins[PIN_KEY]);
}

/* This wakes no thread. The main thread collects the newest statistics when a client asks. */
static void post_health(struct port *port)
{
    const struct wire *wire = &port->link.wire;
    unsigned rise_ns = wire->lines ? wire->lines->measured_ns[wire->answer] : 0;

    port->health_slots[port->healths.writing] = (struct port_health){
        .hz = wire->hz ? (int64_t)wire->hz : -1,
        .rise_ns = rise_ns && wire->readable ? (int64_t)rise_ns : -1,
        .frames = (int64_t)wire->n_frames,
        .failed = wire->n_failed || notices_failures(&port->link) ? (int64_t)wire->n_failed : -1,
    };
    mailbox_post(&port->healths);
}

struct port_health port_collect_health(struct port *port)
{
    mailbox_collect(&port->healths);
    return port->health_slots[port->healths.reading];
}

void port_init(struct port *port, const struct port_config *config)
{
    const struct wire_protocol *const protocols[] = {
        [VIA_GPIO] = config->chip->wire->protocol, [VIA_SPI] = &wire_spi, [VIA_I2C] = &wire_i2c};

    *port = (struct port){
        .link =
            {
                .chip = config->chip,
                .options = config->options,
                .wire = {.spec = config->chip->wire,
                         .protocol = protocols[config->bus],
                         .readable = config->readable,
                         .max_hz = config->max_hz,
                         .addresses = config->addresses},
            },
        .scanner.plan = config->scan,
        .refresh_ns = config->refresh_ns,
    };
    mailbox_init(&port->requests);
    mailbox_init(&port->statuses);
    mailbox_init(&port->healths);
    post_health(port);
}

void port_attach(struct port *port, struct wire_lines *lines, const unsigned *numbers,
                 bool has_dout)
{
    struct wire *wire = &port->link.wire;

    wire->lines = lines;
    wire->clk = numbers[WIRE_CLK];
    wire->dio = numbers[WIRE_DIO];
    wire->stb = numbers[WIRE_STB];
    wire->answer = numbers[has_dout ? WIRE_DOUT : WIRE_DIO];
    wire->lowest_hz = 0;
    port->needs_reset = true;
    port->status = (struct port_status){0};
    port->backoff_us = 0;
}

/* The steps make up most of a request, and most requests have none. */
static void copy_request(struct port_request *to, const struct port_request *from)
{
    memcpy(to, from, offsetof(struct port_request, steps) + from->n_steps * sizeof(*from->steps));
}

void port_submit(struct port *port, const struct port_request *request)
{
    copy_request(&port->request_slots[port->requests.writing], request);
    mailbox_post(&port->requests);
}

bool port_collect_status(struct port *port, struct port_status *ret)
{
    if (!mailbox_collect(&port->statuses))
        return false;
    *ret = port->status_slots[port->statuses.reading];
    return true;
}

static uint64_t port_now_ns(const struct port *port)
{
    return port->link.wire.lines->gpio->now_ns(port->link.wire.lines->gpio);
}

static int check_answers(struct chip_link *link)
{
    const struct chip_driver *driver = link->chip->driver;
    uint32_t keys;

    if (!link->wire.readable)
        return 0;
    if (driver->probe)
        return driver->probe(link);
    return link->options.used.pins[PIN_KEY] ? driver->read_keys(link, &keys) : 0;
}

static int send_everything(struct port *port, bool even_unanswered)
{
    /*
     * The chip is read first. If it cannot follow this speed, a write could corrupt its registers,
     * but a read only fails.
     */
    int answer = check_answers(&port->link);

    port->link.in_sync = false;
    if (answer < 0 && !(even_unanswered && wire_is_chip_fault(answer)))
        return answer;
    return chip_update(&port->link, &port->request.state) ?: answer;
}

/*
 * The datasheets guarantee their speeds only at 5 V, so a silent chip is first retried more slowly.
 */
static int recover(struct port *port)
{
    struct wire *wire = &port->link.wire;
    bool has_one_speed = wire->max_hz || wire->protocol == &wire_i2c;
    unsigned slowest = has_one_speed || !wire->readable ? 0 : WIRE_SLOWDOWN_MAX;

    for (bool first = true;; first = false) {
        bool last = !first && wire->slowdown == slowest;
        /*
         * The last try always writes, because a board that cannot respond may still show the
         * content.
         */
        int r = wire_reset(wire) ?: send_everything(port, last);

        if (r == 0 || last || !wire_is_chip_fault(r) || (r == WIRE_STUCK_LOW && !first))
            return r;
        if (!first)
            wire->slowdown++;
    }
}

static int refresh(struct port *port)
{
    struct wire *wire = &port->link.wire;

    /*
     * A brief fault can make a healthy chip seem slow. So the first refresh after a slowdown tries
     * full speed once more.
     */
    if (wire->slowdown > 0 && !port->has_retried_full_speed) {
        wire->slowdown = 0;
        port->has_retried_full_speed = true;
    } else if (wire->slowdown == 0) {
        port->has_retried_full_speed = false;
    }
    /*
     * Such a chip need not acknowledge, so it can be plugged in undetected and change the rise
     * time. The reset measures the rise time again. On a bus, it checks that no kernel driver has
     * claimed the address.
     */
    if (wire->spec->ack == WIRE_ACK_IGNORED || wire->protocol == &wire_i2c)
        return wire_reset(wire) ?: send_everything(port, false);
    return send_everything(port, false);
}

static int serve_online(struct port *port, bool requested, uint64_t now)
{
    int r = 0;

    if (!port->needs_reset) {
        if (now >= port->refresh_due_ns) {
            port->refresh_due_ns = now + port->refresh_ns;
            r = refresh(port);
        } else if (requested) {
            r = chip_update(&port->link, &port->request.state);
        }
        if (r == 0)
            r = scanner_run(&port->scanner, &port->link, port_now_ns(port));
        if (!wire_is_chip_fault(r))
            return r;
    }

    r = recover(port);
    port->tried_ns = port_now_ns(port);
    port->refresh_due_ns = port->tried_ns + port->refresh_ns;
    port->needs_reset = r < 0;
    return r;
}

static uint64_t retry_due_ns(const struct port *port)
{
    /* Failed lines cannot be retried until the main thread has reopened them. */
    return wire_is_chip_fault(port->status.error)
               ? port->tried_ns + port->backoff_us * NSEC_PER_USEC
               : NEVER;
}

static bool take_request(struct port *port)
{
    unsigned n_resends = port->request.n_resends;

    if (!mailbox_collect(&port->requests))
        return false;
    copy_request(&port->request, &port->request_slots[port->requests.reading]);
    port->next_step = 0;
    if (port->request.n_resends != n_resends) {
        port->needs_reset = true;
        port->backoff_us = 0;
    }
    return true;
}

static uint64_t step_due_ns(const struct port *port)
{
    return port->next_step < port->request.n_steps ? port->request.steps[port->next_step].due_ns
                                                   : NEVER;
}

uint64_t port_serve(struct port *port, bool *has_results)
{
    struct wire *wire = &port->link.wire;
    struct port_status *status = &port->status, before = *status;
    bool requested = take_request(port);
    uint64_t now = port_now_ns(port);

    for (; now >= step_due_ns(port); requested = true)
        memcpy(port->request.state.ram, port->request.steps[port->next_step++].ram,
               sizeof(port->request.state.ram));
    if (status->error == 0 || now >= retry_due_ns(port) ||
        (requested && wire_is_chip_fault(status->error) &&
         now >= port->tried_ns + RETRY_ON_REQUEST_NS)) {
        status->error = serve_online(port, requested, now);
        port->backoff_us = status->error ? next_backoff_us(port->backoff_us) : 0;
    }
    if (status->error) {
        scanner_release_all(&port->scanner, now);
        wire->slowdown = 0;
        port->has_retried_full_speed = false;
    }

    if (port->link.missing)
        port->refresh_due_ns = MIN(port->refresh_due_ns, now + RETRY_MISSING_NS);

    status->serial = port->request.serial;
    status->missing = port->link.missing;
    status->slowdown = wire->slowdown;
    status->rise_ns = wire->lines->rise_ns[wire->answer];
    status->lowest_hz = wire->lowest_hz;
    post_health(port);
    if (status->serial != before.serial || status->error != before.error ||
        status->missing != before.missing || status->slowdown != before.slowdown ||
        status->lowest_hz != before.lowest_hz) {
        port->status_slots[port->statuses.writing] = *status;
        mailbox_post(&port->statuses);
        *has_results = true;
    }
    *has_results |= scanner_publish(&port->scanner);

    return status->error
               ? retry_due_ns(port)
               : MIN(MIN(port->refresh_due_ns, step_due_ns(port)), scanner_due_ns(&port->scanner));
}
