// SPDX-License-Identifier: MIT
/*
 * A report is meant to be posted in public, so it prints only what is known to be harmless. A
 * setting or a finding that is added later stays private until it is listed here.
 */
#include "system/checks.h"

#include <fnmatch.h>
#include <sys/utsname.h>

#include "common/files.h"

#define LEFT_OUT "(omitted)"

#define PUBLIC_SETTINGS                                                                        \
    "@(module|chip|clk|dio|stb|dout|bus|speed|ack|refresh|addressing|bias|segments|digits|"    \
    "digit.*|rows|columns|colon.*|rotate|key.*|keys|switch.*|encoder.*|pwm.*|scan|long-press|" \
    "repeat|brightness|blink-colon|colon-as-point|unsynced-clock|chain|chain-from|chain-path|" \
    "region.*|font)"
#define PUBLIC_CHECKS                                                                           \
    "@(service|libgpiod|line|pin|access|driver|logind|reload|panel|real-time|uinput|speed|bus|" \
    "ack|"                                                                                      \
    "unsynced-clock|action.*)"

static bool matches(const char *pattern, const char *name)
{
    return fnmatch(pattern, name, FNM_EXTMATCH) == 0;
}

static void print_fact(const char *title, const char *text)
{
    print_line("%-13s %s", title, *text ? text : "unknown");
}

static void print_distribution(void)
{
    _cleanup_free_ char *text = text_file_or_empty("/etc", "os-release");
    const char *name = "";

    for (char *line, *rest = text; (line = strsep(&rest, "\n"));) {
        if (!streq(strsep(&line, "="), "PRETTY_NAME") || !line)
            continue;
        line += strspn(line, "\"'");
        name = strsep(&line, "\"");
    }
    print_fact("Distribution:", name);
}

static void print_setting(const struct ledpanel_item *setting)
{
    /*
     * Only an indicator's LED is public. Its source may be a path, or a link name with a MAC
     * address.
     */
    size_t length = matches(PUBLIC_SETTINGS, setting->name)   ? strlen(setting->text)
                    : startswith(setting->name, "indicator.") ? strcspn(setting->text, ":")
                                                              : 0;

    print_line("%s = %.*s%s", setting->name, (int)length, setting->text,
               !setting->text[length] ? ""
               : length               ? ":" LEFT_OUT
                                      : LEFT_OUT);
}

/* Returns false if there are no panels, for example because the file has an error. */
static bool print_written_panels(const struct findings *findings)
{
    bool has_any = false;

    for (const struct finding *item = findings->items; item < findings->items + findings->count;
         item++) {
        if (streq(item->check, "fingerprint"))
            printf("\n[panel %s]\n", item->panel);
        else if (streq(item->check, "setting"))
            print_setting(&(struct ledpanel_item){item->text, item->remedy, 0});
        has_any |= finding_is_internal(item);
    }
    return has_any;
}

/* "/etc/ledpaneld.conf:7: ..." may quote the line, so only the file and line number are kept. */
static void add_place(struct findings *public, const struct finding *item)
{
    const char *end = strstr(item->text, ": ") ?: strchr(item->text, '\0');
    const char *slash = memrchr(item->text, '/', (size_t)(end - item->text));
    const char *start = slash ? slash + 1 : item->text;

    findings_add(public, item->level, item->check, "", "%.*s%s", (int)(end - start), start,
                 *end ? ": " LEFT_OUT : "");
}

static void print_panel(const struct ledpanel_info *info, bool with_settings)
{
    _cleanup_free_ char *wire = describe_wire(&info->wire), *lines = NULL;

    printf("\nThe running panel %s:\n", info->name);
    for (size_t i = 0; i < info->settings.count && with_settings; i++)
        print_setting(&info->settings.items[i]);
    for (size_t i = 0; i < info->lines.count; i++)
        append_string(&lines, ", ", "%s %s", info->lines.items[i].name, info->lines.items[i].text);
    print_fact("State:", info->state);
    if (lines)
        print_fact("Lines:", lines);
    print_fact("Wire:", wire);
}

void print_report(const struct findings *findings, struct ledpanel *daemon)
{
    _cleanup_(findings_done) struct findings public = {0};
    _cleanup_free_ char *model = machine_model(""), *kernel = NULL;
    const char *const *names;
    struct utsname system;

    uname(&system);
    kernel = xasprintf("Linux %s, %s", system.release, system.machine);
    puts("```text");
    print_fact("ledpanel:", PROJECT_VERSION);
    print_fact("Board:", model);
    print_fact("Kernel:", kernel);
    print_distribution();

    bool has_settings = print_written_panels(findings);
    for (int i = 0, count = daemon ? ledpanel_list(daemon, &names) : 0; i < count; i++) {
        _cleanup_(ledpanel_info_freep) struct ledpanel_info *info = NULL;

        if (ledpanel_get_info_of(daemon, names[i], &info) == 0)
            print_panel(info, !has_settings);
    }

    for (const struct finding *item = findings->items; item < findings->items + findings->count;
         item++) {
        if (matches(PUBLIC_CHECKS, item->check))
            findings_add(&public, item->level, item->check, item->panel, "%s", item->text);
        else if (streq(item->check, "configuration"))
            add_place(&public, item);
        else if (item->level != FINDING_OK)
            findings_add(&public, item->level, item->check, item->panel, "%s " LEFT_OUT,
                         item->check);
    }
    putchar('\n');
    print_findings(&public, FINDING_OK);
    puts("```");
}
