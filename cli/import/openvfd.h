// SPDX-License-Identifier: MIT
/* The settings of OpenVFD, from a vfd.conf or from the options of its module. */
#pragma once

#include "import/board.h"

#define VFD_NUMBERS_MAX 8

enum vfd_setting {
    VFD_DISPLAY_TYPE,
    VFD_CHARS,
    VFD_DOT_BITS,
    VFD_CLK,
    VFD_DAT,
    VFD_STB,
    VFD_SETTINGS,
};

struct vfd_list {
    unsigned numbers[VFD_NUMBERS_MAX], count;
    unsigned line; /* 0 if the file does not set it */
};

struct vfd_file {
    const char *path;
    struct vfd_list lists[VFD_SETTINGS];
    char chip_label[LABEL_SIZE];
    char functions[256]; /* the icons that are lit at startup, each surrounded by spaces */
};

/* The text is a shell script, but it is only parsed, never executed. The text is modified. */
int vfd_file_parse(const char *path, char *text, struct vfd_file *ret, struct reason *why);

/* Checks that the file has the setting, with at least `count` numbers. */
int vfd_file_need(const struct vfd_file *file, enum vfd_setting setting, unsigned count,
                  struct reason *why);

/* openvfd.c */

/* Whether OpenVFD supports the chip. It supports all chips that are found in TV boxes. */
bool is_tv_box_chip(const char *name);

/* Sets a board's chip and wiring by OpenVFD's rules, and leaves its lines alone. */
int openvfd_describe(const struct vfd_file *file, struct board *board, struct reason *why);

/* Reads a vfd.conf or the options of the module. This modifies the text. */
int openvfd_read(const char *path, char *text, struct board *ret, struct reason *why);
