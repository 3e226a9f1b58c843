// SPDX-License-Identifier: MIT
#include <fnmatch.h>

#include "base/writer.h"
#include "identify/identify.h"

/*
 * `identify` detects these settings, so their old values are omitted. `module` is omitted because
 * its settings are printed individually, and `rotate` because the user describes the display as it
 * is mounted.
 */
#define FOUND_OUT "@(module|digits|digit.*|segments|colon.*|indicator.*|rows|columns|rotate)"

bool has_key_at(const struct section *section, const char *position)
{
    FOR_EACH_SETTING (setting, section)
        if (startswith(setting->name, "key.") && streq(setting->value, position))
            return true;
    return false;
}

static bool is_kept(const struct ledpanel_item *setting, const struct section *found,
                    const struct ledpanel_info *info)
{
    /*
     * An old key is replaced if the user has named it again, or has given its name to another key.
     */
    if (startswith(setting->name, "key."))
        return !section_find(found, setting->name) && !has_key_at(found, setting->text);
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

/* An indicator that keeps its name also keeps its source, such as link:eth0. */
static const char *source_of(const char *icon, const struct ledpanel_info *info)
{
    _cleanup_free_ char *name = xasprintf("indicator.%s", icon);
    const struct ledpanel_item *old = find_item(&info->settings, name);

    for (const char *word = old ? old->text : ""; (word = strchr(word, ' '));)
        if (matches_no_case("@(on|blink|pm|sd-card|+([a-z]):*)", ++word))
            return word;
    return old ? NULL : usual_source(icon);
}

void add_found_wiring(struct section *found, struct wiring *wiring,
                      const struct ledpanel_info *info)
{
    for (unsigned i = 0; i < wiring->n_icons; i++)
        wiring->icons[i].source = source_of(wiring->icons[i].name, info);
    wiring_add_settings(found, wiring);
}

void print_section(const struct section *found, const struct ledpanel_info *info)
{
    _cleanup_free_ char *text = NULL;

    write_header(&text, info->name);
    for (size_t i = 0; i < info->settings.count; i++)
        if (is_kept(&info->settings.items[i], found, info))
            write_setting(&text, info->settings.items[i].name, "%s", info->settings.items[i].text);
    FOR_EACH_SETTING (setting, found)
        write_setting(&text, setting->name, "%s", setting->value);
    fputs(text, stdout);
}
