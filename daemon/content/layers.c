// SPDX-License-Identifier: MIT
#include "content/layers.h"

#include "common/alloc.h"
#include "common/hash.h"
#include "common/protocol.h"
#include "common/time.h"

uint64_t layer_played_us(const struct layer *layer)
{
    return layer->plays_us ? layer->content.started_us + layer->plays_us : NEVER;
}

uint64_t layer_removal_us(const struct layer *layer)
{
    return MIN(layer->expires_us, layer_played_us(layer));
}

struct layer *layers_find(const struct layers *layers, const char *name)
{
    LIST_FOR_EACH (layer, layers->top)
        if (streq(layer->name, name))
            return layer;
    return NULL;
}

void layer_name_of_role(const char *region, const char *role, char name[LAYER_NAME_SIZE])
{
    snprintf(name, LAYER_NAME_SIZE, "%s%s%s", region, *region ? "." : "", role);
}

const char *layer_role(const char *name)
{
    const char *dot = strchr(name, '.');

    return dot ? dot + 1 : name;
}

static bool remove_if(struct layers *layers, bool (*matches)(const struct layer *, const void *),
                      const void *argument)
{
    unsigned before = layers->count;

    for (struct layer **link = &layers->top, *layer; (layer = *link);) {
        if (matches(layer, argument)) {
            *link = layer->next;
            layers->count--;
            free(layer);
        } else {
            link = &layer->next;
        }
    }
    return layers->count != before;
}

static bool has_name(const struct layer *layer, const void *name)
{
    return streq(name, "*") || streq(layer->name, name);
}

static bool is_same(const struct layer *layer, const void *other)
{
    return layer == other;
}

static bool is_bound_to(const struct layer *layer, const void *client)
{
    return layer->bound && streq(layer->client, client);
}

static bool has_expired(const struct layer *layer, const void *now)
{
    return layer_removal_us(layer) <= *(const uint64_t *)now;
}

bool layers_remove(struct layers *layers, const char *name)
{
    return remove_if(layers, has_name, name);
}

bool layers_remove_one(struct layers *layers, const struct layer *layer)
{
    return remove_if(layers, is_same, layer);
}

bool layers_remove_bound(struct layers *layers, const char *client)
{
    return remove_if(layers, is_bound_to, client);
}

bool layers_expire(struct layers *layers, uint64_t now)
{
    return remove_if(layers, has_expired, &now);
}

static bool is_own(const struct layer *layer)
{
    return streq(layer->owner, OWN_LAYER_OWNER);
}

static unsigned count_client_layers(const struct layers *layers, const struct layer *except)
{
    unsigned count = 0;

    LIST_FOR_EACH (layer, layers->top)
        count += layer != except && !is_own(layer);
    return count;
}

int layers_put(struct layers *layers, const struct layer *layer, struct reason *why)
{
    const struct layer *old = layers_find(layers, layer->name);
    struct layer **link = &layers->top;

    if (!is_own(layer) && count_client_layers(layers, old) >= CLIENT_LAYERS_MAX)
        return FAIL(why, -E2BIG, "a panel has at most %d layers" REMEDY "clear some of them",
                    CLIENT_LAYERS_MAX);

    size_t masks_size = masks_count(&layer->content.masks) * sizeof(uint32_t);
    struct layer *copy = check_alloc(malloc(sizeof(*copy) + masks_size));
    *copy = *layer;
    if (masks_size > 0)
        copy->content.masks.cells = memcpy(copy + 1, layer->content.masks.cells, masks_size);
    copy->frames_hash = masks_count(&layer->content.masks) > INLINE_MASKS_MAX
                            ? hash_bytes(HASH_START, layer->content.masks.cells, masks_size)
                            : 0;
    if (old && streq(old->region, layer->region) &&
        content_continues(&old->content, &layer->content))
        copy->content.started_us = old->content.started_us;
    layers_remove(layers, copy->name);
    layers_forget_ended(layers, copy->id);

    while (*link && (*link)->priority > copy->priority)
        link = &(*link)->next;
    copy->next = *link;
    *link = copy;
    layers->count++;
    return 0;
}

int layers_queue(struct layers *layers, struct layer *layer, struct layer *last, struct reason *why)
{
    unsigned count = 0;

    LIST_FOR_EACH (other, layers->top)
        count += other->n_rounds > 0;
    if (count >= NOTIFICATIONS_MAX)
        return FAIL(why, -E2BIG,
                    "the queue is full, with %d notifications" REMEDY
                    "wait until some have been shown, or remove them with: ledpanelctl clear '*'",
                    NOTIFICATIONS_MAX);
    do
        snprintf(layer->name, sizeof(layer->name), NOTIFICATION_PREFIX "%u)", ++layers->n_queued);
    while (layers_find(layers, layer->name));

    int r = layers_put(layers, layer, why);
    for (struct layer **link = &layers->top, *queued; r == 0 && last && (queued = *link);
         link = &queued->next) {
        if (streq(queued->name, layer->name)) {
            *link = queued->next;
            queued->next = last->next;
            last->next = queued;
            break;
        }
    }
    return r;
}

uint64_t layers_due_us(const struct layers *layers, uint64_t now)
{
    uint64_t due_us = NEVER;

    LIST_FOR_EACH (layer, layers->top) {
        due_us = MIN(due_us, layer_removal_us(layer));
        if (content_ends_us(&layer->content) > now)
            due_us = MIN(due_us, content_ends_us(&layer->content));
    }
    return due_us;
}

bool layers_has_ended(const struct layers *layers, const char *id)
{
    for (unsigned i = 0; i < layers->n_ended; i++)
        if (streq(layers->ended_ids[i], id))
            return true;
    return false;
}

void layers_note_ended(struct layers *layers, const char *id)
{
    if (!*id || layers_has_ended(layers, id))
        return;
    if (layers->n_ended == ENDED_IDS_MAX)
        layers_forget_ended(layers, layers->ended_ids[0]);
    copy_string(layers->ended_ids[layers->n_ended++], NAME_SIZE, id);
}

void layers_forget_ended(struct layers *layers, const char *id)
{
    for (unsigned i = 0; i < layers->n_ended; i++)
        if (streq(layers->ended_ids[i], id)) {
            memmove(layers->ended_ids + i, layers->ended_ids + i + 1,
                    (size_t)(--layers->n_ended - i) * NAME_SIZE);
            return;
        }
}

bool layers_has_id(const struct layers *layers, const char *id)
{
    LIST_FOR_EACH (layer, layers->top)
        if (*id && streq(layer->id, id))
            return true;
    return false;
}
