// SPDX-License-Identifier: MIT
#include "private.h"

struct option {
    struct option *next;
    char type; /* 's', 'x', 'd' or 'b' */
    union number {
        int64_t whole;
        double real;
    } number;
    const char *string;
    char name[]; /* followed by the string */
};

struct ledpanel_options {
    struct option *first;
};

struct ledpanel_options *ledpanel_options_new(void)
{
    return calloc(1, sizeof(struct ledpanel_options));
}

void ledpanel_options_free(struct ledpanel_options *options)
{
    for (struct option *next; options && options->first; options->first = next) {
        next = options->first->next;
        free(options->first);
    }
    free(options);
}

static int set(struct ledpanel_options *options, const char *name, char type, union number number,
               const char *string)
{
    size_t name_size = strlen(name) + 1, string_size = strlen(string) + 1;
    struct option *option = options ? malloc(sizeof(*option) + name_size + string_size) : NULL;

    if (!option)
        return -ENOMEM;

    struct option **link = &options->first;
    while (*link && !equal((*link)->name, name))
        link = &(*link)->next;
    *option = (struct option){.next = *link ? (*link)->next : NULL, .type = type, .number = number};
    memcpy(option->name, name, name_size);
    option->string = memcpy(option->name + name_size, string, string_size);
    free(*link);
    *link = option;
    return 0;
}

int ledpanel_options_set_string(struct ledpanel_options *options, const char *name,
                                const char *value)
{
    return set(options, name, 's', (union number){0}, value ?: "");
}

int ledpanel_options_set_number(struct ledpanel_options *options, const char *name, int64_t value)
{
    return set(options, name, 'x', (union number){.whole = value}, "");
}

int ledpanel_options_set_double(struct ledpanel_options *options, const char *name, double value)
{
    return set(options, name, 'd', (union number){.real = value}, "");
}

int ledpanel_options_set_flag(struct ledpanel_options *options, const char *name, bool value)
{
    return set(options, name, 'b', (union number){.whole = value}, "");
}

int append_options(sd_bus_message *message, const struct ledpanel_options *options)
{
    int r = sd_bus_message_open_container(message, 'a', "{sv}");

    for (const struct option *o = options ? options->first : NULL; o && r >= 0; o = o->next) {
        if (o->type == 's')
            r = sd_bus_message_append(message, "{sv}", o->name, "s", o->string);
        else if (o->type == 'x')
            r = sd_bus_message_append(message, "{sv}", o->name, "x", o->number.whole);
        else if (o->type == 'd')
            r = sd_bus_message_append(message, "{sv}", o->name, "d", o->number.real);
        else
            r = sd_bus_message_append(message, "{sv}", o->name, "b", (int)o->number.whole);
    }
    return r < 0 ? r : sd_bus_message_close_container(message);
}
