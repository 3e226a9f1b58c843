// SPDX-License-Identifier: MIT
/* The handle and its error message. */
#include <stdarg.h>

#include "private.h"

#define NAME_CHARACTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-"

const char *ledpanel_version(void)
{
    return PROJECT_VERSION;
}

bool path_for_name(const char *name, char path[PANEL_PATH_SIZE])
{
    copy_string(path, PANEL_PATH_SIZE, DEFAULT_PANEL_PATH);
    if (name && (name[strspn(name, NAME_CHARACTERS)] || strlen(name) > PANEL_NAME_MAX))
        return false;
    if (name && *name)
        panel_path_of(name, path);
    return true;
}

struct ledpanel *ledpanel_new(enum ledpanel_bus bus, const char *name)
{
    struct ledpanel *panel = calloc(1, sizeof(*panel));
    char path[PANEL_PATH_SIZE];

    if (!panel || (name && *name && !(panel->name = strdup(name)))) {
        free(panel);
        return NULL;
    }
    path_for_name(name, path);
    connection_init(&panel->connection, bus == LEDPANEL_BUS_USER, path);
    return panel;
}

void free_names(char **names)
{
    for (char **name = names; name && *name; name++)
        free(*name);
    free(names);
}

void ledpanel_free(struct ledpanel *panel)
{
    if (!panel)
        return;
    connection_done(&panel->connection);
    free_names(panel->names);
    free(panel->error);
    free(panel->name);
    free(panel);
}

const char *ledpanel_error(const struct ledpanel *panel)
{
    return !panel ? "out of memory" : panel->error ?: "";
}

int fail(struct ledpanel *panel, int error, const char *format, ...)
{
    va_list arguments;
    char *text;

    va_start(arguments, format);
    if (vasprintf(&text, format, arguments) < 0)
        text = NULL;
    va_end(arguments);
    free(panel->error);
    panel->error = text;
    return error;
}
