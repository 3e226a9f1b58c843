// SPDX-License-Identifier: MIT
/* The parts of a panel that have a topic, and their states. Each is an entity in Home Assistant. */
#pragma once

#include <ledpanel.h>

#include "common/parse.h"

enum entity_kind {
    ENTITY_LIGHT,
    ENTITY_TEXT,
    ENTITY_REGION,
    ENTITY_NOTIFY,
    ENTITY_VALUE,
    ENTITY_INDICATOR,
    ENTITY_KEY,
    ENTITY_ENCODER,
    ENTITY_SWITCH,
    ENTITY_KINDS,
};

struct entity_traits {
    const char *word; /* The topic is WORD, or WORD/NAME. */
    bool has_name;
    bool has_state; /* It is retained. */
    bool takes_commands;
};

extern const struct entity_traits entity_traits[ENTITY_KINDS];

struct entity_id {
    enum entity_kind kind;
    char name[NAME_SIZE]; /* as in the topic, or "" */
};

struct entity {
    struct entity *next;
    struct entity_id id;
    bool exists;          /* Otherwise, only its old state on the broker is left. */
    char *published;      /* the state that the broker has, or NULL */
    bool has_had_command; /* since this program was started */
    bool is_pressed;      /* The press of this key was published, and its release is due. */
};

/* A character that has no place in a topic becomes ".", as in the key "k1/ks3". */
struct entity_id entity_id_of(enum entity_kind kind, const char *name);

/* Parses what follows the panel's name in a topic. Returns false if it is not an entity's topic. */
bool entity_parse_topic(const char *topic, struct entity_id *ret, bool *ret_is_command);

/* Returns the topic of an entity's state or events. The caller frees it. */
char *entity_topic(const char *panel_topic, const struct entity_id *id);

struct entity *entities_find(struct entity *list, const struct entity_id *id);

/* The same, but this adds an entity that is not in the list yet. */
struct entity *entities_get(struct entity **list, const struct entity_id *id);

/*
 * Sets `exists` for exactly those entities that the panel has. They stay the same for as long as
 * `start_usec` does. The functions below that take a snapshot accept only such entities.
 */
void entities_update(struct entity **list, const struct ledpanel_info *info);

/* Frees an entity, and returns the next one. */
struct entity *entity_free(struct entity *entity);

/* Returns the payload for an entity that has a state. The caller frees it. */
char *entity_state(const struct entity_id *id, const struct ledpanel_info *info);

/* The bridge has one layer for the whole display, whose region is "", and one for each region. */
void layer_of_region(const char *region, char ret[NAME_SIZE]);

/* Returns the text in that layer, or "". */
const char *text_of_region(const struct ledpanel_info *info, const char *region);

/* These two are for the name of a client value. */
const struct ledpanel_client_value *value_find(const struct ledpanel_info *info, const char *name);
const char *value_platform(const struct ledpanel_info *info, const char *name);

/* Returns the payload that stands for a choice. */
const char *choice_payload(const char *choice);

#define FOR_EACH_ITEM(item, list)                         \
    for (const struct ledpanel_item *item = (list).items; \
         item && item < (list).items + (list).count; item++)
