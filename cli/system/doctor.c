// SPDX-License-Identifier: MIT
/* The verb doctor. */
#include <sys/utsname.h>

#include "base/verbs.h"
#include "common/hash.h"
#include "system/checks.h"
#include "system/programs.h"

static const char *remedy_for(const struct ledpanel_info *info, const char *name, const char *usual)
{
    const struct ledpanel_item *remedy = find_item(&info->remedies, name);

    return remedy ? remedy->text : usual;
}

static void check_panel(struct findings *findings, const struct ledpanel_info *info)
{
    _cleanup_free_ char *problem = xasprintf("it is offline: %s", info->problem);

    if (*info->problem)
        findings_take(
            findings, FINDING_FAULT, "panel", info->name, problem,
            remedy_for(info, "problem", "the panel recovers by itself once that is fixed"));
    else if (!info->enabled)
        findings_add(
            findings, FINDING_WARNING, "panel", info->name,
            "it is online, but the display is off" REMEDY BY_SYSTEM(
                "",
                "turn on 'Display on' in the add-on's settings, or ") "run: ledpanelctl -p %s on",
            info->name);
    else if (info->n_layers == 0 && !*info->text && info->digits > 0)
        findings_add(findings, FINDING_NOTE, "panel", info->name,
                     "it is online, but has nothing to show" REMEDY "try: ledpanelctl -p %s clock",
                     info->name);
    else
        findings_add(findings, FINDING_OK, "panel", info->name, "it is online");

    if (!*info->problem && !find_item(&info->warnings, "real-time"))
        findings_add(findings, FINDING_OK, "real-time", "", "real-time priority was granted");
    for (size_t i = 0; i < info->warnings.count; i++)
        findings_warn(
            findings, info->warnings.items[i].name, info->name, info->warnings.items[i].text,
            remedy_for(info, info->warnings.items[i].name,
                       strstr(info->warnings.items[i].text, "GPIO")
                           ? "check that the line exists, and that nothing else uses it"
                           : "fix the file that this setting reads, or change the setting's path"));
}

static void check_panels(struct findings *findings, struct ledpanel *daemon)
{
    const char *const *names;
    int n_panels = ledpanel_list(daemon, &names);

    if (n_panels < 0)
        findings_take(findings, FINDING_FAULT, "service", "", ledpanel_error(daemon),
                      "see: " SHOW_LOG);
    for (int i = 0; i < n_panels; i++) {
        _cleanup_(ledpanel_info_freep) struct ledpanel_info *info = NULL;

        if (ledpanel_get_info_of(daemon, names[i], &info) == 0)
            check_panel(findings, info);
    }
}

static bool runs_as_written(struct ledpanel *daemon, const struct finding *fingerprint)
{
    _cleanup_(ledpanel_info_freep) struct ledpanel_info *info = NULL;
    uint64_t hash = HASH_START;

    if (ledpanel_get_info_of(daemon, fingerprint->panel, &info) < 0)
        return false;
    for (size_t i = 0; i < info->settings.count; i++)
        hash = hash_setting(hash, info->settings.items[i].name, info->settings.items[i].text);
    return hash == strtoull(fingerprint->text, NULL, 16);
}

static void check_reloaded(struct findings *findings, struct ledpanel *daemon)
{
    const char *const *names;
    bool is_valid = false, is_same = true;
    int n_written = 0;

    for (const struct finding *item = findings->items; item < findings->items + findings->count;
         item++) {
        is_valid |= streq(item->check, "configuration") && item->level == FINDING_OK;
        n_written += streq(item->check, "fingerprint");
        is_same &= !streq(item->check, "fingerprint") || runs_as_written(daemon, item);
    }
    if (is_valid && (!is_same || ledpanel_list(daemon, &names) != n_written))
        findings_add(findings, FINDING_FAULT, "reload", "",
                     "the configuration has changed since the daemon read it" REMEDY "run: " SUDO
                     "ledpanelctl reload");
}

static void print_json(const struct findings *findings, const char *machine)
{
    const char *separator = "";

    fputs("{\"version\":\"" PROJECT_VERSION "\",\"machine\":", stdout);
    print_json_string(machine);
    printf(",\"faults\":%zu,\"findings\":[", findings_count(findings, FINDING_FAULT));
    for (size_t i = 0; i < findings->count; i++) {
        const struct finding *item = &findings->items[i];

        if (finding_is_internal(item))
            continue;
        printf("%s{\"level\":\"%s\"", separator, finding_level_names[item->level]);
        print_json_field("check", item->check);
        print_json_field("panel", item->panel);
        print_json_field("text", item->text);
        print_json_field("remedy", item->remedy);
        putchar('}');
        separator = ",";
    }
    puts("]}");
}

static void print_verdict(size_t n_faults, size_t n_warnings)
{
    if (n_faults > 0)
        printf("\n%zu fault%s found.\n", n_faults, n_faults == 1 ? " was" : "s were");
    else if (n_warnings > 0)
        printf("\nSee the %s above. Nothing else is wrong.\n",
               n_warnings == 1 ? "warning" : "warnings");
    else
        puts("\nNo fault was found.");
}

int verb_doctor(struct command *command)
{
    _cleanup_(findings_done) struct findings findings = {0};
    _cleanup_free_ char *model = machine_model("");
    struct utsname system;

    if (option(command, "report") && option(command, "json"))
        return print_error(EXIT_USAGE,
                           "--report prints Markdown, so it cannot be used with --json");
    uname(&system);
    _cleanup_free_ char *machine =
        xasprintf("Linux %s, %s%s%s", system.release, system.machine, *model ? ", " : "", model);

    bool can_ask = check_service(&findings, command->bus);
    bool is_simulated = can_ask && daemon_is_simulated(command->bus);
    if (is_simulated)
        findings_add(&findings, FINDING_NOTE, "line", "",
                     "the panels are simulated, so no GPIO lines were checked");
    check_file(&findings, command->n_words > 0 ? command->words[0] : config_path_in_use(),
               command->bus, is_simulated);
    if (can_ask && command->n_words == 0)
        check_reloaded(&findings, command->panel);
    if (can_ask)
        check_panels(&findings, command->panel);

    size_t n_faults = findings_count(&findings, FINDING_FAULT);
    if (option(command, "json")) {
        print_json(&findings, machine);
    } else if (option(command, "report")) {
        print_report(&findings, can_ask ? command->panel : NULL);
    } else {
        printf("ledpanel " PROJECT_VERSION " on %s\n\n", machine);
        print_findings(&findings, FINDING_OK);
        print_verdict(n_faults, findings_count(&findings, FINDING_WARNING));
    }
    return n_faults > 0 ? EXIT_FAILURE : EXIT_SUCCESS;
}
