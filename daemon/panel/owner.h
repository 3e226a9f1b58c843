// SPDX-License-Identifier: MIT
/* The functions with which a panel's owner, manager/, creates, connects and frees it. */
#pragma once

#include "engine/attach.h"
#include "panel/panel.h"

/*
 * A panel's connection to its chip and its parts. The owner finds the lines, and starts and stops
 * the threads.
 */
struct panel_link {
    struct port port;
    struct port_status status;             /* the last one that was collected */
    struct worker *worker;                 /* NULL while the lines are not open */
    struct gpio_address lines[WIRE_ROLES]; /* a line that is not available has no chip name */
    uint64_t first_frame_due_us;           /* 0 if no start or reload has to wait for one */
    bool has_written;

    struct parts *parts;         /* NULL if the panel has none */
    struct worker *parts_worker; /* NULL while none of them is open */
};

/* The panel takes ownership of the configuration. */
struct panel *panel_new(struct panel_config *config, struct panel_listener *listener,
                        bool makes_input_device);
void panel_free(struct panel *panel);
struct panel_link *panel_link(struct panel *panel);

/* Writes the saved state now, if a write is pending. */
void panel_flush(struct panel *panel);

/* From now on the panel keeps its state, and neither shows nor signals anything. */
void panel_pause(struct panel *panel);

/* Returns what clients have set, as records. The caller frees them. */
char *panel_snapshot(const struct panel *panel, bool with_clients);

/* Replays the records of a snapshot on a new panel, and skips those that are no longer valid. */
void panel_restore(struct panel *panel, char *records);

/* Opens and restores the persistent state, if the panel has `persist`. Any other state is newer. */
void panel_restore_persistent(struct panel *panel);

/* Takes over the state that survives a reload but not a restart. */
void panel_inherit(struct panel *panel, const struct panel *predecessor);

/* Unlike other state, a grab also passes to a panel on trial and back. */
void panel_inherit_grab(struct panel *panel, const struct panel *predecessor);

/*
 * Computes what should be shown, and sends it if it has changed. `changes` is what the caller
 * changed.
 */
void panel_update(struct panel *panel, unsigned changes);

/* The same, after a possible change of the links, the block devices or the host name. */
void panel_refresh_sources(struct panel *panel);

/* Starts to use the font files that have been loaded since the last call, and logs any failures. */
void panel_refresh_fonts(struct panel *panel);

/* Blanks the panel for a suspend, unless it has `on-stop = keep`, or restores it. */
void panel_set_asleep(struct panel *panel, bool is_asleep);
void panel_apply_on_stop(struct panel *panel);

/*
 * These collect the wire thread's input and status. The second returns false if the lines have
 * failed.
 */
void panel_collect_inputs(struct panel *panel);
bool panel_collect_status(struct panel *panel);

void panel_release_keys(struct panel *panel);
void panel_set_problem(struct panel *panel, const struct reason *problem); /* NULL means online */
void panel_set_part_problem(struct panel *panel, struct part *part, const struct reason *problem);
