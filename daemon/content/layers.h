// SPDX-License-Identifier: MIT
/* A panel's named layers, in the order in which they cover each other. */
#pragma once

#include "content/content.h"

/* The daemon's own layers do not count, so that clients cannot crowd out an alarm. */
#define CLIENT_LAYERS_MAX 256
#define OWN_LAYER_OWNER "ledpaneld"
#define CLIENT_NAME_SIZE 32
#define OWNER_SIZE 96
#define NOTICE_LAYER "notice"
#define SPARE_NOTICE_LAYER "page" /* for a key's page, while a client has the other */
#define NOTICE_PRIORITY 10
#define ENDED_IDS_MAX 64

struct layer {
    struct layer *next; /* the one beneath */
    char name[NAME_SIZE];
    char id[NAME_SIZE];   /* optional: its client tells it from a later namesake by this */
    char page[NAME_SIZE]; /* the page that gives it its content, if any */
    int priority;
    uint64_t expires_us;           /* or NEVER */
    uint64_t plays_us;             /* for how long content that shows once does so, or 0 */
    char client[CLIENT_NAME_SIZE]; /* the unique bus name that set it */
    char owner[OWNER_SIZE];        /* the same, for people */
    bool bound;                    /* it goes when the client does */
    bool end_announced;            /* of a timer */
    uint64_t frames_hash;          /* of masks that are more than one picture's worth, or else 0 */
    struct content content;
};

struct layers {
    struct layer *top;
    unsigned count;
    /* The ids of the latest layers that ran to their end, for clients that were away then. */
    char ended_ids[ENDED_IDS_MAX][NAME_SIZE];
    unsigned n_ended;
};

/* When content that shows once is over, or NEVER. */
uint64_t layer_played_us(const struct layer *layer);

/* When it goes by itself, for that reason or at its timeout; or NEVER. */
uint64_t layer_goes_us(const struct layer *layer);

struct layer *layers_find(const struct layers *layers, const char *name);

/* Copies a layer and its masks in, on top of those of its priority and in place of its namesake. */
int layers_put(struct layers *layers, const struct layer *layer, struct reason *why);

/* These return whether anything went. */
bool layers_remove(struct layers *layers, const char *name); /* "*" is all of them */
bool layers_remove_bound(struct layers *layers, const char *client);
bool layers_expire(struct layers *layers, uint64_t now);

/* The next timeout or end of a timer, in view or not. */
uint64_t layers_due_us(const struct layers *layers, uint64_t now);

void layers_note_ended(struct layers *layers, const char *id);
void layers_forget_ended(struct layers *layers, const char *id); /* as it runs again */
bool layers_has_ended(const struct layers *layers, const char *id);
bool layers_has_id(const struct layers *layers, const char *id);
