// SPDX-License-Identifier: MIT
/* The log of a service. Only its main thread may use it. */
#pragma once

#include <syslog.h>

#include "common/macros.h"

enum log_target {
    LOG_TARGET_CONSOLE,
    LOG_TARGET_JOURNAL,
    LOG_TARGET_NULL,
};

struct log_settings {
    int max_level;
    enum log_target target;
};

extern struct log_settings log_settings;

/* Chooses the journal if that is where standard error goes. */
void log_open(void);

_printf_(2, 3) void log_at(int level, const char *format, ...);

#define log_error(...) log_at(LOG_ERR, __VA_ARGS__)
#define log_warning(...) log_at(LOG_WARNING, __VA_ARGS__)
#define log_info(...) log_at(LOG_INFO, __VA_ARGS__)
#define log_debug(...) log_at(LOG_DEBUG, __VA_ARGS__)
