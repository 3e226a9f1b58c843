// SPDX-License-Identifier: MIT
#include "usage/usage.h"

#include <limits.h>

#include "base/verbs.h"

#define MANY UINT_MAX

const struct verb verbs[] = {
    // clang-format off
    {"text", "TEXT | -", "Show text, or each line of standard input", 1, MANY, verb_text,
     "text HOT --for 3s\ntext 07:30 --blink-digits 1-2\ntext door is open --overflow once --wait",
     .group = "Show content"},
    {"notify", "TEXT | -", "Queue a notification, which is shown completely", 1, MANY, verb_notify,
     "notify door is open\nnotify backup failed --blink --repeat 2\nnotify rEAdY --for 5s --wait"},
    {"number", "N | -", "Show a number, or one for each line of standard input", 1, 1, verb_number,
     "number -7 --zero-pad\nnumber 23456 --scale 0.001 --unit °"},
    {"clock", "[FORMAT]", "Show the time, as %H:%M or another strftime format", 0, 1, verb_clock,
     "clock --blink-colon\nclock %-I:%M"},
    {"timer", "[TIME | add TIME | pause | resume | toggle]", "Count down or up, or change a running timer", 0, 2, verb_timer,
     "timer 2:30\ntimer add 1m\ntimer pause\ntimer --up --layer lap"},
    {"bar", "N% | -", "Show a level as a bar", 1, 1, verb_bar, "bar 60% --for 2s"},
    {"page", "NAME | next", "Show a configured page briefly, or go to the next page", 1, 1, verb_page,
     "page health\npage next"},
    {"clear", "[LAYER]", "Remove a layer, or all with '*'", 0, 1, verb_clear, "clear\nclear '*'"},
    {"image", "FILE", "Show a PNG or an animated GIF on a matrix", 1, 1, verb_image,
     "image logo.png --invert\nimage rain.gif --region icon"},
    {"spinner", "", "Show a segment that circles the display", 0, 0, verb_spinner, "spinner --for 5s"},
    {"raw", "HEX... [/ HEX...]... | -", "Light segments by bit mask; a / starts the next frame", 1, MANY, verb_raw,
     "raw 76 79 38 73\nraw 01 / 40 / 08 --frame 200ms"},
    {"leds", "LED...", "Light LEDs by their pins", 1, MANY, verb_leds, "leds grid1/seg3 grid2/seg1"},

    {"brightness", "[N | N% | up | down]", "Set or print the brightness; 0 is the dimmest", 0, 1, verb_brightness,
     "brightness 50%\nbrightness up",
     .group = "Control the display"},
    {"on", "", "Turn the display on", 0, 0, verb_on, "on"},
    {"off", "", "Turn the display off", 0, 0, verb_off, "off"},
    {"toggle", "", "Toggle the display between on and off", 0, 0, verb_toggle, "toggle"},
    {"indicator", "NAME STATE", "Set indicators to on, off, blink or auto, or toggle them", 2, 2, verb_indicator,
     "indicator led1 blink\nindicator 'led*' off"},
    {"pwm", "NAME VALUE", "Set a PWM output, from 0 to 63", 2, 2, verb_pwm, "pwm lamp 40"},

    {"status", "", "Show a panel's state and layers", 0, 0, verb_status,
     "status\n--json -p front status",
     .group = "Read state and keys"},
    {"list", "", "List the panels", 0, 0, verb_list, "list"},
    {"keys", "[NAME [ACTION]]", "Print key, switch and encoder events", 0, 2, verb_keys,
     "keys\nkeys --grab\nkeys power long --count 1 && echo held"},
    {"watch", "", "Draw the panel in the terminal", 0, 0, verb_watch, "watch"},

    {"set", "NAME TEXT | NAME -", "Set a value to a text, or to each line of standard input", 2, MANY, verb_set,
     "set outside 12.5\nset outside -",
     .group = "Change the values that pages show"},
    {"add", "NAME N", "Add a number to a value", 2, 2, verb_add, "add score 1\nadd score -1"},
    {"unset", "NAME", "Remove the contents of a value", 1, 1, verb_unset, "unset outside"},

    {"setup", "[FILE | DIR | MODULE]", "Configure and test a panel interactively", 0, 1, verb_setup, "setup\nsetup tm1637-clock\nsetup vfd.conf",
     .group = "Set up and diagnose"},
    {"doctor", "[FILE]", "Check the configuration and this machine for problems", 0, 1, verb_doctor,
     "doctor\ndoctor new.conf\ndoctor --report"},
    {"reload", "", "Reload the daemon's configuration", 0, 0, verb_reload, "reload"},
    {"import", "FILE | DIR", "Convert a vfd.conf, device tree, image or GPIO listing", 1, 1, verb_import, "import /proc/device-tree\nimport -p box boot.img\nimport vfd-configurations --box 'x96 max'"},
    {"identify", "", "Detect a board's wiring, and print its configuration", 0, 0, verb_identify,
     "-p board identify >board.conf"},
    {"import-openvfd", "FILE", "An older name for import", 1, 1, verb_import, "import-openvfd -p box vfd.conf",
     .is_hidden = true},

    {"try", "FILE [COMMAND...]", "Run a configuration on simulated panels", 1, MANY, verb_try, "try my.conf\ntry my.conf ./my-script.sh\ntry my.conf bash",
     .group = "Simulate"},
    {"sim", "ACTION ...", "Press keys and inject faults on a simulated panel", 1, 4, verb_sim,
     "sim tap s1\nsim turn knob -3\nsim unplug"},
    {0},
    // clang-format on
};

const struct verb *find_verb(const char *name)
{
    FOR_EACH_VERB (verb)
        if (streq(verb->name, name))
            return verb;
    return NULL;
}
