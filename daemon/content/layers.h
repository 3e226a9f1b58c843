// SPDX-License-Identifier: MIT
/* A panel's named layers, ordered from top to bottom. */
#pragma once

#include "content/content.h"

/* The daemon's own layers do not count, so that clients cannot crowd out an alarm. */
#define CLIENT_LAYERS_MAX 256
#define OWN_LAYER_OWNER "ledpaneld"
#define CLIENT_NAME_SIZE 32
#define OWNER_SIZE 96
#define LAYER_NAME_SIZE (NAME_SIZE + 16) /* A region, a dot and a role. */
#define DEFAULT_LAYER "default"
#define NOTICE_LAYER "notice"
#define SPARE_NOTICE_LAYER "page" /* for a key's page, if a client uses the notice layer */
#define NOTICE_PRIORITY 10
#define NOTIFICATIONS_MAX 32
#define ENDED_IDS_MAX 64
#define INLINE_MASKS_MAX 128

struct layer {
    struct layer *next; /* the layer below */
    char name[LAYER_NAME_SIZE];
    char region[NAME_SIZE]; /* empty for the whole display */
    char id[NAME_SIZE];     /* optional; distinguishes it from a later layer of the same name */
    char page[NAME_SIZE];   /* the page that provides its content, if any */
    int priority;
    uint64_t expires_us;           /* or NEVER */
    uint64_t plays_us;             /* the duration of content that is shown once, or 0 */
    char client[CLIENT_NAME_SIZE]; /* the unique bus name that set it */
    char owner[OWNER_SIZE];        /* a readable description of that client */
    bool bound;                    /* it is removed when the client disconnects */
    bool end_announced;            /* of a timer */
    bool is_restored;              /* from saved state, so it has been accepted before */
    unsigned n_rounds;    /* how often a notification scrolls to its end; 0 for other layers */
    bool is_waiting;      /* it is a notification that is not drawn, as something is in its way */
    unsigned least_ms;    /* the shortest time for which a notification is shown */
    uint64_t frames_hash; /* the hash of more than INLINE_MASKS_MAX masks, or 0 */
    struct content content;
};

struct layers {
    struct layer *top;
    unsigned count;
    unsigned n_queued; /* the number in the name of the newest notification */
    /*
     * The ids of the layers that ended most recently, for clients that were disconnected at the
     * time.
     */
    char ended_ids[ENDED_IDS_MAX][NAME_SIZE];
    unsigned n_ended;
};

/* Returns the time at which content that is shown once ends, or NEVER. */
uint64_t layer_played_us(const struct layer *layer);

/* Returns the time at which the layer is removed, at that end or at its timeout, or NEVER. */
uint64_t layer_removal_us(const struct layer *layer);

struct layer *layers_find(const struct layers *layers, const char *name);

/*
 * Each region has its own layer for each role, such as NOTICE_LAYER. It is called REGION.ROLE,
 * which no client can choose as a name, or only ROLE on the whole display.
 */
void layer_name_of_role(const char *region, const char *role, char name[LAYER_NAME_SIZE]);
const char *layer_role(const char *name);

/*
 * Copies a layer with its masks. It goes above the layers of the same priority, and replaces any
 * layer of the same name.
 */
int layers_put(struct layers *layers, const struct layer *layer, struct reason *why);

/* The same for a notification. It gets an unused name, and goes below `last` unless that is NULL.
 */
int layers_queue(struct layers *layers, struct layer *layer, struct layer *last,
                 struct reason *why);

/* These return whether any layer was removed. */
bool layers_remove(struct layers *layers, const char *name); /* "*" means all layers */
bool layers_remove_one(struct layers *layers, const struct layer *layer);
bool layers_remove_bound(struct layers *layers, const char *client);
bool layers_expire(struct layers *layers, uint64_t now);

/* Returns the time of the next timeout or end of a timer, in any layer. */
uint64_t layers_due_us(const struct layers *layers, uint64_t now);

void layers_note_ended(struct layers *layers, const char *id);
void layers_forget_ended(struct layers *layers, const char *id); /* for a timer that restarts */
bool layers_has_ended(const struct layers *layers, const char *id);
bool layers_has_id(const struct layers *layers, const char *id);
