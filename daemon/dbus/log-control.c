// SPDX-License-Identifier: MIT
#include "dbus/private.h"

#include "common/log.h"
#include "common/parse.h"

static const char *const levels[] = {"emerg",   "alert",  "crit", "err",
                                     "warning", "notice", "info", "debug"};
static const char *const targets[] = {"console", "journal", "null"};

static PROPERTY(get_log)
{
    if (streq(property, "SyslogIdentifier"))
        return sd_bus_message_append(message, "s", "ledpaneld");
    return sd_bus_message_append(message, "s",
                                 streq(property, "LogLevel") ? levels[log_settings.max_level]
                                                             : targets[log_settings.target]);
}

static PROPERTY(set_log)
{
    bool is_level = streq(property, "LogLevel");
    struct reason why;
    const char *word;
    int r = sd_bus_message_read(message, "s", &word);

    if (r < 0)
        return r;

    int choice = is_level ? parse_choice(word, levels, ELEMENTSOF(levels), &why)
                          : parse_choice(word, targets, ELEMENTSOF(targets), &why);
    if (choice < 0)
        return sd_bus_error_set(error, SD_BUS_ERROR_INVALID_ARGS, why.text);
    /* Otherwise a member of the group could hide what it does from the journal. */
    if (!is_level || choice < LOG_INFO)
        r = connection_check_privilege(userdata, "change the log target or reduce the log level",
                                       error);
    if (r < 0)
        return r;
    if (is_level)
        log_settings.max_level = choice;
    else
        log_settings.target = (enum log_target)choice;
    return 0;
}

const sd_bus_vtable log_control_vtable[] = {
    SD_BUS_VTABLE_START(0),
    SD_BUS_WRITABLE_PROPERTY("LogLevel", "s", get_log, set_log, 0, OPEN),
    SD_BUS_WRITABLE_PROPERTY("LogTarget", "s", get_log, set_log, 0, OPEN),
    SD_BUS_PROPERTY("SyslogIdentifier", "s", get_log, 0, CONSTANT),
    SD_BUS_VTABLE_END,
};
