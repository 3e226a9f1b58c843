// SPDX-License-Identifier: MIT
/* The settings of an OpenVFD vfd.conf. */
#pragma once
#include "base/command.h"

#define VFD_NUMBERS_MAX 8

enum vfd_key {
    VFD_DISPLAY_TYPE,
    VFD_CHARS,
    VFD_DOT_BITS,
    VFD_CLK,
    VFD_DAT,
    VFD_STB,
    VFD_KEYS,
};

struct vfd_list {
    unsigned numbers[VFD_NUMBERS_MAX], count;
    unsigned line; /* 0 if the file does not set it */
};

struct vfd_file {
    const char *path;
    struct vfd_list lists[VFD_KEYS];
    char chip_label[64];
};

/* The file is a shell script, but it is only read, never run. Both return an exit status. */
int vfd_file_read(const char *path, struct vfd_file *ret);

/* Checks that the file sets a key, to at least `count` numbers. */
int vfd_file_need(const struct vfd_file *file, enum vfd_key key, unsigned count);
