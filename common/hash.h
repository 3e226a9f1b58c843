// SPDX-License-Identifier: MIT
#pragma once

#include "common/macros.h"

#define HASH_START UINT64_C(0xCBF29CE484222325)

/* FNV-1a. Its results are stored, so it must never change. */
static inline uint64_t hash_bytes(uint64_t hash, const void *data, size_t size)
{
    /* The analyzer takes all but the first byte of an integer in an array as uninitialized. */
    for (size_t i = 0; i < size; i++)
        // NOLINTNEXTLINE(clang-analyzer-core.UndefinedBinaryOperatorResult)
        hash = (hash ^ ((const uint8_t *)data)[i]) * UINT64_C(0x100000001B3);
    return hash;
}

static inline uint64_t hash_string(uint64_t hash, const char *string)
{
    return hash_bytes(hash, string, strlen(string) + 1);
}

/* Chained from HASH_START, this gives a fingerprint of a panel's settings and their order. */
static inline uint64_t hash_setting(uint64_t hash, const char *setting, const char *value)
{
    return hash_string(hash_string(hash, setting), value);
}
