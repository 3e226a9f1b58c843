// SPDX-License-Identifier: MIT
/* STB, CLK and data. CLK idles high. */
#include "wire/edges.h"

#define STROBE_HIGH_NS 1000
#define CLOCK_TO_STROBE_NS 1000

static uint64_t next_phase_ns(const struct wire *wire)
{
    return settled(wire, wire->clk) + wire->half_ns;
}

/* The chip latches on the rising edge only, so data may change in one call with the falling one. */
static void lower_clock(struct wire *wire, bool data, uint64_t when_ns)
{
    edges_set(wire, BIT(wire->clk) | BIT(wire->dio), data ? BIT(wire->dio) : 0, when_ns);
}

static void raise_clock(struct wire *wire, unsigned data_line)
{
    edges_set_line(wire, wire->clk, true,
                   MAX(next_phase_ns(wire), settled(wire, data_line) + SETUP_NS));
}

static void write_bytes(struct wire *wire, const uint8_t *bytes, size_t n_bytes)
{
    for (size_t i = 0; i < 8 * n_bytes; i++) {
        lower_clock(wire, bytes[i / 8] & BIT(bit_position(wire, i % 8)),
                    MAX(next_phase_ns(wire), settled(wire, wire->stb) + SETUP_NS));
        raise_clock(wire, wire->dio);
    }
}

static void read_bytes(struct wire *wire, uint8_t *bytes, size_t n_bytes)
{
    uint64_t when_ns = settled(wire, wire->clk) + MAX(wire->spec->wait_ns, wire->half_ns);
    /* Reading a bit costs a call. Without a chip, all bits are 1, which the first bit reveals. */
    unsigned wanted = wire->wanted_bits | BIT(0);
    bool level = false;

    memset(bytes, 0, n_bytes);
    for (size_t i = 0; i < 8 * n_bytes; i++) {
        lower_clock(wire, true, when_ns);
        edges_expect_output(wire, !level);
        raise_clock(wire, wire->answer);
        level = wanted & BIT(i % 8) && edges_get(wire, wire->answer, 0);
        wanted |= level ? UINT8_MAX : 0;
        bytes[i / 8] |= (uint8_t)(level ? BIT(i % 8) : 0);
        when_ns = next_phase_ns(wire);
    }
}

static int strobe_transfer(struct wire *wire, const uint8_t *out, size_t n_out, uint8_t *in,
                           size_t n_in)
{
    uint64_t *answer_ns = &wire->lines->settled_ns[wire->answer];

    edges_begin_frame(wire, n_in > 0);
    edges_set_line(wire, wire->stb, false,
                   settled(wire, wire->stb) + MAX(STROBE_HIGH_NS, wire->half_ns));
    write_bytes(wire, out, n_out);
    if (n_in > 0)
        read_bytes(wire, in, n_in);
    edges_set_line(wire, wire->stb, true,
                   settled(wire, wire->clk) + MAX(CLOCK_TO_STROBE_NS, wire->half_ns));
    if (n_in == 0 || wire->error)
        return wire->error;

    /*
     * The chip releases the line now. A line that stays low would be mistaken for "no key pressed".
     */
    *answer_ns = settled(wire, wire->stb) + OUTPUT_DELAY_NS + wire->lines->rise_ns[wire->answer];
    return edges_get(wire, wire->answer, *answer_ns) ? wire->error : WIRE_STUCK_LOW;
}

/* Opening the lines raised STB, which ended any frame, and no chip listens while it is high. */
static int strobe_reset(struct wire *wire)
{
    edges_begin_cautious_frame(wire);
    return wire->lines->open_drain & BIT(wire->answer) ? edges_measure_rise(wire) : 0;
}

const struct wire_protocol wire_strobe = {
    .has_strobe = true,
    .reset = strobe_reset,
    .transfer = strobe_transfer,
};
