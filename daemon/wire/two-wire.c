// SPDX-License-Identifier: MIT
/*
 * The two-wire protocol: CLK and DIO with START and STOP. The two lines never change in one call,
 * because their order would be undefined.
 */
#include "wire/edges.h"

/* Enough for a chip to finish an ACK, a byte of its own and another ACK. */
#define RECOVERY_CLOCKS 10

static void set_clock(struct wire *wire, bool level)
{
    uint64_t when_ns = settled(wire, wire->clk) + wire->half_ns;

    edges_set_line(wire, wire->clk, level, MAX(when_ns, settled(wire, wire->dio) + SETUP_NS));
}

static void set_data(struct wire *wire, bool level)
{
    edges_set_line(wire, wire->dio, level, settled(wire, wire->clk) + HOLD_NS);
}

/* START or STOP: DIO changes while CLK is high, with half a period before and after it. */
static void signal_condition(struct wire *wire, bool level)
{
    uint64_t *clock_ns = &wire->lines->settled_ns[wire->clk];

    edges_set_line(wire, wire->dio, level,
                   MAX(*clock_ns, settled(wire, wire->dio)) + wire->half_ns);
    /*
     * After STOP too, another panel on this clock must not drive it until the chip has seen the
     * condition.
     */
    *clock_ns = settled(wire, wire->dio);
}

/* The ninth clock. Returns with CLK low, and whether the chip acknowledged as required. */
static bool clock_ack(struct wire *wire, bool check)
{
    uint64_t *data_ns = &wire->lines->settled_ns[wire->dio];
    bool was_low = !(wire->lines->levels & BIT(wire->dio)), acknowledged = true;

    if (!wire->readable) {
        set_data(wire, false); /* push-pull: only low cannot conflict with the chip */
    } else if (check) {
        /* The chip pulls first, so the line does not rise; without a chip, the host must see it. */
        set_data(wire, true);
        *data_ns = was_low ? *data_ns - wire->lines->rise_ns[wire->dio] +
                                 edges_host_rise_ns(wire, wire->dio)
                           : 0;
    }
    edges_expect_output(wire, false);
    set_clock(wire, true);
    if (wire->readable && check)
        acknowledged = !edges_get(wire, wire->dio, 0);
    set_clock(wire, false);
    if (wire->readable)
        edges_expect_output(wire, wire->lines->levels & BIT(wire->dio));
    return acknowledged;
}

static bool write_byte(struct wire *wire, uint8_t byte)
{
    for (unsigned i = 0; i < 8; i++) {
        set_data(wire, byte & BIT(bit_position(wire, i)));
        set_clock(wire, true);
        set_clock(wire, false);
    }
    if (wire->spec->ack == WIRE_ACK_NONE)
        return true;
    return clock_ack(wire, wire->spec->ack == WIRE_ACK_REQUIRED);
}

static uint8_t read_byte(struct wire *wire)
{
    unsigned byte = 0;
    bool level = false;

    set_data(wire, true);
    for (unsigned i = 0; i < 8; i++) {
        edges_expect_output(wire, !level);
        set_clock(wire, true);
        level = edges_get(wire, wire->dio, 0);
        byte |= (unsigned)level << bit_position(wire, i);
        set_clock(wire, false);
    }
    edges_expect_output(wire, !level);
    clock_ack(wire, false);
    return (uint8_t)byte;
}

static int two_wire_transfer(struct wire *wire, const uint8_t *out, size_t n_out, uint8_t *in,
                             size_t n_in)
{
    bool acknowledged = true;

    edges_begin_frame(wire, n_in > 0);
    /* A line that is stuck low would be mistaken for an ACK of every byte. */
    if (wire->readable && !edges_get(wire, wire->dio, settled(wire, wire->dio)))
        return WIRE_STUCK_LOW;

    signal_condition(wire, false);
    set_clock(wire, false);
    for (size_t i = 0; i < n_out && acknowledged; i++)
        acknowledged = write_byte(wire, out[i]);
    for (size_t i = 0; i < n_in && acknowledged; i++)
        in[i] = read_byte(wire);
    set_data(wire, false);
    set_clock(wire, true);
    signal_condition(wire, true);

    return wire->error ?: acknowledged ? 0 : WIRE_NO_ANSWER;
}

static int two_wire_reset(struct wire *wire)
{
    edges_begin_cautious_frame(wire);
    if (!wire->readable) {
        /* A chip that is in its ACK misses the first START and STOP. One clock ends the ACK. */
        for (unsigned i = 0; i < 2; i++) {
            set_clock(wire, i == 0);
            set_clock(wire, true);
            signal_condition(wire, false);
            signal_condition(wire, true);
        }
        return wire->error;
    }

    /* A chip that was interrupted in mid-frame holds DIO until it gets the remaining clocks. */
    for (unsigned i = 0; !edges_await_high(wire, wire->dio); i++) {
        if (i == RECOVERY_CLOCKS)
            return WIRE_STUCK_LOW;
        set_clock(wire, false);
        set_clock(wire, true);
    }
    /* The line may have only just passed the host's threshold. */
    wire->lines->settled_ns[wire->dio] =
        wire->lines->gpio->now_ns(wire->lines->gpio) + RISE_MAX_NS / 2;

    /* With CLK high, each sample is a START and a STOP: an empty frame, which resets the chip. */
    return edges_measure_rise(wire);
}

const struct wire_protocol wire_two_wire = {
    .reset = two_wire_reset,
    .transfer = two_wire_transfer,
};
