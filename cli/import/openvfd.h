// SPDX-License-Identifier: MIT
#pragma once

#include "import/vfd-file.h"

/* Sets a board's chip and wiring by OpenVFD's rules, and leaves its lines alone. */
int openvfd_describe(const struct vfd_file *file, struct board *board, struct reason *why);

/* Reads a vfd.conf or the options of the module. This modifies the text. */
int openvfd_read(const char *path, char *text, struct boards *boards, struct reason *why);
