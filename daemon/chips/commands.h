// SPDX-License-Identifier: MIT
/* The command set that the core chips and most related chips share. */
#pragma once

#include "chips/chip.h"

enum {
    COMMAND_WRITE_DISPLAY = 0x40,
    COMMAND_WRITE_PWM = 0x41,
    COMMAND_READ_KEYS = 0x42,
    COMMAND_READ_SWITCHES = 0x43,
    COMMAND_FIXED_ADDRESS = 0x04,
    COMMAND_CONTROL = 0x80,
    COMMAND_ADDRESS = 0xC0,
};

extern const struct chip_driver driver_aip1637, driver_aip1640, driver_aip1623, driver_aip1721,
    driver_tm1650, driver_max7219, driver_ht16k33;

/* Writes the registers that differ from `sent`, in the cheapest mix of bursts. */
int commands_write(struct chip_link *link, uint8_t data_command, const uint8_t *wanted,
                   const uint8_t *sent, unsigned size);

/* Sends the mode, the RAM and the control byte, in an order that never displays random data. */
int commands_update(struct chip_link *link, const struct chip_state *wanted,
                    uint8_t (*control_byte)(const struct chip_link *, const struct chip_state *));

int commands_read(struct chip_link *link, uint8_t command, uint8_t wanted_bits, uint8_t *answer,
                  size_t n_bytes);

/* Reads the bytes that `key_bytes` describes, up to the last one in use. */
int commands_read_key_bytes(struct chip_link *link, uint32_t *ret_keys);
