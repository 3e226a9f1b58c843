// SPDX-License-Identifier: MIT
/* Saves what clients have set: all of it for a restart, and with `persist` a part for a reboot. */
#include "common/alloc.h"
#include "common/hash.h"
#include "panel/private.h"
#include "store/records.h"

#define SAVE_INTERVAL_US (100 * USEC_PER_MSEC)

/*
 * The files of new animations are written first, and old ones are removed last, so that a crash
 * loses none.
 */
static void save_for_restart(struct panel *panel)
{
    const struct layers *layers = &panel->state.controls.layers;
    const char *name = panel->config->name;

    if (!store_is_enabled() || panel->config->is_on_trial)
        return;

    _cleanup_free_ char *records = panel_snapshot(panel, false);
    _cleanup_free_ char *path = store_path(name, STATE_SUFFIX);
    uint64_t sum = frames_sum(layers);
    /* If someone has emptied the directory, everything is written again. */
    bool has_other_frames = sum != panel->saved_frames_sum || access(path, F_OK) < 0;

    if ((has_other_frames && !frames_save(name, layers)) || !store_write(path, records))
        return;
    if (has_other_frames)
        frames_remove_unused(name, layers);
    panel->saved_frames_sum = sum;
}

static void save_for_reboot(struct panel *panel)
{
    _cleanup_free_ char *records = panel->persistent ? panel_snapshot_for_reboot(panel) : NULL;

    if (!records || hash_string(HASH_START, records) == panel->loaded_hash)
        return;
    panel->loaded_hash = 0;
    persistent_save(panel->persistent, records);
}

static void save(void *userdata)
{
    save_for_restart(userdata);
    save_for_reboot(userdata);
}

static void on_problem_changed(void *userdata)
{
    struct panel *panel = userdata;

    if (!panel->is_paused)
        panel->listener->changed(panel->listener, panel, CHANGED_WARNINGS);
}

void panel_restore_persistent(struct panel *panel)
{
    if (!panel->config->persists)
        return;
    panel->persistent = persistent_open(panel->config->name, on_problem_changed, panel);

    _cleanup_free_ char *stored = xstrdup(persistent_records(panel->persistent));
    panel_restore(panel, stored);

    /* A record that has just been discarded is not a change, so it stays in the file for now. */
    _cleanup_free_ char *loaded = panel_snapshot_for_reboot(panel);
    panel->loaded_hash = hash_string(HASH_START, loaded);
}

void panel_flush(struct panel *panel)
{
    if (panel->save.requested)
        save(panel);
}

void saving_init(struct panel *panel)
{
    throttle_init(&panel->save, SAVE_INTERVAL_US, save, panel);
}

void saving_done(struct panel *panel)
{
    if (panel->save.requested)
        save_for_reboot(panel);
    if (panel->persistent)
        persistent_close(panel->persistent, panel);
    throttle_done(&panel->save);
}
