// SPDX-License-Identifier: MIT
#pragma once

#include "common/macros.h"

#define HASH_START UINT64_C(0xCBF29CE484222325)

/* FNV-1a. Its results are stored, so it must never change. */
static inline uint64_t hash_bytes(uint64_t hash, const void *data, size_t size)
{
    for (size_t i = 0; i < size; i++)
        hash = (hash ^ ((const uint8_t *)data)[i]) * UINT64_C(0x100000001B3);
    return hash;
}

/* The sum of these tells one panel's settings from any others, whatever their order. */
static inline uint64_t hash_setting(const char *key, const char *value)
{
    uint64_t hash = hash_bytes(hash_bytes(HASH_START, key, strlen(key) + 1), value, strlen(value));

    /* Without this second round, two settings that swap their last digits often keep their sum. */
    return hash_bytes(HASH_START, &hash, sizeof(hash));
}
