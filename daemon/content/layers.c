// SPDX-License-Identifier: MIT
#include "content/layers.h"

#include "common/alloc.h"
#include "common/time.h"

struct layer *layers_find(const struct layers *layers, const char *name)
{
    LIST_FOR_EACH (layer, layers->top)
        if (streq(layer->name, name))
            return layer;
    return NULL;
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

static bool is_bound_to(const struct layer *layer, const void *client)
{
    return layer->bound && streq(layer->client, client);
}

static bool has_expired(const struct layer *layer, const void *now)
{
    return layer->expires_us <= *(const uint64_t *)now;
}

bool layers_remove(struct layers *layers, const char *name)
{
    return remove_if(layers, has_name, name);
}

bool layers_remove_bound(struct layers *layers, const char *client)
{
    return remove_if(layers, is_bound_to, client);
}

bool layers_expire(struct layers *layers, uint64_t now)
{
    return remove_if(layers, has_expired, &now);
}

int layers_put(struct layers *layers, const struct layer *layer, struct reason *why)
{
    const struct layer *old = layers_find(layers, layer->name);
    struct layer **link = &layers->top;

    if (!old && layers->count == LAYERS_PER_PANEL_MAX)
        return FAIL(why, -E2BIG, "a panel has at most %d layers; clear some", LAYERS_PER_PANEL_MAX);

    struct layer *copy = NEW(struct layer, 1);
    *copy = *layer;
    if (old && content_continues(&old->content, &layer->content))
        copy->content.started_us = old->content.started_us;
    layers_remove(layers, copy->name);

    while (*link && (*link)->priority > copy->priority)
        link = &(*link)->next;
    copy->next = *link;
    *link = copy;
    layers->count++;
    return 0;
}

uint64_t layers_due_us(const struct layers *layers, uint64_t now)
{
    uint64_t due_us = NEVER;

    LIST_FOR_EACH (layer, layers->top) {
        due_us = MIN(due_us, layer->expires_us);
        if (content_ends_us(&layer->content) > now)
            due_us = MIN(due_us, content_ends_us(&layer->content));
    }
    return due_us;
}
