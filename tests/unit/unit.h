// SPDX-License-Identifier: MIT
/* cmocka, and what all the unit tests share. */
#pragma once

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>

#include <cmocka.h>

#include "common/macros.h"

#define TEST(name) static void name(void **state)
#define T cmocka_unit_test
#define RUN_TESTS_THEN(teardown, ...)                             \
    int main(void)                                                \
    {                                                             \
        const struct CMUnitTest tests[] = {__VA_ARGS__};          \
        return cmocka_run_group_tests(tests, NULL, teardown) > 0; \
    }
#define RUN_TESTS(...) RUN_TESTS_THEN(NULL, __VA_ARGS__)

/* The arguments after `format`, printed into a buffer that belongs to the calling function. */
#define FORMAT_ARGUMENTS(format)                              \
    ({                                                        \
        static char buffer[8192];                             \
        va_list arguments;                                    \
        va_start(arguments, format);                          \
        vsnprintf(buffer, sizeof(buffer), format, arguments); \
        va_end(arguments);                                    \
        buffer;                                               \
    })

#define assert_contains(text, part)                       \
    do {                                                  \
        const char *whole = (text);                       \
        if (!strstr(whole, part))                         \
            fail_msg("'%s' is not in '%s'", part, whole); \
    } while (0)

/* "3F 06". The text lasts until the next call. */
static inline const char *as_hex(const uint32_t *values, unsigned count)
{
    static char text[128 * 9 + 1];
    char *out = text;

    *out = '\0';
    for (unsigned i = 0; i < count; i++)
        out += sprintf(out, "%s%02X", i ? " " : "", values[i]);
    return text;
}

/* The same sequence on every machine, which rand() does not promise. */
static inline uint32_t next_random(unsigned *seed)
{
    uint32_t mixed = *seed += 0x9E3779B9U;

    mixed = (mixed ^ mixed >> 16) * 0x85EBCA6BU;
    mixed = (mixed ^ mixed >> 13) * 0xC2B2AE35U;
    return mixed ^ mixed >> 16;
}
