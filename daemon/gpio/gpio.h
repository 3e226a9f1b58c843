// SPDX-License-Identifier: MIT
/*
 * GPIO lines, provided by either the kernel or the simulator. An SPI or I²C device is named, found
 * and opened as if it were a single line, and then transfers whole frames.
 */
#pragma once

#include "common/reason.h"

#define GPIO_LINES_MAX 32
#define GPIO_NAME_SIZE 64

enum bus_kind {
    VIA_GPIO,
    VIA_SPI,
    VIA_I2C,
};

/* The addresses to which the chips of a panel respond. */
struct i2c_addresses {
    uint8_t items[9];
    unsigned count;
};

static inline unsigned count_shared_addresses(const struct i2c_addresses *a,
                                              const struct i2c_addresses *b)
{
    unsigned count = 0;

    for (unsigned i = 0; i < a->count; i++)
        count += memchr(b->items, a->items[i], b->count) != NULL;
    return count;
}

/* A line as the user spells it. */
struct gpio_name {
    enum bus_kind bus;
    char text[2 * GPIO_NAME_SIZE];
    char chip[GPIO_NAME_SIZE]; /* a label, device name or path; empty if `text` is a line name */
    unsigned offset;
    struct i2c_addresses addresses; /* no kernel driver may use any of them */
};

/* A line as the back end knows it. All spellings of one line give the same address. */
struct gpio_address {
    enum bus_kind bus;
    char chip[GPIO_NAME_SIZE], label[GPIO_NAME_SIZE];
    unsigned offset;
    char holder[GPIO_NAME_SIZE]; /* its consumer when it was looked up; empty if it was free */
    unsigned max_transfer; /* SPI: the chip select rises after so many bytes; 0 if it does not */
};

struct gpio_line {
    struct gpio_address address;
    bool open_drain; /* with pull-up bias; otherwise push-pull */
};

#define BUS_OUT_MAX 1664
#define BUS_IN_MAX 8
#define BUS_PARTS_MAX 16

/* On both buses the highest bit of a byte goes first. */
struct bus_message {
    uint8_t out[BUS_OUT_MAX], in[BUS_IN_MAX];
    size_t n_out, n_in;

    /* SPI, in mode 0. `out` is replaced by what MISO carried meanwhile, and FF is sent for `in`. */
    unsigned hz; /* a rate below the controller's minimum gives -EINVAL, and nothing is sent */
    unsigned pause_us; /* follows each part of `out`, and also `in` */
    size_t part_size;  /* the chip select goes high after each so many bytes of `out` */

    /* I²C, where out[0] is the address and its direction bit. A missing ACK gives -ENXIO. */
    bool ignore_nak;                /* not every controller can */
    struct i2c_addresses addresses; /* the addresses that an empty frame checks */
};

/* Opened lines, numbered in the order of the request. All start high. */
struct gpio {
    /* Sets the lines in `mask`, in no particular order among themselves. */
    int (*set)(struct gpio *gpio, uint32_t mask, uint32_t levels);
    /* Returns the level on an open-drain line's pin. */
    int (*get)(struct gpio *gpio, unsigned line);
    /*
     * A bus has this instead of set and get. An empty frame checks that no kernel driver uses the
     * addresses.
     */
    int (*transfer)(struct gpio *gpio, struct bus_message *frame);
    void (*close)(struct gpio *gpio);

    /* The clock is part of this interface, so that a simulation can use a virtual one. */
    uint64_t (*now_ns)(struct gpio *gpio);
    void (*wait_until)(struct gpio *gpio, uint64_t when_ns);

    /*
     * Optional, for a back end that another thread uses too. Whole frames go between these two.
     * `claim` never waits: it returns false if the caller should try again shortly.
     */
    bool (*claim)(struct gpio *gpio);
    void (*unclaim)(struct gpio *gpio);
};

enum gpio_mode {
    GPIO_PULLED_UP,
    GPIO_PULLED_DOWN,
    GPIO_OUTPUT_LOW, /* the level at which it starts */
    GPIO_OUTPUT_HIGH,
};

/* The kernel is asked to buffer this many edges of a line. Version 1 of its interface keeps 16. */
#define GPIO_EDGES_MAX 64

struct gpio_edge {
    uint64_t ns; /* Its clock depends on the kernel, so it gives only the order of the edges. */
    bool is_high;
};

/* A line that is opened by itself, so that it can fail without affecting any other. */
struct gpio_single {
    int edge_fd; /* readable while edges are waiting; -1 for an output, or without interrupts */
    /* Returns the number of edges, which is 0 if none is waiting. */
    int (*read_edges)(struct gpio_single *line, struct gpio_edge *edges, unsigned most);
    int (*get)(struct gpio_single *line);
    int (*set)(struct gpio_single *line, bool is_high);
    void (*close)(struct gpio_single *line);
};

struct gpio_backend {
    /*
     * Returns -EACCES if the caller lacks permission, and -EPROTO if libgpiod does not work with
     * the kernel.
     */
    int (*find)(struct gpio_backend *backend, const struct gpio_name *name,
                struct gpio_address *ret, struct reason *why);
    int (*open)(struct gpio_backend *backend, const struct gpio_line *lines, unsigned n_lines,
                struct gpio **ret, struct reason *why);
    int (*open_single)(struct gpio_backend *backend, const struct gpio_address *address,
                       enum gpio_mode mode, struct gpio_single **ret, struct reason *why);
};

int gpio_name_parse(const char *text, struct gpio_name *ret, struct reason *why);
int bus_name_parse(const char *text, struct gpio_name *ret, struct reason *why);

/* True if the spelling alone shows that two names are one line. */
bool gpio_name_equal(const struct gpio_name *a, const struct gpio_name *b);

static inline bool gpio_address_equal(const struct gpio_address *a, const struct gpio_address *b)
{
    return a->offset == b->offset && streq(a->chip, b->chip);
}

/* `now_ns` and `wait_until` on CLOCK_MONOTONIC. */
uint64_t gpio_real_now_ns(struct gpio *gpio);
void gpio_real_wait_until(struct gpio *gpio, uint64_t when_ns);

/* The `max_transfer` of a device such as /dev/spidev0.1, with sysfs mounted at `sys`. */
unsigned spi_max_transfer(const char *sys, const char *device);

/* The kernel's GPIO, SPI and I²C character devices. */
extern struct gpio_backend gpio_kernel;
