// SPDX-License-Identifier: MIT
#include <fnmatch.h>

#include "common/utf8.h"
#include "identify/identify.h"

/*
 * These settings are what `identify` finds out, so their old values are left out. So is `module`,
 * whose settings are printed one by one, and `rotate`, as the user describes the display as it
 * stands.
 */
#define FOUND_OUT "@(module|digits|digit.*|segments|colon.*|indicator.*|rows|columns|rotate)"

/* Writes a setting so that it reads back as the same one. */
static void print_setting(const struct ledpanel_item *setting, FILE *out)
{
    static const char *const marks[][2] = {{"\"", "\""}, {"'", "'"}, {"“", "”"}, {"‘", "’"}};
    const char *text = setting->text, *opening = "", *closing = "";
    bool is_command = startswith(setting->name, "action.") && startswith_no_case(text, "run ");
    bool needs_quotes = strpbrk(text, "#;\"'\xE2") || strstr(text, "  ") ||
                        (*text && text[strlen(text) - 1] == ' ');

    for (size_t i = 0; i < ELEMENTSOF(marks) && needs_quotes && !is_command && !*closing; i++) {
        if (!strstr(text, marks[i][1])) {
            opening = marks[i][0];
            closing = marks[i][1];
        }
    }

    _cleanup_free_ char *line = xasprintf("%s = %s%s%s", setting->name, opening, text, closing);
    fprintf(out, "%s\n", utf8_make_printable(line));
}

/* A key that the user has named anew, or whose name another has now, gives way. */
static bool is_replaced(const struct ledpanel_item *key, const char *key_lines)
{
    _cleanup_free_ char *lines = xasprintf("%s\n", key_lines ?: "");
    _cleanup_free_ char *start = xasprintf("%s =", key->name),
                        *end = xasprintf("= %s\n", key->text);

    return strcasestr(lines, start) || strstr(lines, end);
}

static bool is_kept(const struct ledpanel_item *setting, const char *key_lines,
                    const struct ledpanel_info *info)
{
    if (startswith(setting->name, "key."))
        return !is_replaced(setting, key_lines);
    if (!streq(setting->name, "keys"))
        return fnmatch(FOUND_OUT, setting->name, FNM_EXTMATCH) != 0;
    /*
     * `keys = all` was only needed to find the keys. It stays if an action names a key by its
     * position.
     */
    for (size_t i = 0; i < info->settings.count; i++)
        if (fnmatch("action.*/*", info->settings.items[i].name, 0) == 0)
            return true;
    return false;
}

/* An icon that keeps its name goes on following what it did. */
static const char *source_of(const char *icon, const struct ledpanel_info *info)
{
    _cleanup_free_ char *name = xasprintf("indicator.%s", icon);
    const struct ledpanel_item *old = find_item(&info->settings, name);

    for (const char *word = old ? old->text : ""; (word = strchr(word, ' '));)
        if (fnmatch("@(on|blink|pm|sd-card|+([a-z]):*)", ++word, FNM_EXTMATCH | FNM_CASEFOLD) == 0)
            return word;
    return old ? NULL : usual_source(icon);
}

void section_print(struct wiring *wiring, const char *key_lines, const struct ledpanel_info *info,
                   FILE *out)
{
    fprintf(out, "[panel %s]\n", info->name);
    for (size_t i = 0; i < info->settings.count; i++)
        if (is_kept(&info->settings.items[i], key_lines, info))
            print_setting(&info->settings.items[i], out);
    for (unsigned i = 0; i < wiring->n_icons; i++)
        wiring->icons[i].source = source_of(wiring->icons[i].name, info);
    wiring_print(wiring, out);
    if (key_lines)
        fprintf(out, "%s\n", key_lines);
}
