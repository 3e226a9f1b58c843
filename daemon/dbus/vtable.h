// SPDX-License-Identifier: MIT
/* What the handlers of methods and properties have in common. */
#pragma once

#include <systemd/sd-bus.h>

#include "common/protocol.h"
#include "common/reason.h"

/* sd-bus dictates these signatures. */
#define METHOD(name) int name(sd_bus_message *message, void *userdata, sd_bus_error *error)
#define PROPERTY(name)                                                                   \
    int name(sd_bus *bus, const char *path, const char *interface, const char *property, \
             sd_bus_message *message, void *userdata, sd_bus_error *error)

/*
 * The bus policy decides who may call. Every member needs this flag, because sd-bus's own check
 * would wait forever for a stalled bus. Use connection_check_privilege() instead.
 */
#define OPEN SD_BUS_VTABLE_UNPRIVILEGED
#define CONSTANT SD_BUS_VTABLE_PROPERTY_CONST
#define SIGNALLED SD_BUS_VTABLE_PROPERTY_EMITS_CHANGE

/* Sets the D-Bus error that stands for a negative errno. */
int bus_error(sd_bus_error *error, int code, const char *message);
