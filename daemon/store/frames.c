// SPDX-License-Identifier: MIT
/*
 * An animation can be a thousand times larger than any other record. So its masks are written once,
 * to a file that is named after their hash, and the layer's record has only that hash.
 */
#include "store/records.h"

#include <inttypes.h>

#include "common/alloc.h"
#include "common/files.h"

#define FRAMES_SUFFIX "%016" PRIx64 ".frames"

static bool save_frames(const char *panel, const struct layer *layer)
{
    _cleanup_free_ char *suffix = xasprintf(FRAMES_SUFFIX, layer->frames_hash), *text = NULL;
    _cleanup_free_ char *path = store_path(panel, suffix);
    struct record record;
    size_t size;

    if (access(path, F_OK) == 0)
        return true;

    FILE *out = check_alloc(open_memstream(&text, &size));
    record_begin(&record, "frames");
    record_add_masks(&record, "masks", layer->content.masks.cells,
                     masks_count(&layer->content.masks));
    record_end(&record, out);
    fclose(out);
    return store_write(path, text);
}

static bool has_file(const struct layer *layer)
{
    return layer->frames_hash && !layer->bound;
}

uint64_t frames_sum(const struct layers *layers)
{
    uint64_t sum = 1;

    LIST_FOR_EACH (layer, layers->top)
        sum += has_file(layer) ? layer->frames_hash : 0;
    return sum;
}

bool frames_save(const char *panel, const struct layers *layers)
{
    bool is_saved = true;

    LIST_FOR_EACH (layer, layers->top)
        is_saved &= !has_file(layer) || save_frames(panel, layer);
    return is_saved;
}

void frames_remove_unused(const char *panel, const struct layers *layers)
{
    _cleanup_free_ char *directory = store_path(panel, "*.frames");
    _cleanup_(paths_done) struct paths files = {0};
    char *pattern = strrchr(directory, '/');

    *pattern++ = '\0';
    directory_list(directory, pattern, &files);
    for (size_t i = 0; i < files.count; i++) {
        uint64_t hash = strtoull(strchr(basename(files.items[i]), '.') + 1, NULL, 16);
        bool is_used = false;

        LIST_FOR_EACH (layer, layers->top)
            is_used |= has_file(layer) && layer->frames_hash == hash;
        if (!is_used)
            unlink(files.items[i]);
    }
}

int frames_load(const char *panel, uint64_t hash, uint32_t masks[MASKS_MAX])
{
    _cleanup_free_ char *suffix = xasprintf(FRAMES_SUFFIX, hash), *text = NULL;
    _cleanup_free_ char *path = store_path(panel, suffix);
    struct reason unused;

    if (text_file_read(path, &text, &unused) == 0 && startswith(text, STATE_HEADER)) {
        char *line = trim(text + strlen(STATE_HEADER));

        if (record_verify(line))
            return record_read_masks(line, "masks", masks, MASKS_MAX);
    }
    /* Otherwise the damaged file would be reused when a client shows the same frames again. */
    unlink(path);
    return -EBADMSG;
}

void store_forget(const char *panel)
{
    _cleanup_free_ char *path = store_path(panel, STATE_SUFFIX);

    if (store_is_enabled()) {
        unlink(path);
        frames_remove_unused(panel, &(struct layers){0});
    }
}
