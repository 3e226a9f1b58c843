// SPDX-License-Identifier: MIT
#pragma once

#include <errno.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/param.h>
#include <unistd.h>

#define ELEMENTSOF(array) (sizeof(array) / sizeof((array)[0]))
#define BIT(n) (UINT32_C(1) << (n))
#define BIT64(n) (UINT64_C(1) << (n))
#define BITS(first, last) ((UINT32_MAX >> (31 - (last))) & (UINT32_MAX << (first)))

#define FOR_EACH_BIT(i, mask)                                                         \
    for (uint32_t i##_left = (mask), i; i##_left && (i = lowest_bit(i##_left), true); \
         i##_left &= i##_left - 1)

#define FOR_EACH_BIT64(i, mask)       \
    for (unsigned i = 0; i < 64; i++) \
        if ((mask)&BIT64(i))

#define LIST_FOR_EACH(item, head) for (__typeof__(&*(head)) item = (head); item; item = item->next)

#define _printf_(a, b) __attribute__((format(printf, a, b)))
#define _cleanup_(function) __attribute__((cleanup(function)))
#define _cleanup_free_ _cleanup_(freep)
#define _cleanup_close_ _cleanup_(closep)

#define DEFINE_CLEANUP(type, function)      \
    static inline void function##p(type *p) \
    {                                       \
        if (*p)                             \
            function(*p);                   \
    }

#define TAKE_PTR(p)                \
    ({                             \
        __typeof__(p) taken = (p); \
        (p) = NULL;                \
        taken;                     \
    })

/* Copies a string into an array, and truncates it if necessary. */
#define COPY_STRING(array, string) copy_string(array, sizeof(array), string)

static inline void copy_string(char *to, size_t size, const char *from)
{
    size_t length = MIN(strlen(from), size - 1);

    memmove(to, from, length);
    to[length] = '\0';
}

static inline void freep(void *p)
{
    free(*(void **)p);
}

static inline void closep(const int *fd)
{
    if (*fd >= 0)
        close(*fd);
}

DEFINE_CLEANUP(FILE *, fclose)

static inline bool streq(const char *a, const char *b)
{
    return strcmp(a, b) == 0;
}

static inline bool strcaseeq(const char *a, const char *b)
{
    return strcasecmp(a, b) == 0;
}

/* These two return the text after the prefix, or NULL if the string does not start with it. */
static inline const char *startswith(const char *string, const char *prefix)
{
    return strncmp(string, prefix, strlen(prefix)) == 0 ? string + strlen(prefix) : NULL;
}

static inline const char *startswith_no_case(const char *string, const char *prefix)
{
    return strncasecmp(string, prefix, strlen(prefix)) == 0 ? string + strlen(prefix) : NULL;
}

static inline unsigned lowest_bit(uint32_t mask)
{
    return (unsigned)__builtin_ctz(mask);
}

static inline unsigned count_bits(uint32_t mask)
{
    return (unsigned)__builtin_popcount(mask);
}
