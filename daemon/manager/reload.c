// SPDX-License-Identifier: MIT
/*
 * A reload first compiles all files. If any has an error, nothing changes. Otherwise each new
 * configuration is matched with its predecessor: the running panel of the same name, or the panel
 * on the same chip if only the name has changed.
 *
 * A predecessor with identical settings keeps running. Any other is replaced by a new panel, its
 * successor. The predecessor's layers and controls are written as records, and each record is
 * replayed as a request on the successor, which rejects those that are no longer valid. Only then
 * are the old panels removed and the new ones connected, so the chip goes straight from one frame
 * to the next.
 *
 * A new font file is loaded in the background. Until then the reload changes nothing, and
 * afterwards the caller simply repeats it.
 *
 * A trial is a section that a client has sent, and is an additional input to the same reload. The
 * panel on trial starts with no state, and passes none on. The configured panel of the same name is
 * paused during the trial, and is the predecessor of the panel that follows it.
 */
#include "manager/manager.h"

#include "common/alloc.h"
#include "common/log.h"
#include "manager/private.h"
#include "panel/owner.h"
#include "store/persistent.h"
#include "store/records.h"

static void remove_panel(struct panel_set *set, struct panel *panel, struct panel *successor)
{
    struct panel **link = set->panels;

    disconnect_panel(set, panel);
    disconnect_parts(panel, successor);
    panel_release_keys(panel);
    set->listener->removing(set->listener, panel, successor);
    while (*link != panel)
        link++;
    for (; *link; link++)
        link[0] = link[1];
}

static int find_by_name(const struct config *config, struct panel *panel)
{
    for (unsigned i = 0; i < config->n_panels; i++)
        if (streq(config->panels[i]->name, panel_config(panel)->name))
            return (int)i;
    return -ENOENT;
}

/* Returns how many chips of a row another panel on the same wire would not drive. */
static unsigned count_omitted(const struct panel *panel, const struct panel_config *other)
{
    const struct i2c_addresses *own = &panel_config(panel)->port.addresses;

    return own->count - count_shared_addresses(own, &other->port.addresses);
}

/* Finds the panel of a new configuration that drives the same physical chip, or one of its row. */
static int find_successor(const struct panel_set *set, const struct config *config,
                          struct panel *panel)
{
    struct chip_place place = chip_place_of(panel);

    for (unsigned i = 0; i < config->n_panels; i++)
        if (chip_place_holds(set, &place, config->panels[i]) &&
            count_omitted(panel, config->panels[i]) <
                MAX(panel_config(panel)->port.addresses.count, 1))
            return (int)i;
    return -ENOENT;
}

/*
 * Finds the predecessor of each new panel: the running panel with the same name, or one that was
 * only renamed. A chip that no new panel drives shows its on-stop.
 */
static void plan_handover(struct panel_set *set, const struct config *config,
                          struct panel *predecessors[PANELS_MAX])
{
    for (unsigned i = 0; i < config->n_panels; i++)
        predecessors[i] = panels_find(set, config->panels[i]->name);
    FOR_EACH_PANEL (panel, set) {
        int namesake = find_by_name(config, panel);

        if (namesake >= 0 &&
            config->panels[namesake]->fingerprint == panel_config(panel)->fingerprint)
            continue;

        int successor = find_successor(set, config, panel);
        if (successor < 0 || count_omitted(panel, config->panels[successor]) > 0)
            panel_apply_on_stop(panel);
        if (successor >= 0 && namesake < 0 && !predecessors[successor])
            predecessors[successor] = panel;
    }
}

static bool has_same_name(const struct panel_config *config, const struct panel *panel)
{
    return panel && strcaseeq(config->name, panel_config(panel)->name);
}

/* A trial displaces a panel even if the case of its name differs, so the grab follows that too. */
static void pass_grab(const struct panel_set *set, struct panel *heir, struct panel *predecessor)
{
    FOR_EACH_PANEL (panel, set)
        if (!predecessor && has_same_name(panel_config(heir), panel))
            predecessor = panel;
    if (predecessor)
        panel_inherit_grab(heir, predecessor);
}

/* Finds the panel of a new configuration that takes over from the displaced one. */
static int find_return(const struct panel_set *set, const struct config *config)
{
    for (unsigned i = 0; i < config->n_panels; i++)
        if (has_same_name(config->panels[i], set->displaced))
            return (int)i;

    int successor = set->displaced ? find_successor(set, config, set->displaced) : -ENOENT;
    return successor >= 0 && !panels_find(set, config->panels[successor]->name) ? successor
                                                                                : -ENOENT;
}

static struct panel *make_panel(struct panel_set *set, struct panel_config *config,
                                struct panel *predecessor)
{
    struct panel *panel = panel_new(config, set->listener, set->makes_input_devices);

    if (config->is_on_trial)
        return panel;
    if (predecessor && panel_config(predecessor)->is_on_trial)
        predecessor = NULL;
    if (predecessor)
        panel_flush(predecessor);
    panel_restore_persistent(panel);

    _cleanup_free_ char *records = predecessor
                                       ? panel_snapshot(predecessor, true)
                                       : store_load(config->name, config->layout.shape.kind);
    if (records)
        panel_restore(panel, records);
    if (predecessor)
        panel_inherit(panel, predecessor);
    return panel;
}

/* Frees a panel that has left the set, unless a trial has only displaced it. */
static void dispose_of(struct panel_set *set, struct panel *panel, struct panel *const *next)
{
    const struct panel_config *own = panel_config(panel);
    bool keeps_file = own->is_on_trial;

    for (; *next; next++) {
        const struct panel_config *other = panel_config(*next);

        if (other->is_on_trial && !own->is_on_trial && has_same_name(other, panel)) {
            panel_pause(panel);
            set->displaced = panel;
            return;
        }
        keeps_file |= streq(other->name, own->name);
    }
    if (!keeps_file)
        store_forget(own->name);
    panel_free(panel);
}

static void retire_panels(struct panel_set *set, struct panel *const *next,
                          struct panel *const *predecessors)
{
    if (set->displaced)
        dispose_of(set, TAKE_PTR(set->displaced), next);
    for (struct panel **link = set->panels, *panel; (panel = *link);) {
        struct panel *successor = NULL;

        for (unsigned i = 0; next[i]; i++)
            if (predecessors[i] == panel)
                successor = next[i];
        if (successor == panel) {
            link++;
            continue;
        }
        remove_panel(set, panel, successor);
        dispose_of(set, panel, next);
    }
}

static void apply_config(struct panel_set *set, struct config *config)
{
    struct panel *next[PANELS_MAX + 1] = {0}, *predecessors[PANELS_MAX] = {0};
    bool is_new[PANELS_MAX];
    unsigned n_panels = config->n_panels;
    int returning = find_return(set, config);

    /*
     * All `on-stop` frames are submitted before any thread is stopped, as a thread may serve
     * several panels.
     */
    plan_handover(set, config, predecessors);
    for (unsigned i = 0; i < n_panels; i++) {
        struct panel *old = predecessors[i];

        is_new[i] = !old || panel_config(old)->fingerprint != config->panels[i]->fingerprint ||
                    !streq(panel_config(old)->name, config->panels[i]->name);
        next[i] = is_new[i] ? make_panel(set, config->panels[i],
                                         (int)i == returning ? set->displaced : old)
                            : old;
        if (is_new[i])
            config->panels[i] = NULL;
        pass_grab(set, next[i], old);
    }
    config_done(config);
    retire_panels(set, next, predecessors);
    memcpy(set->panels, next, sizeof(next));

    if (set->configured)
        set->configured(set->userdata);
    monitor_update(set);
    panels_set_asleep(set, set->is_asleep);
    FOR_EACH_PANEL (panel, set)
        panel_refresh_fonts(panel);
    connect_panels(set);
    for (unsigned i = 0; i < n_panels; i++)
        if (is_new[i])
            set->listener->added(set->listener, next[i]);
    if (n_panels == 0)
        log_info("No panel is configured. Describe yours in %s (see ledpaneld.conf(5)), then run: "
                 "ledpanelctl reload",
                 set->config_path);
}

static bool awaits_fonts(const struct config *config)
{
    for (unsigned i = 0; i < config->n_panels; i++)
        if (config_awaits_fonts(config->panels[i]))
            return true;
    return false;
}

static void on_font_loaded(void *userdata)
{
    struct panel_set *set = userdata;

    FOR_EACH_PANEL (panel, set)
        panel_refresh_fonts(panel);
    set->listener->font_loaded(set->listener);
}

int manager_reload(struct panel_set *set, char **ret_errors)
{
    _cleanup_(config_errors_done) struct config_errors errors = {0};
    _cleanup_(config_done) struct config files = {0}, with_trial = {0};
    struct config *config = set->trial ? &with_trial : &files;

    if (config_load(set->config_path, NULL, &files, &errors) == 0 && set->trial)
        config_load(set->config_path, &(struct config_extras){.trial = set->trial}, config,
                    &errors);
    modes_check(set, config, &errors);
    for (size_t i = 0; i < errors.count; i++)
        log_error("%s", errors.items[i].text);
    if (errors.count > 0) {
        log_error("The configuration was not reloaded; the panels continue unchanged");
        *ret_errors = config_errors_join(&errors);
        font_files_free_unused();
        return -EBADMSG;
    }
    font_files_start_loading();
    if (awaits_fonts(&files) || awaits_fonts(config))
        return -EINPROGRESS;
    apply_config(set, config);
    config_done(&set->without_trial);
    set->without_trial = files;
    files.n_panels = 0;
    font_files_free_unused();
    log_info("Reloaded %s", set->config_path);
    return 0;
}

int manager_try(struct panel_set *set, const char *section, char **ret_errors)
{
    _cleanup_free_ char *before = set->trial;

    set->trial = *section ? xstrdup(section) : NULL;

    int r = manager_reload(set, ret_errors);
    if (r < 0 && *section) {
        free(set->trial);
        set->trial = TAKE_PTR(before);
    } else if (r < 0 && before) {
        log_info("The trial has ended; the panels use the last loaded configuration again");
        apply_config(set, &set->without_trial);
    }
    return r;
}

int manager_start(struct panel_set *set, struct config *config, struct reason *why)
{
    int r = connect_init(set, why);

    if (r < 0)
        return r;
    monitor_init(set);
    font_files_on_loaded(on_font_loaded, set);
    font_files_start_loading();
    apply_config(set, config);
    return 0;
}

void manager_stop(struct panel_set *set)
{
    FOR_EACH_PANEL (panel, set) {
        panel_flush(panel);
        panel_apply_on_stop(panel);
    }
    for (struct panel *panel; (panel = *set->panels); panel_free(panel))
        remove_panel(set, panel, NULL);
    if (set->displaced)
        panel_free(TAKE_PTR(set->displaced));
    persistent_finish();
    if (set->configured)
        set->configured(set->userdata);
    monitor_update(set);
    connect_done(set);
    free(set->chips_in_use);
    config_done(&set->without_trial);
    free(set->trial);
}
