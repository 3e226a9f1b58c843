// SPDX-License-Identifier: MIT
/* org.freedesktop.LogControl1, for systemctl service-log-level and service-log-target. */
#pragma once

#include "dbus/vtable.h"

extern const sd_bus_vtable log_control_vtable[];
