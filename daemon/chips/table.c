// SPDX-License-Identifier: MIT
/* Every supported chip. docs/chips.md gives the source of each entry. */
#include "chips/commands.h"

/* 500 kHz, and under 250 kHz while keys are read. */
static const struct wire_spec wire_aip1637 = {
    .protocol = &wire_two_wire,
    .ack = WIRE_ACK_REQUIRED,
    .half_period_ns = 1000,
    .read_half_period_ns = 2010,
};

static const struct wire_spec wire_aip1640 = {
    .protocol = &wire_two_wire,
    .half_period_ns = 500,
    .read_half_period_ns = 500,
};

/*
 * This is half the chips' limit, because DIO is connected to MOSI through a resistor that slows its
 * edges.
 */
#define SPI_BY_A_RESISTOR .bus = VIA_SPI, .spi_hz = 500000, .spi_pause_us = 3

static const struct wire_spec wire_aip1623 = {
    .protocol = &wire_strobe,
    SPI_BY_A_RESISTOR,
    .half_period_ns = 500,
    .read_half_period_ns = 500,
    .wait_ns = 1000,
};

static const struct wire_spec wire_tm1628 = {
    .protocol = &wire_strobe,
    SPI_BY_A_RESISTOR,
    .half_period_ns = 500,
    .read_half_period_ns = 500,
    .wait_ns = 2000,
};

/* Some boards never acknowledge, but still work. */
static const struct wire_spec wire_tm1650 = {
    .protocol = &wire_two_wire,
    .bus = VIA_I2C,
    .ack = WIRE_ACK_IGNORED,
    .msb_first = true,
    .half_period_ns = 5000,
    .read_half_period_ns = 5000,
    /* On I²C, each of its commands is an address. */
    .addresses = {{0x24, 0x25, 0x26, 0x27, 0x33, 0x34, 0x35, 0x36, 0x37}, 9},
};

/*
 * This is a tenth of the chip's limit, because long chains on loose wires are unreliable at higher
 * rates.
 */
static const struct wire_spec wire_max7219 = {
    .protocol = &wire_strobe,
    .bus = VIA_SPI,
    .spi_hz = 1000000,
    .msb_first = true,
    .half_period_ns = 500,
    .read_half_period_ns = 500,
};

/* The clock of I²C's fast mode is low for 1.3 µs. */
static const struct wire_spec wire_ht16k33 = {
    .protocol = &wire_two_wire,
    .bus = VIA_I2C,
    .ack = WIRE_ACK_REQUIRED,
    .msb_first = true,
    .half_period_ns = 1300,
    .read_half_period_ns = 1300,
    .addresses = {{0x70}, 1},
};

// clang-format off
#define GRIDS(first, last) [PIN_GRID] = {"grid", "dig", BITS(first, last)}
#define SEGS(mask) [PIN_SEG] = {"seg", "sg", mask}
#define KEYS(first, last, n_scans) \
    [PIN_KEY] = {"k", NULL, BITS(first, last)}, [PIN_SCAN] = {"ks", NULL, BITS(1, n_scans)}

/* SEG14, SEG13 and SEG12 double as GRID5, GRID6 and GRID7. */
#define SHARED_PIN_MODES(own_segs) {        \
        {BITS(1, 4), (own_segs) | BITS(12, 14)}, \
        {BITS(1, 5), (own_segs) | BITS(12, 13)}, \
        {BITS(1, 6), (own_segs) | BIT(12)},      \
        {BITS(1, 7), (own_segs)},                \
    }

#define BYTE_A_GRID(n_grids) .ram_size = (n_grids), .grid_stride = 8, .seg_stride = 1
#define TWO_BYTES_A_GRID(n_grids) .ram_size = 2 * (n_grids), .grid_stride = 16, .seg_stride = 1

const struct chip known_chips[] = {
    {
        .names = {"aip1637", "tm1637"},
        .driver = &driver_aip1637, .wire = &wire_aip1637,
        .banks = {GRIDS(1, 6), SEGS(BITS(1, 8)), KEYS(1, 2, 8)},
        BYTE_A_GRID(6), .max_brightness = 7,
    },
    {
        .names = {"gn1637"},
        .driver = &driver_aip1637, .wire = &wire_aip1637,
        .banks = {GRIDS(1, 6), SEGS(BITS(1, 8)), KEYS(1, 2, 8)},
        BYTE_A_GRID(6), .max_brightness = 7,
    },
    {
        .names = {"aip1640", "tm1640"},
        .driver = &driver_aip1640, .wire = &wire_aip1640, .write_only = true,
        .banks = {GRIDS(1, 16), SEGS(BITS(1, 8))},
        BYTE_A_GRID(16), .max_brightness = 7,
    },
    {
        .names = {"aip1623", "tm1623"},
        .driver = &driver_aip1623, .wire = &wire_aip1623, .has_dout = true,
        .banks = {GRIDS(1, 7), SEGS(BITS(1, 14)), KEYS(1, 3, 10)},
        .has_mode_command = true, .modes = SHARED_PIN_MODES(BITS(1, 11)),
        TWO_BYTES_A_GRID(7), .max_brightness = 7,
        .key_bytes = {.key_bit = {0, 1, 2}, .second_scan_shift = 3, .always_zero = 0xC0},
    },
    {
        .names = {"aip1721", "tm1721"},
        .driver = &driver_aip1721, .wire = &wire_aip1623, .has_bias = true,
        .banks = {
            [PIN_GRID] = {"com", NULL, BITS(0, 3)}, SEGS(BITS(0, 31)),
            [PIN_KEY] = {"key", NULL, BITS(0, 3)}, [PIN_SCAN] = {"ks", NULL, BITS(0, 5)},
            [PIN_PWM] = {"pwm", NULL, BITS(0, 3)}, [PIN_SWITCH] = {"sw", NULL, BITS(0, 3)},
        },
        .has_mode_command = true,
        .ram_size = 16, .burst_max = 14, .grid_stride = 1, .seg_stride = 4, .max_brightness = 7,
        .key_bytes = {.key_bit = {0, 1, 2, 3}, .second_scan_shift = 4},
    },
    {
        .names = {"tm1628", "fd628", "aip1628", "pt6964", "tm1668"},
        .driver = &driver_aip1623, .wire = &wire_tm1628,
        .banks = {GRIDS(1, 7), SEGS(BITS(1, 10) | BITS(12, 14)), KEYS(1, 2, 10)},
        .has_mode_command = true, .modes = SHARED_PIN_MODES(BITS(1, 10)),
        TWO_BYTES_A_GRID(7), .max_brightness = 7,
        .key_bytes = {.key_bit = {0, 1}, .second_scan_shift = 3},
    },
    {
        .names = {"tm1638"},
        .driver = &driver_aip1623, .wire = &wire_tm1628,
        .banks = {GRIDS(1, 8), SEGS(BITS(1, 10)), KEYS(1, 3, 8)},
        TWO_BYTES_A_GRID(8), .max_brightness = 7,
        .key_bytes = {.key_bit = {2, 1, 0}, .second_scan_shift = 4},
    },
    {
        .names = {"tm1618", "aip1618"},
        .driver = &driver_aip1623, .wire = &wire_tm1628,
        .banks = {GRIDS(1, 7), SEGS(BITS(1, 5) | BITS(12, 14)), KEYS(2, 2, 5)},
        .has_mode_command = true, .modes = SHARED_PIN_MODES(BITS(1, 5)),
        TWO_BYTES_A_GRID(7), .max_brightness = 7,
        .key_bytes = {.key_bit = {1}, .second_scan_shift = 3},
    },
    {
        .names = {"tm1620"},
        .driver = &driver_aip1640, .wire = &wire_tm1628, .write_only = true,
        .banks = {GRIDS(1, 6), SEGS(BITS(1, 8) | BITS(13, 14))},
        .has_mode_command = true,
        .modes = {
            {BITS(1, 4), BITS(1, 8) | BITS(13, 14)},
            {BITS(1, 5), BITS(1, 8) | BIT(13)},
            {BITS(1, 6), BITS(1, 8)},
        },
        TWO_BYTES_A_GRID(6), .max_brightness = 7,
    },
    {
        .names = {"fd620"},
        .driver = &driver_aip1623, .wire = &wire_tm1628,
        .banks = {GRIDS(1, 5), SEGS(BITS(1, 8)), KEYS(1, 1, 7)},
        .has_mode_command = true, .modes = {{BITS(1, 4), BITS(1, 8)}, {BITS(1, 5), BITS(1, 7)}},
        TWO_BYTES_A_GRID(5), .seg_bits = (const uint8_t[]){[1] = 0, 1, 2, 3, 4, 5, 6, 13},
        .max_brightness = 7,
        .key_bytes = {.key_bit = {0}, .second_scan_shift = 3},
    },
    {
        .names = {"hbs658"},
        .driver = &driver_aip1640, .wire = &wire_aip1637,
        .banks = {GRIDS(1, 5), SEGS(BITS(1, 8))},
        BYTE_A_GRID(5), .max_brightness = 7,
    },
    {
        /* The chip has no GRID0, but some TV boxes are described as if it had. */
        .names = {"tm1650", "fd650", "aip650"},
        .driver = &driver_tm1650, .wire = &wire_tm1650,
        .banks = {
            GRIDS(0, 4), SEGS(BITS(1, 8)),
            [PIN_KEY] = {"ki", NULL, BITS(1, 7)}, [PIN_SCAN] = {"grid", "dig", BITS(1, 4)},
        },
        .modes = {{BITS(1, 4), BITS(1, 8)}, {BITS(0, 4), BITS(1, 8)}},
        BYTE_A_GRID(5), .max_brightness = 7,
        .brightness_bits = (const uint8_t[]){0x10, 0x20, 0x30, 0x40, 0x50, 0x60, 0x70, 0x00},
    },
    {
        /* The fourth brightness code, 0x60, disables the current limit. */
        .names = {"fd655"},
        .driver = &driver_tm1650, .wire = &wire_tm1650,
        .banks = {GRIDS(0, 4), SEGS(BITS(1, 7))}, .modes = {{BITS(0, 4), BITS(1, 7)}},
        BYTE_A_GRID(5), .max_brightness = 2,
        .brightness_bits = (const uint8_t[]){0x20, 0x40, 0x00},
    },
    {
        .names = {"fd6551"},
        .driver = &driver_tm1650, .wire = &wire_tm1650,
        .banks = {GRIDS(0, 4), SEGS(BITS(1, 7))}, .modes = {{BITS(0, 4), BITS(1, 7)}},
        BYTE_A_GRID(5), .max_brightness = 7,
        .brightness_bits = (const uint8_t[]){0x0E, 0x0C, 0x0A, 0x08, 0x06, 0x04, 0x02, 0x00},
    },
    {
        /* Its pins SEG A to SEG G are seg1 to seg7, and SEG DP is seg8. */
        .names = {"max7219", "max7221"},
        .driver = &driver_max7219, .wire = &wire_max7219, .write_only = true, .chains = true,
        .banks = {[PIN_GRID] = {"dig", NULL, BITS(0, 7)}, SEGS(BITS(1, 8))},
        .counts_from_first = true,
        BYTE_A_GRID(8), .seg_bits = (const uint8_t[]){[1] = 6, 5, 4, 3, 2, 1, 0, 7},
        .max_brightness = 15, .is_bus_chip = true, .needs_5v = true,
        .supply = "a MAX7219 needs 5 V and draws up to 330 mA, so give a chain its own power supply, connect that to each row and every 8 chips, and connect the grounds. 3.3 V signals are just below its minimum, so add a level shifter if the picture is garbled",
    },
    {
        .names = {"ht16k33", "vk16k33"},
        .driver = &driver_ht16k33, .wire = &wire_ht16k33, .n_addresses = 8,
        .banks = {[PIN_GRID] = {"com", NULL, BITS(0, 7)}, [PIN_SEG] = {"row", "seg", BITS(0, 15)}},
        .counts_from_first = true,
        TWO_BYTES_A_GRID(8), .max_brightness = 15, .is_bus_chip = true,
        .why_no_keys = "its datasheet and its drivers disagree on whether a held key is reported",
        .supply = "an HT16K33 is a 5 V part, but on 5 V its board needs a level shifter, or it damages 3.3 V pins. Most boards work on 3.3 V, but the 1.2\" digits do not. Several boards together need their own power supply",
    },
};
// clang-format on

const size_t n_known_chips = ELEMENTSOF(known_chips);

const struct chip *chip_find(const char *name)
{
    for (size_t i = 0; i < n_known_chips; i++)
        for (const char *const *known = known_chips[i].names; *known; known++)
            if (strcaseeq(*known, name))
                return &known_chips[i];
    return NULL;
}
