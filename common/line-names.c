// SPDX-License-Identifier: MIT
#include "common/line-names.h"

const struct line_alias line_aliases[] = {
    // clang-format off
    {"clk", "clk", true}, {"scl", "clk", true}, {"sck", "clk"}, {"sclk", "clk"}, {"clock", "clk"},
    {"dio", "dio", true}, {"din", "dio", true}, {"data", "dio", true}, {"sda", "dio", true},
    {"dat", "dio"}, {"mosi", "dio"},
    {"stb", "stb", true}, {"cs", "stb", true}, {"load", "stb", true}, {"strobe", "stb"},
    {0},
    // clang-format on
};

const struct line_alias *line_alias_find(const char *name)
{
    for (const struct line_alias *alias = line_aliases; alias->name; alias++)
        if (streq(name, alias->name))
            return alias;
    return NULL;
}
