// SPDX-License-Identifier: MIT
#include "parts.h"

// clang-format off
#define SEG1_TO_7 1, 2, 3, 4, 5, 6, 7
#define SEG1_TO_8 SEG1_TO_7, 8

/* A key read must be slower than 250 kHz, not equal to it. */
#define LIKE_AIP1637 .serial = &serial_two_wire, .acks = true, .period_ns = 2000, \
    .read_period_ns = 4001, .wait_ns = 1000, .bytes_per_grid = 1, .seg_of_bit = {SEG1_TO_8}
#define WITH_STROBE(wait) .serial = &serial_strobe, .period_ns = 1000, .wait_ns = (wait)
#define LIKE_AIP1623(wait) WITH_STROBE(wait), .core = &core_led, .bytes_per_grid = 2
#define LIKE_TM1650 .serial = &serial_two_wire, .core = &core_tm1650, .acks = true, \
    .msb_first = true, .period_ns = 10000, .ram_size = 5

static const struct model_type types[] = {
    {.name = "aip1637", LIKE_AIP1637, .core = &core_aip1637, .ram_size = 6, .n_key_bytes = 1},
    {.name = "gn1637", LIKE_AIP1637, .core = &core_aip1637, .ram_size = 6, .n_key_bytes = 1},
    {.name = "hbs658", LIKE_AIP1637, .core = &core_led, .ram_size = 5},
    {
        .name = "aip1640", .serial = &serial_two_wire, .core = &core_led, .period_ns = 1000,
        .ram_size = 16, .bytes_per_grid = 1, .seg_of_bit = {SEG1_TO_8},
    },
    {
        .name = "aip1623", LIKE_AIP1623(1000), .ram_size = 14,
        .seg_of_bit = {SEG1_TO_8, 9, 10, 11, 12, 13, 14},
        .n_modes = 4, .shared_seg = {14, 13, 12},
        .n_key_bytes = 5, .k_of_bit = {1, 2, 3, 1, 2, 3}, .second_ks_bit = 3,
    },
    {.name = "aip1721", WITH_STROBE(1000), .core = &core_aip1721, .ram_size = 16},
    {
        .name = "tm1628", LIKE_AIP1623(2000), .ram_size = 14,
        .seg_of_bit = {SEG1_TO_8, 9, 10, 0, 12, 13, 14},
        .n_modes = 4, .shared_seg = {14, 13, 12},
        .n_key_bytes = 5, .k_of_bit = {1, 2, 0, 1, 2}, .second_ks_bit = 3,
    },
    {
        .name = "tm1638", LIKE_AIP1623(2000), .ram_size = 16,
        .seg_of_bit = {SEG1_TO_8, 9, 10},
        .n_key_bytes = 4, .k_of_bit = {3, 2, 1, 0, 3, 2, 1}, .second_ks_bit = 4,
    },
    {
        .name = "tm1618", LIKE_AIP1623(2000), .ram_size = 14,
        .seg_of_bit = {1, 2, 3, 4, 5, [11] = 12, 13, 14},
        .n_modes = 4, .shared_seg = {14, 13, 12},
        .n_key_bytes = 3, .k_of_bit = {0, 2, 0, 0, 2}, .second_ks_bit = 3,
    },
    {
        .name = "tm1620", LIKE_AIP1623(2000), .ram_size = 12,
        .seg_of_bit = {SEG1_TO_8, [12] = 13, 14},
        .n_modes = 3, .shared_seg = {14, 13},
    },
    {
        .name = "fd620", LIKE_AIP1623(2000), .ram_size = 10,
        .seg_of_bit = {SEG1_TO_7, [13] = 8},
        .n_modes = 2, .shared_seg = {8},
        .n_key_bytes = 4, .k_of_bit = {1, 0, 0, 1}, .second_ks_bit = 3,
    },
    {
        .name = "tm1650", LIKE_TM1650, .seg_of_bit = {SEG1_TO_8}, .n_key_bytes = 1,
        .level_shift = 4, .level_mask = 7, .levels = {7, 0, 1, 2, 3, 4, 5, 6},
    },
    {
        .name = "fd655", LIKE_TM1650, .seg_of_bit = {SEG1_TO_7}, .has_grid0 = true,
        .level_shift = 5, .level_mask = 3, .levels = {2, 0, 1, -1},
    },
    {
        .name = "fd6551", LIKE_TM1650, .seg_of_bit = {SEG1_TO_7}, .has_grid0 = true,
        .level_shift = 1, .level_mask = 7, .levels = {7, 6, 5, 4, 3, 2, 1, 0},
    },
    {
        .name = "max7219", .serial = &serial_load, .core = &core_max7219, .msb_first = true,
        .period_ns = 100, .low_ns = 50, .high_ns = 50, .ram_size = 8,
    },
    {
        /* The times are those of I²C's fast mode. */
        .name = "ht16k33", .serial = &serial_two_wire, .core = &core_ht16k33, .acks = true,
        .msb_first = true, .period_ns = 2500, .low_ns = 1300, .high_ns = 600,
        .condition_ns = 600, .free_ns = 1300, .ram_size = 16,
    },
};
// clang-format on

const struct model_type *model_type_find(const char *name)
{
    for (size_t i = 0; i < sizeof(types) / sizeof(types[0]); i++)
        if (__builtin_strcmp(types[i].name, name) == 0)
            return &types[i];
    return NULL;
}
