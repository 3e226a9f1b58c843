// SPDX-License-Identifier: MIT
/* A chip is a constant description and a driver. Related chips share a driver. */
#pragma once

#include "wire/wire.h"

#define CHIPS_MAX 64 /* in one display */
#define CHIP_RAM_MAX 16
#define CHIP_PWMS 4
#define CHIP_PWM_MAX 63
#define CHIP_MODES_MAX 4
#define CHIP_KEYS_MAX 32

enum pin_kind {
    PIN_GRID, /* COM on an LCD */
    PIN_SEG,
    PIN_KEY,  /* the key matrix's inputs */
    PIN_SCAN, /* and its outputs */
    PIN_PWM,
    PIN_SWITCH,
    PIN_KINDS,
};

/* Sets of pins are masks in which bit n is the pin that the datasheet numbers n. */
struct pin_bank {
    const char *prefix, *other_prefix;
    uint32_t pins;
};

struct pin_usage {
    uint32_t pins[PIN_KINDS];
};

struct chip_mode {
    uint32_t grids, segs;
};

struct ram_bits {
    uint8_t bytes[CHIP_RAM_MAX];
};

/* The complete state of a display's chips. The chips differ only in their RAM. */
struct chip_state {
    struct ram_bits ram[CHIPS_MAX];
    uint8_t pwm[CHIP_PWMS];
    uint8_t mode, brightness;
    bool on;
};

/* How a board uses its chip. */
struct chip_options {
    struct pin_usage used;
    unsigned n_chips;
    bool half_bias, fixed_address;
};

/* A chip on a wire, and the state that it is known to hold. */
struct chip_link {
    const struct chip *chip;
    struct chip_options options;
    struct wire wire;
    struct chip_state sent;
    uint32_t missing; /* the chips of a row that do not respond */
    uint8_t data_command;
    bool in_sync; /* if false, the next update sends everything */
};

struct chip_driver {
    bool has_address_modes;
    unsigned chain_word_size; /* in a chain, the bytes per chip in each frame */

    /* Sends the difference from `link->sent`, or everything if that is not in sync. */
    int (*update)(struct chip_link *link, const struct chip_state *wanted);

    /* Optional. Keys are numbered by chip_key_index(). -EAGAIN means a scan to be ignored. */
    int (*read_keys)(struct chip_link *link, uint32_t *ret_keys);
    int (*read_switches)(struct chip_link *link, uint32_t *ret_switches);

    /* Optional, for a chip whose inputs all read 0 after a loss of power: makes them work again. */
    int (*restore_inputs)(struct chip_link *link);
    /* Optional. Checks that a chip without acknowledgements is present. */
    int (*probe)(struct chip_link *link);

    /* Optional, instead of a list of modes. The mode must not change while the chip has power. */
    int (*derive_mode)(const struct pin_usage *used, struct reason *why);
};

/* Where the keys of two scan lines lie in each byte of the answer to a key read. */
struct key_bytes {
    uint8_t key_bit[4]; /* for the first scan line, from the lowest-numbered key pin */
    uint8_t second_scan_shift;
    uint8_t always_zero;
};

struct chip {
    const char *names[6]; /* its own, then aliases */
    const struct chip_driver *driver;
    const struct wire_spec *wire;
    bool write_only, has_dout, has_bias, has_mode_command;
    bool chains;             /* each chip passes the data on to the next */
    unsigned n_addresses;    /* selectable by jumpers, counting up from the wire's address */
    bool counts_from_first;  /* `digits = 4` starts at its first pin, not at pin 1 */
    const char *why_no_keys; /* for a chip whose keys are not supported */

    /* For `setup` and `doctor`. */
    bool is_bus_chip;   /* usually on a bus, and known by its name */
    const char *supply; /* advice for a chip that is not specified for 3.3 V */
    bool needs_5v;

    struct pin_bank banks[PIN_KINDS];
    struct chip_mode modes[CHIP_MODES_MAX]; /* fewest grids first; none if all pins always work */

    unsigned ram_size, burst_max;
    unsigned grid_stride, seg_stride; /* in RAM bits */
    const uint8_t *seg_bits;          /* by pin number, if there is no regular stride */

    unsigned max_brightness;
    const uint8_t *brightness_bits; /* dimmest first, if they do not simply count up */
    struct key_bytes key_bytes;
};

extern const struct chip known_chips[];
extern const size_t n_known_chips;

/* By name or alias, in any letter case. */
const struct chip *chip_find(const char *name);

unsigned chip_ram_bit(const struct chip *chip, unsigned grid, unsigned seg);
unsigned chip_key_index(const struct chip *chip, unsigned key, unsigned scan);

/* -EINVAL unless the chip has keys that can be read. */
int chip_check_keys(const struct chip *chip, const char *name, struct reason *why);

/* Returns the mode with the fewest grids that has all the pins, or -EINVAL. */
int chip_choose_mode(const struct chip *chip, const struct pin_usage *used, struct reason *why);

/* Brings the chip to the wanted state. After a failure the next call sends everything. */
int chip_update(struct chip_link *link, const struct chip_state *wanted);
