// SPDX-License-Identifier: MIT
/* The table of command-line options, which the parser, the help and the completion all use. */
#include <assert.h>

#include "base/command.h"

#define TIMES "text clock timer page"

const struct option_type option_types[] = {
    // clang-format off
    {"panel", "NAME", "Use this panel instead of the first one", .letter = 'p', .choices = "@panels"},
    {"user", NULL, "Use the session bus"},
    {"system", NULL, "Use the system bus, even if LEDPANEL_BUS is set"},
    {"json", NULL, "Print JSON"},
    {"help", NULL, "Show this help, or a verb's options and examples", .letter = 'h'},
    {"version", NULL, "Show the version"},

    {"layer", "NAME", "Use this layer", SHOWING " clear pause resume", AS_TEXT, .choices = "@layers"},
    {"region", "NAME", "Use this region instead of the whole display", IN_REGIONS " page next notify clear pause resume", AS_TEXT, .choices = "@regions"},
    {"priority", "N", "Set the layer's priority; the highest is shown", SHOWING, AS_INTEGER, .min = INT32_MIN, .max = INT32_MAX},
    {"for", "TIME", "Show on top for this time, such as 3s", SHOWING " notify", AS_TIME, "timeout-ms", .min = 1},
    {"bound", NULL, "Keep running, and remove the layer on exit", SHOWING, AS_FLAG},
    {"blink", NULL, "Blink the content", SHOWING " notify", AS_FLAG},
    {"blink-digits", "LIST", "Blink some digits, such as 1,2 or 3-4", SHOWING, AS_DIGITS},
    {"align", "WHERE", "left, center or right", SHOWING " notify", AS_TEXT, .choices = "left center right"},
    {"overflow", "WHAT", "scroll, loop, once, clip or error", SHOWING, AS_TEXT, .choices = "scroll loop once clip error"},
    {"scroll", "TIME", "Time for each scroll step", SHOWING " notify", AS_TIME, "scroll-ms", .min = 1},
    {"wait", NULL, "Wait until the content has ended", SHOWING " notify"},
    {"repeat", "N", "Scroll to the end N times", "notify", AS_INTEGER, .min = 1, .max = 100},
    {"blink-colon", NULL, "Blink the colons", TIMES, AS_FLAG},
    {"decimals", "N", "Show this many decimals, if they fit", "number", AS_INTEGER, .max = DECIMALS_MAX},
    {"zero-pad", NULL, "Fill the display with leading zeros", "number", AS_FLAG},
    {"scale", "FACTOR", "Multiply the number by this factor", "number", AS_FACTOR},
    {"offset", "N", "Add this offset after scaling", "number", AS_NUMBER},
    {"zone", "ZONE", "Use this time zone, such as Asia/Tokyo", "clock", AS_TEXT},
    {"unit", "TEXT", "Show this unit after the number", "number", AS_TEXT},
    {"font", "NAME", "On a matrix, use this font", TIMES " number notify", AS_TEXT, .choices = "@fonts"},
    {"frame", "TIME", "Time for each frame", "image raw spinner", AS_TIME, "frame-ms", .min = 10},
    {"invert", NULL, "Light the dark pixels instead of the bright ones", "image"},
    {"up", NULL, "Count up", "timer", AS_FLAG},

    {"count", "N", "Stop after N presses, or N of the given action", "keys"},
    {"grab", NULL, "Suppress the actions and input codes of keys and encoders", "keys"},
    {"once", NULL, "Draw the panel once, and exit", "watch"},
    {"run-actions", NULL, "Run the commands of 'run' actions", "try"},
    {"root", "DIR", "Inspect the system under this directory instead of /", "import import-openvfd setup", .choices = ":files"},
    {"box", "WORDS", "Select this box from a directory of OpenVFD files", "import import-openvfd"},
    {"config", "FILE", "The daemon's configuration file, if it is not the default", "setup", .choices = ":files"},
    {"report", NULL, "Print a Markdown report without private data", "doctor"},
    {0},
    // clang-format on
};
_Static_assert(ELEMENTSOF(option_types) <= OPTIONS_MAX, "a command has room for every option");

const struct option_type *option_named(const char *name)
{
    size_t length = strcspn(name, "=");

    FOR_EACH_OPTION (type)
        if (strncmp(name, type->name, length) == 0 && !type->name[length])
            return type;
    return NULL;
}

const char *option(const struct command *command, const char *name)
{
    assert(option_named(name));
    return command->options[option_named(name) - option_types];
}

void set_option(struct command *command, const char *name, const char *value)
{
    command->options[option_named(name) - option_types] = value;
}

bool option_applies_to(const struct option_type *type, const char *verb)
{
    _cleanup_free_ char *verbs = xasprintf(" %s ", type->verbs ?: verb),
                        *word = xasprintf(" %s ", verb);

    return strstr(verbs, word);
}

int check_options(const struct command *command, const char *verb)
{
    FOR_EACH_OPTION (type)
        if (option(command, type->name) && !option_applies_to(type, verb))
            return print_error(EXIT_USAGE, "--%s cannot be used with '%s'", type->name, verb);
    return EXIT_SUCCESS;
}
