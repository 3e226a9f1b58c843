// SPDX-License-Identifier: MIT
/* A frame as one message on a kernel bus. */
#include "common/time.h"
#include "wire/edges.h"

#define SPI_CHIP_MAX_HZ 1000000U

/* Some controllers, such as a Raspberry Pi's, can only send the highest bit first. */
static void copy_for_spi(const struct wire *wire, uint8_t *to, const uint8_t *from, size_t n_bytes)
{
    for (size_t i = 0; i < n_bytes; i++) {
        to[i] = wire->spec->msb_first ? from[i] : 0;
        FOR_EACH_BIT (bit, wire->spec->msb_first ? 0 : from[i])
            to[i] |= (uint8_t)BIT(7 - bit);
    }
}

static unsigned spi_rate(const struct wire *wire, bool reads)
{
    unsigned hz = MIN(wire->max_hz ?: UINT32_MAX, wire->spec->spi_hz) >> 2 * wire->slowdown;

    if (reads)
        hz = MIN(hz, spi_read_hz(wire->spec));
    return MAX(hz, wire->lowest_hz);
}

/*
 * No call reports a controller's lowest rate, so the rate is raised in steps until it is accepted.
 */
static int spi_send(struct wire *wire, struct bus_message *frame)
{
    struct gpio *bus = wire->lines->gpio;
    int r;

    while ((r = bus->transfer(bus, frame)) == -EINVAL && frame->hz < SPI_CHIP_MAX_HZ) {
        unsigned limit = frame->hz < wire->max_hz ? wire->max_hz : SPI_CHIP_MAX_HZ;

        wire->lowest_hz = frame->hz = MIN(frame->hz + howmany(frame->hz, 32), limit);
    }
    if (r == -EINVAL)
        wire->lowest_hz = 0;
    return r;
}

static int spi_exchange(struct wire *wire, const uint8_t *out, struct bus_message *frame)
{
    struct gpio *bus = wire->lines->gpio;

    frame->hz = spi_rate(wire, frame->n_in > 0);
    frame->pause_us = MAX(wire->spec->spi_pause_us, 500000 / frame->hz);
    copy_for_spi(wire, frame->out, out, frame->n_out);
    /* STB must stay high for a while between two frames. */
    bus->wait_until(bus, wire->lines->settled_ns[0]);

    int r = spi_send(wire, frame);
    wire->lines->settled_ns[0] = bus->now_ns(bus) + MAX(frame->pause_us, 1) * NSEC_PER_USEC;
    wire->hz = spi_rate(wire, false);
    return r;
}

static int spi_transfer(struct wire *wire, const uint8_t *out, size_t n_out, uint8_t *in,
                        size_t n_in)
{
    struct bus_message frame = {.n_out = n_out, .n_in = n_in, .part_size = n_out};
    int r = spi_exchange(wire, out, &frame);

    copy_for_spi(wire, in, frame.in, n_in);
    /*
     * MISO either echoes the command or idles high. All zeros would be mistaken for "no key
     * pressed".
     */
    return r == 0 && n_in > 0 && frame.out[0] == 0 ? WIRE_STUCK_LOW : r;
}

static int spi_write_many(struct wire *wire, const uint8_t *bytes, size_t frame_size,
                          size_t n_frames)
{
    return spi_exchange(
        wire, bytes,
        &(struct bus_message){.n_out = frame_size * n_frames, .part_size = frame_size});
}

static int i2c_transfer(struct wire *wire, const uint8_t *out, size_t n_out, uint8_t *in,
                        size_t n_in)
{
    struct bus_message frame = {.n_out = n_out, .n_in = n_in, .ignore_nak = !wire->readable};

    memcpy(frame.out, out, n_out);

    int r = wire->lines->gpio->transfer(wire->lines->gpio, &frame);
    if (n_in > 0)
        memcpy(in, frame.in, n_in);
    if (r == -ETIMEDOUT || r == -EAGAIN || r == -EBUSY)
        return WIRE_STUCK_LOW;
    /* A NAK that the controller did not ignore has ended the message before its data. */
    return r == -ENXIO ? WIRE_NO_ANSWER : r;
}

static int bus_reset(struct wire *wire)
{
    return wire->lines->gpio->transfer(wire->lines->gpio,
                                       &(struct bus_message){.addresses = wire->addresses});
}

const struct wire_protocol wire_spi = {
    .reset = bus_reset, .transfer = spi_transfer, .write_many = spi_write_many};
const struct wire_protocol wire_i2c = {.reset = bus_reset, .transfer = i2c_transfer};
