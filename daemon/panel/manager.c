// SPDX-License-Identifier: MIT
#include "panel/manager.h"

#include "base/log.h"
#include "common/alloc.h"
#include "panel/connect.h"
#include "panel/follow.h"
#include "panel/store.h"

static struct panel *add_panel(struct panel_set *set, struct panel_config *config)
{
    struct panel *panel = panel_new(config, set->listener);

    store_load(panel);
    return panel;
}

static void remove_panel(struct panel_set *set, struct panel *panel)
{
    struct panel **link = set->panels;

    disconnect_panel(set, panel);
    panel_release_keys(panel);
    set->listener->removing(set->listener, panel);
    while (*link != panel)
        link++;
    for (; *link; link++)
        link[0] = link[1];
    panel_free(panel);
}

/* The panel of a new configuration that has the same chip on the same select line, if any. */
static const struct panel_config *
find_successor(const struct panel_set *set, const struct panel *panel, const struct config *config)
{
    enum wire_role role = *panel->config->lines[WIRE_STB].text ? WIRE_STB : WIRE_DIO;

    for (unsigned i = 0; i < config->n_panels; i++) {
        const struct gpio_name *name = &config->panels[i]->lines[role];
        struct gpio_address address;
        struct reason unused;

        if (config->panels[i]->port.chip != panel->config->port.chip)
            continue;
        if (gpio_name_equal(name, &panel->config->lines[role]) ||
            (set->backend->find(set->backend, name, &address, &unused) == 0 &&
             gpio_address_equal(&address, &panel->lines[role])))
            return config->panels[i];
    }
    return NULL;
}

static bool is_unchanged(const struct panel *panel, const struct config *config)
{
    for (unsigned i = 0; i < config->n_panels; i++)
        if (streq(config->panels[i]->name, panel->config->name))
            return config->panels[i]->fingerprint == panel->config->fingerprint;
    return false;
}

static void apply_config(struct panel_set *set, struct config *config)
{
    struct panel *panels[PANELS_MAX + 1] = {0};
    bool is_new[PANELS_MAX];
    unsigned n_panels = config->n_panels;

    for (struct panel **link = set->panels, *panel; (panel = *link);) {
        if (is_unchanged(panel, config)) {
            link++;
            continue;
        }
        if (!find_successor(set, panel, config))
            panel_apply_on_stop(panel);
        store_forget(panel);
        remove_panel(set, panel);
    }
    for (unsigned i = 0; i < n_panels; i++) {
        panels[i] = panels_find(set, config->panels[i]->name);
        is_new[i] = !panels[i];
        if (is_new[i])
            panels[i] = add_panel(set, TAKE_PTR(config->panels[i]));
    }
    config_done(config);
    memcpy(set->panels, panels, sizeof(panels));

    if (set->configured)
        set->configured(set->userdata);
    follow_update(set);
    connect_panels(set);
    for (unsigned i = 0; i < n_panels; i++)
        if (is_new[i])
            set->listener->added(set->listener, panels[i]);
    if (n_panels == 0)
        log_info("No panel is configured. Describe yours in %s (see ledpaneld.conf(5)), then run: "
                 "ledpanelctl reload",
                 set->config_path);
}

int manager_reload(struct panel_set *set, char **ret_errors)
{
    _cleanup_(config_errors_done) struct config_errors errors = {0};
    _cleanup_(config_done) struct config config = {0};

    config_load(set->config_path, &config, &errors);
    FOR_EACH_PANEL (panel, set) {
        const struct panel_config *next = panel->config->port.chip->driver->derive_mode
                                              ? find_successor(set, panel, &config)
                                              : NULL;

        if (next && next->mode != panel->config->mode && panel->status.serial > 0)
            config_error(&errors, (struct place){set->config_path, 0},
                         "panel '%s' would change the mode of its %s from %02X to %02X (which pins "
                         "are PWM, KEY and SW), and the chip does not allow that in use; stop "
                         "ledpaneld and cycle the chip's power first",
                         next->name, next->chip_name, panel->config->mode, next->mode);
    }

    for (size_t i = 0; i < errors.count; i++)
        log_error("%s", errors.items[i].text);
    if (errors.count > 0) {
        log_error("The configuration was not reloaded; the panels run on unchanged");
        *ret_errors = config_errors_join(&errors);
        return -EBADMSG;
    }
    apply_config(set, &config);
    log_info("Reloaded %s", set->config_path);
    return 0;
}

int manager_start(struct panel_set *set, struct config *config, struct reason *why)
{
    int r = connect_init(set, why);

    if (r < 0)
        return r;
    follow_init(set);
    apply_config(set, config);
    return 0;
}

void manager_stop(struct panel_set *set)
{
    FOR_EACH_PANEL (panel, set) {
        if (panel->save.requested && store_is_enabled())
            store_save(panel);
        panel_apply_on_stop(panel);
    }
    while (*set->panels)
        remove_panel(set, *set->panels);
    if (set->configured)
        set->configured(set->userdata);
    follow_update(set);
    connect_done(set);
}
