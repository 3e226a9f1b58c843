// SPDX-License-Identifier: MIT
/* A module that only has the name of another driver for these panels. */
#include <linux/module.h>

MODULE_DESCRIPTION("A stand-in for OpenVFD");
MODULE_LICENSE("Dual MIT/GPL");
