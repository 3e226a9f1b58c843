// SPDX-License-Identifier: MIT
#include "dbus/vtable.h"

int bus_error(sd_bus_error *error, int code, const char *message)
{
    const char *name = protocol_errors[0].name;

    for (size_t i = 0; i < ELEMENTSOF(protocol_errors); i++)
        if (protocol_errors[i].code == -code)
            name = protocol_errors[i].name;
    return sd_bus_error_set(error, name, message);
}
