// SPDX-License-Identifier: MIT
#include "usage/usage.h"

#include <fnmatch.h>

#include "setup/setup.h"
#include "system/programs.h"

/*
 * The completions after given words. A slash separates two words, and a choice that starts with '@'
 * names one of the panel's own lists.
 */
static const struct {
    const char *after, *choices;
} rules[] = {
    {"help", "@verbs"},
    {"timer", "add pause resume toggle"},
    {"@(set|add|unset)", "@values"},
    {"set/*", "@choices"},
    {"leds", "@leds"},
    {"page", "@pages next"},
    {"clear", "@layers"},
    {"brightness", "up down"},
    {"indicator", "@indicators"},
    {"indicator/*", "on off blink auto toggle"},
    {"pwm", "@pwms"},
    {"keys", "@keys @switches @encoders @conditions"},
    {"keys/*", "press release long repeat on off turn"},
    {"sim",
     "press release tap switch turn power-cycle unplug plug stuck-low stuck-high busy "
     "vanish mend flip-write flip-read noise stall rise slow-chip suspend fast-bus strict-bus "
     "garble bounce no-interrupts part-busy part-vanish"},
    {"sim/@(press|release|tap)", "@keys"},
    {"sim/switch", "@switches"},
    {"sim/switch/*", "on off"},
    {"sim/turn", "@encoders"},
    {"@(image|import|import-openvfd|doctor|try)", ":files"},
    {"setup", ":files @modules"},
};

static void offer_list_of(const struct command *command, const struct ledpanel_info *info,
                          const char *name)
{
    const struct {
        const char *name;
        const struct ledpanel_items *list;
    } lists[] = {
        {"indicators", &info->indicators}, {"pwms", &info->pwms},         {"keys", &info->keys},
        {"switches", &info->switches},     {"encoders", &info->encoders}, {"leds", &info->leds},
        {"pages", &info->pages},           {"fonts", &info->fonts},       {"values", &info->values},
        {"conditions", &info->conditions},
    };

    for (size_t i = 0; i < ELEMENTSOF(lists); i++)
        for (size_t j = 0; streq(name, lists[i].name) && j < lists[i].list->count; j++)
            print_line("%s", lists[i].list->items[j].name);
    for (size_t i = 0; streq(name, "layers") && i < info->n_layers; i++)
        if (!strchr(info->layers[i].name, '(')) /* The daemon manages such a layer. */
            print_line("%s", info->layers[i].name);
    for (size_t i = 0; streq(name, "regions") && i < info->n_regions; i++)
        print_line("%s", info->regions[i].name);
    for (size_t i = 0; streq(name, "choices") && i < info->choices.count; i++)
        if (strcaseeq(info->choices.items[i].name, command->words[1]))
            print_line("%s", info->choices.items[i].text);
}

static void offer_list(const struct command *command, const char *name)
{
    _cleanup_(ledpanel_info_freep) struct ledpanel_info *info = NULL;
    const char *const *panels;

    if (streq(name, "verbs")) {
        FOR_EACH_VERB (verb)
            if (!verb->is_hidden)
                print_line("%s", verb->name);
    } else if (streq(name, "modules")) {
        print_module_names(option(command, "config") ?: config_path_in_use());
    } else if (streq(name, "panels")) {
        for (int i = 0, n_panels = ledpanel_list(command->panel, &panels); i < n_panels; i++)
            print_line("%s", panels[i]);
    } else if (ledpanel_get_info(command->panel, &info) == 0) {
        offer_list_of(command, info, name);
    }
}

static void offer_choices(const struct command *command, const char *choices)
{
    _cleanup_free_ char *copy = xstrdup(choices);

    for (char *choice, *rest = copy; (choice = strsep(&rest, " "));)
        if (*choice == '@')
            offer_list(command, choice + 1);
        else if (*choice)
            print_line("%s", choice);
}

int complete(int argc, char **argv)
{
    _cleanup_free_ char *context = NULL;
    const char *current = argv[--argc];
    const struct option_type *before =
        argc > 1 && !strchr(argv[argc - 1], '=') ? find_option(argv[argc - 1]) : NULL;
    bool is_value = before && before->value;
    struct command command;

    if (arguments_parse(argc - is_value, argv, &command) || choose_panel(&command))
        return EXIT_USAGE;

    if (is_value) {
        offer_choices(&command, before->choices ?: "");
    } else if (*current == '-') {
        FOR_EACH_OPTION (type)
            if (option_applies_to(type, command.n_words > 0 ? command.words[0] : ""))
                printf("--%s\n", type->name);
    } else {
        context = xstrdup(command.n_words > 0 ? command.words[0] : "help");
        for (unsigned i = 1; i < command.n_words; i++)
            append_string(&context, "/", "%s", command.words[i]);
    }
    for (size_t i = 0; i < ELEMENTSOF(rules) && context; i++)
        if (fnmatch(rules[i].after, context, FNM_PATHNAME | FNM_EXTMATCH) == 0)
            offer_choices(&command, rules[i].choices);
    ledpanel_free(command.panel);
    return EXIT_SUCCESS;
}
