// SPDX-License-Identifier: MIT
/*
 * The building blocks of the protocols. Every wait counts from the return of an earlier GPIO call,
 * so a preemption can only make a pulse longer. After a failed call, the rest of a frame does
 * nothing.
 */
#pragma once

#include "wire/wire.h"

/* The same in all the datasheets. */
#define SETUP_NS 100
#define HOLD_NS 100
#define OUTPUT_DELAY_NS 300

/* A released line that takes longer than this to rise is considered stuck low. */
#define RISE_MAX_NS 1000000

void edges_begin_frame(struct wire *wire, bool reading);

/* Begins a frame at a speed that suits any line, for use before the line has been measured. */
void edges_begin_cautious_frame(struct wire *wire);

/* Sets lines, no earlier than `when_ns`. Lines that already have the right level cost no call. */
void edges_set(struct wire *wire, uint32_t mask, uint32_t levels, uint64_t when_ns);

int edges_get(struct wire *wire, unsigned line, uint64_t when_ns);

/* Records that the chip may have released or pulled its output at the last falling edge. */
void edges_expect_output(struct wire *wire, bool may_rise);

/* Polls a line until it is high. Returns false if it stays low. */
bool edges_await_high(struct wire *wire, unsigned line);

/* Pulls the answer line low and measures its rise time, several times. No chip may be listening. */
int edges_measure_rise(struct wire *wire);

/* How long the host needs to see a released line as high, which is sooner than the chip does. */
unsigned edges_host_rise_ns(const struct wire *wire, unsigned line);

/* Which bit of a byte is the `i`th on the wire. */
static inline unsigned bit_position(const struct wire *wire, size_t i)
{
    return (unsigned)(wire->spec->msb_first ? 7 - i : i);
}

static inline uint64_t settled(const struct wire *wire, unsigned line)
{
    return wire->lines->settled_ns[line];
}

static inline void edges_set_line(struct wire *wire, unsigned line, bool level, uint64_t when_ns)
{
    edges_set(wire, BIT(line), level ? BIT(line) : 0, when_ns);
}
