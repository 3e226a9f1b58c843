// SPDX-License-Identifier: MIT
/* Frames of bytes as timed edges. Nothing here allocates, logs or takes a lock. */
#pragma once

#include "gpio/gpio.h"

enum wire_role {
    WIRE_CLK,
    WIRE_DIO,
    WIRE_STB,
    WIRE_DOUT,
    WIRE_BUS, /* replaces all the others */
    WIRE_ROLES,
};

extern const char *const wire_role_names[WIRE_ROLES];

/* Faults of the chip. Any other negative errno comes from the GPIO back end. */
#define WIRE_NO_ANSWER (-ENOMSG)
#define WIRE_BAD_ANSWER (-EBADMSG)
#define WIRE_STUCK_LOW (-ENOLINK)

#define WIRE_SLOWDOWN_MAX 3 /* each step divides the clock rate by four */

struct wire;

struct wire_protocol {
    bool has_strobe;
    /* Ends any interrupted frame, and measures the data line. */
    int (*reset)(struct wire *wire);
    /* One frame: writes `out`, then reads `n_in` bytes. */
    int (*transfer)(struct wire *wire, const uint8_t *out, size_t n_out, uint8_t *in, size_t n_in);
    /*
     * Optional. Writes several frames of the same size, where that is cheaper than one at a time.
     */
    int (*write_many)(struct wire *wire, const uint8_t *bytes, size_t frame_size, size_t n_frames);
};

/*
 * The first two generate the edges themselves. The others use a kernel bus to generate the same
 * edges.
 */
extern const struct wire_protocol wire_two_wire, wire_strobe, wire_i2c, wire_spi;

enum wire_ack {
    WIRE_ACK_NONE,    /* eight clocks per byte */
    WIRE_ACK_IGNORED, /* a ninth clock, which the chip may or may not answer */
    WIRE_ACK_REQUIRED,
};

/* A chip's interface, from its datasheet. */
struct wire_spec {
    const struct wire_protocol *protocol;
    enum bus_kind bus; /* the one that can carry it, if any */
    enum wire_ack ack;
    bool msb_first;
    unsigned half_period_ns, read_half_period_ns;
    unsigned wait_ns; /* with STB: from a read command's last rising edge to the next falling one */
    unsigned spi_hz, spi_pause_us;  /* the pause is from the last clock edge until STB rises */
    struct i2c_addresses addresses; /* unless the board's jumpers choose others */
};

/* In SPI mode 0, the wait after a read command is only the high phase of its last bit. */
static inline unsigned spi_read_hz(const struct wire_spec *spec)
{
    return 500000000U / spec->wait_ns;
}

/* Opened lines and their history, shared by the chips on them. */
struct wire_lines {
    struct gpio *gpio;
    uint32_t open_drain, levels;
    uint64_t settled_ns[GPIO_LINES_MAX];  /* when the chips have seen each line's last edge */
    unsigned rise_ns[GPIO_LINES_MAX];     /* after release, margin included */
    unsigned driven_ns;                   /* the same for a driven edge on any line */
    unsigned measured_ns[GPIO_LINES_MAX]; /* the rise as the host saw it; 0 if never measured */
};

/* One chip on those lines. */
struct wire {
    const struct wire_spec *spec;
    const struct wire_protocol *protocol; /* the chip's own, or that of its bus */
    struct wire_lines *lines;
    unsigned clk, dio, stb, answer; /* line numbers; `answer` is DOUT, or else DIO */
    bool readable;                  /* false if nothing may be read back */
    unsigned max_hz;                /* 0 for auto */
    struct i2c_addresses addresses;
    unsigned slowdown;
    unsigned lowest_hz;    /* the SPI controller's minimum; 0 until it has rejected a rate */
    unsigned max_transfer; /* as in struct gpio_address */

    unsigned hz; /* the rate of the last write; 0 if the bus decides it */
    uint64_t n_frames, n_failed;

    unsigned half_ns, driven_ns; /* for the frame under way */
    uint8_t wanted_bits;         /* of each byte that it reads */
    int error;                   /* its first failed GPIO call */
};

void wire_lines_init(struct wire_lines *lines, struct gpio *gpio, uint32_t open_drain);

static inline int wire_reset(struct wire *wire)
{
    return wire->protocol->reset(wire);
}

/*
 * Counts the last frame as failed, and returns the error. A driver calls it for an invalid
 * response.
 */
static inline int wire_fail(struct wire *wire, int error)
{
    wire->n_failed++;
    return error;
}

static inline int wire_transfer(struct wire *wire, const uint8_t *out, size_t n_out, uint8_t *in,
                                size_t n_in)
{
    int r = wire->protocol->transfer(wire, out, n_out, in, n_in);

    wire->n_frames++;
    return r < 0 ? wire_fail(wire, r) : r;
}

static inline int wire_write(struct wire *wire, const uint8_t *bytes, size_t n_bytes)
{
    return wire_transfer(wire, bytes, n_bytes, NULL, 0);
}

static inline int wire_write_many(struct wire *wire, const uint8_t *bytes, size_t frame_size,
                                  size_t n_frames)
{
    int r = 0;

    if (wire->protocol->write_many && n_frames > 0) {
        r = wire->protocol->write_many(wire, bytes, frame_size, n_frames);
        wire->n_frames += n_frames;
        wire->n_failed += r < 0 ? n_frames : 0;
        return r;
    }
    for (size_t i = 0; i < n_frames && r >= 0; i++)
        r = wire_write(wire, bytes + i * frame_size, frame_size);
    return r;
}

static inline int wire_command(struct wire *wire, uint8_t command)
{
    return wire_write(wire, &command, 1);
}

/* Bits that are not in `wanted_bits` may read as 0, until any bit has read as 1. */
static inline int wire_read(struct wire *wire, uint8_t command, uint8_t wanted_bits,
                            uint8_t *answer, size_t n_bytes)
{
    wire->wanted_bits = wanted_bits;
    return wire_transfer(wire, &command, 1, answer, n_bytes);
}

static inline bool wire_is_chip_fault(int error)
{
    return error == WIRE_NO_ANSWER || error == WIRE_BAD_ANSWER || error == WIRE_STUCK_LOW;
}
