// SPDX-License-Identifier: MIT
/* `ledpanelctl --complete WORD...` serves the completion scripts of both shells. */
#pragma once

/* Prints what the last word may be, one a line. The line ":files" stands for any file. */
int complete(int argc, char **argv);
