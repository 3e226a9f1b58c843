// SPDX-License-Identifier: MIT
/*
 * Pin-level models of the chips. They are written from the datasheets and share nothing with the
 * drivers, so that an error in a driver is detected. They are freestanding C, and also run inside
 * the kernel.
 */
#pragma once

#ifdef __KERNEL__
#include <linux/types.h>
#else
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#endif

#define MODEL_CHIPS_MAX 64
#define MODEL_RAM_MAX 16
#define MODEL_LOG_SIZE 512
#define MODEL_LOG_FIRST 0x100 /* marks the first byte of a frame */

enum model_pin_id {
    MODEL_CLK,
    MODEL_DIO,
    MODEL_STB,
    MODEL_DOUT,
    MODEL_PINS,
};

enum model_rule {
    RULE_CLOCK_RATE,
    RULE_READ_CLOCK_RATE,
    RULE_CLOCK_PULSE,
    RULE_SETUP,
    RULE_HOLD,
    RULE_READ_WAIT,
    RULE_STROBE_PULSE,
    RULE_CLOCK_TO_STROBE,
    RULE_EARLY_SAMPLE,
    RULE_CONTENTION,
    RULE_UNORDERED_EDGES,
    RULE_CUT_BYTE,
    RULE_UNKNOWN_COMMAND,
    RULE_TEST_MODE,
    RULE_STRAY_DATA,
    RULE_WRITE_WHILE_READING,
    RULE_FIXED_ADDRESS,
    RULE_LONG_BURST,
    RULE_LONG_READ,
    RULE_MODE_CHANGE,
    RULE_UNWRITTEN_RAM_SHOWN,
    RULE_CURRENT_LIMIT,
    RULE_FEW_DIGITS,
    RULE_SHORT_CHAIN,
    RULE_OSCILLATOR,
    RULE_CONDITION_TIME,
    MODEL_RULES,
};

extern const char *const model_rule_names[MODEL_RULES];

struct model;
struct model_chip;

/* How bits become bytes. */
struct model_serial {
    /* The chip sees a pin change. */
    void (*edge)(struct model *model, enum model_pin_id pin, bool level, uint64_t now_ns);
    bool has_start_and_stop;
};

/* What bytes mean. */
struct model_core {
    void (*receive)(struct model *model, uint8_t byte); /* byte `n_bytes` of the frame */
    uint8_t (*send)(struct model *model, unsigned index);
    bool (*is_lit)(const struct model *model, const struct model_chip *chip, unsigned grid,
                   unsigned seg);
    /* Optional. Simulates noise that is taken as a command. Each number has a different effect. */
    void (*garble)(struct model_chip *chip, unsigned number);
};

struct model_type {
    const char *name;
    const struct model_serial *serial;
    const struct model_core *core;
    bool acks, msb_first;
    unsigned period_ns, read_period_ns, wait_ns;
    unsigned low_ns, high_ns;       /* of the clock, if not the 400 ns of the core chips */
    unsigned condition_ns, free_ns; /* I²C: around START and STOP, and from STOP to START */

    unsigned ram_size, n_key_bytes;
    /* For each bit of a grid's RAM bytes, its SEG pin or 0. */
    uint8_t bytes_per_grid, seg_of_bit[16];
    /* With a mode command: mode n has 4 + n grids, and grid 5 + i is on shared_seg[i]. */
    uint8_t n_modes, shared_seg[3];
    /* For each bit of a key byte, its K line or 0. Bits from `second_ks_bit` are the next KS. */
    uint8_t k_of_bit[8], second_ks_bit;
    /* Two-byte frames: the brightness field, and each value's level from 0, or -1 if forbidden. */
    uint8_t level_shift, level_mask;
    int8_t levels[8];
    bool has_grid0;
};

struct model_pin {
    bool host_high, push_pull; /* what the host does */
    bool level, target;        /* what the chip sees, and will see at `due_ns` */
    bool host_saw;             /* what the host reads until `host_due_ns` */
    uint64_t due_ns, host_due_ns, changed_ns;
};

enum model_stuck {
    STUCK_NO,
    STUCK_LOW,
    STUCK_HIGH,
};

/* Everything that a power loss resets. */
struct model_chip {
    bool in_frame, reading, pulls, will_pull;
    bool has_no_more; /* the byte that it is about to send lies beyond its last one */
    unsigned bit, n_bytes, n_sent;
    uint8_t shift, command;
    uint64_t pull_due_ns, rise_ns, fall_ns, shortest_period_ns;

    uint8_t ram[MODEL_RAM_MAX], pwm[4];
    uint32_t written;
    uint8_t mode, data_command, address, level, last_key_code;
    bool on, mode_is_set, half_bias;

    /* A MAX7219 has the first five, and an HT16K33 the last five. */
    uint16_t word;
    uint8_t decoded, last_digit;
    bool is_testing, is_switched_on, oscillates, row15_is_interrupt;
    uint8_t blink;
    bool is_not_addressed;
};

/* One chip, or several chips of one type on the same lines, counted from the left. */
struct model {
    const struct model_type *type;
    union {
        struct model_chip chip; /* the first chip, which also tracks the frame for the others */
        struct model_chip chips[MODEL_CHIPS_MAX];
    };
    unsigned n_chips;
    struct model_pin pins[MODEL_PINS];

    /* The board. Call model_settle() after changing it. */
    uint32_t rise_ns;      /* of a released line, to 0.7 VDD */
    uint32_t min_pulse_ns; /* on a low supply voltage, the chip misses shorter clock pulses */
    bool separate_dout, one_way, unplugged, never_acks;
    uint64_t missing; /* the chips that have no power */
    uint8_t addresses[MODEL_CHIPS_MAX];
    enum model_stuck stuck;
    unsigned flip_in, flip_out; /* inverts the nth bit from now that the chip takes or sends */
    unsigned noisy_reads;       /* the number of reads that will return all ones */
    uint16_t keys[8];           /* by K line; bit n is KSn */
    uint8_t switches;

    uint32_t junk, broken[MODEL_RULES];
    uint16_t log[MODEL_LOG_SIZE]; /* a ring of the bytes received */
    unsigned n_logged;

    void (*trace)(void *userdata, enum model_pin_id pin, bool level, uint64_t now_ns);
    void *trace_userdata;
};

const struct model_type *model_type_find(const char *name);

void model_init(struct model *model, const struct model_type *type);
void model_power_cycle(struct model *model);
void model_power_cycle_chip(struct model *model, unsigned index);
void model_settle(struct model *model, uint64_t now_ns);

/* One GPIO call. Bit n of the masks is pin n. Time must never run backwards. */
void model_drive(struct model *model, unsigned mask, unsigned levels, uint64_t now_ns);
bool model_sample(struct model *model, enum model_pin_id pin, uint64_t now_ns);

/* Applies the edges that are still propagating. */
void model_advance(struct model *model, uint64_t now_ns);

/* Whether the LED would be lit with the display on. Pins are numbered as in the datasheet. */
static inline bool model_is_lit(const struct model *model, unsigned index, unsigned grid,
                                unsigned seg)
{
    return model->type->core->is_lit(model, &model->chips[index], grid, seg);
}
