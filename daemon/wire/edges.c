// SPDX-License-Identifier: MIT
#include "wire/edges.h"

#include "common/time.h"

/*
 * The host reads a rising line as high at about 0.42 VDD, but the chip needs 0.7 VDD, which takes
 * 2.2 times as long. The rest is margin.
 */
#define CHIP_RISE_PERCENT 250
#define HOST_RISE_PERCENT 115
#define DRIVEN_EDGE_RATIO 50
#define RISE_SAMPLES 4
#define POLL_STEP_NS 10

/* A line that cannot be read back is assumed to be a slow one: 10 nF through 200 Ω. */
#define UNMEASURED_DRIVEN_NS 2750
#define CAUTIOUS_DRIVEN_NS (RISE_MAX_NS / DRIVEN_EDGE_RATIO)

const char *const wire_role_names[WIRE_ROLES] = {"clk", "dio", "stb", "dout", "bus"};

static uint64_t wire_now_ns(const struct wire *wire)
{
    return wire->lines->gpio->now_ns(wire->lines->gpio);
}

void wire_lines_init(struct wire_lines *lines, struct gpio *gpio, uint32_t open_drain)
{
    *lines = (struct wire_lines){.gpio = gpio, .open_drain = open_drain, .levels = UINT32_MAX};
    for (unsigned i = 0; i < GPIO_LINES_MAX; i++)
        lines->settled_ns[i] = gpio->now_ns(gpio) + CAUTIOUS_DRIVEN_NS;
}

void edges_begin_frame(struct wire *wire, bool reading)
{
    unsigned half_ns = reading ? wire->spec->read_half_period_ns : wire->spec->half_period_ns;

    wire->error = 0;
    wire->half_ns = half_ns << (2 * wire->slowdown);
    wire->driven_ns = wire->lines->driven_ns;
    if (wire->max_hz) {
        unsigned asked_ns = (unsigned)howmany(NSEC_PER_SEC / 2, wire->max_hz);

        /*
         * A user who asks for a slow clock probably has slow edges, so they get half of each phase.
         */
        if (asked_ns > wire->half_ns) {
            wire->driven_ns = MAX(wire->driven_ns, MIN(asked_ns / 2, asked_ns - wire->half_ns));
            wire->half_ns = MAX(wire->half_ns, asked_ns - asked_ns / 2);
        }
    } else if (!wire->readable) {
        wire->driven_ns = MAX(wire->driven_ns, UNMEASURED_DRIVEN_NS);
    }
    if (!reading)
        wire->hz = (unsigned)(NSEC_PER_SEC / 2) / (wire->half_ns + wire->driven_ns);
}

void edges_begin_cautious_frame(struct wire *wire)
{
    edges_begin_frame(wire, true);
    wire->driven_ns = MAX(wire->driven_ns, CAUTIOUS_DRIVEN_NS);
}

void edges_set(struct wire *wire, uint32_t mask, uint32_t levels, uint64_t when_ns)
{
    struct wire_lines *lines = wire->lines;

    mask &= lines->levels ^ levels;
    if (!mask || wire->error)
        return;
    lines->gpio->wait_until(lines->gpio, when_ns);
    wire->error = lines->gpio->set(lines->gpio, mask, levels);
    lines->levels ^= mask;

    uint64_t now = wire_now_ns(wire);
    FOR_EACH_BIT (i, mask) {
        bool released = levels & lines->open_drain & BIT(i);

        lines->settled_ns[i] = now + MAX(released ? lines->rise_ns[i] : 0, wire->driven_ns);
    }
}

int edges_get(struct wire *wire, unsigned line, uint64_t when_ns)
{
    struct gpio *gpio = wire->lines->gpio;

    if (wire->error)
        return 1;
    gpio->wait_until(gpio, when_ns);

    int level = gpio->get(gpio, line);
    wire->error = MIN(level, 0);
    return level != 0;
}

void edges_expect_output(struct wire *wire, bool may_rise)
{
    uint64_t *settled_ns = &wire->lines->settled_ns[wire->answer];
    unsigned edge_ns = MAX(may_rise ? wire->lines->rise_ns[wire->answer] : 0, wire->driven_ns);

    *settled_ns = MAX(*settled_ns, settled(wire, wire->clk) + OUTPUT_DELAY_NS + edge_ns);
}

bool edges_await_high(struct wire *wire, unsigned line)
{
    uint64_t start = wire_now_ns(wire);

    /*
     * The last sample is taken after the deadline, or a preemption could be mistaken for a stuck
     * line.
     */
    for (uint64_t now = start;; now = wire_now_ns(wire)) {
        if (edges_get(wire, line, now + POLL_STEP_NS + (now - start) / 64))
            return true;
        if (now - start > RISE_MAX_NS)
            return false;
    }
}

unsigned edges_host_rise_ns(const struct wire *wire, unsigned line)
{
    return wire->lines->rise_ns[line] * HOST_RISE_PERCENT / CHIP_RISE_PERCENT;
}

int edges_measure_rise(struct wire *wire)
{
    struct wire_lines *lines = wire->lines;
    unsigned line = wire->answer, slowest_ns = 0;
    uint64_t best_ns = RISE_MAX_NS;

    /* Every sample is an upper bound, so the smallest one is the most accurate. */
    for (unsigned i = 0; i < RISE_SAMPLES; i++) {
        edges_set_line(wire, line, false, settled(wire, line) + wire->half_ns);
        lines->gpio->wait_until(lines->gpio, settled(wire, line) + wire->half_ns);

        uint64_t start = wire_now_ns(wire);
        edges_set_line(wire, line, true, 0);
        if (!edges_await_high(wire, line))
            return WIRE_STUCK_LOW;

        uint64_t end = wire_now_ns(wire), took_ns = MIN(end - start, RISE_MAX_NS);
        best_ns = MIN(best_ns, took_ns);
        lines->settled_ns[line] = end + took_ns * (CHIP_RISE_PERCENT - 100) / 100;
    }

    lines->measured_ns[line] = (unsigned)best_ns;
    lines->rise_ns[line] = (unsigned)(best_ns * CHIP_RISE_PERCENT / 100);
    for (unsigned i = 0; i < GPIO_LINES_MAX; i++)
        slowest_ns = MAX(slowest_ns, lines->rise_ns[i]);
    lines->driven_ns = howmany(slowest_ns, DRIVEN_EDGE_RATIO);
    return wire->error;
}
