// SPDX-License-Identifier: MIT
/* The directory is listed before any file is read, so that a huge one is rejected quickly. */
#include "import/collection.h"

#include <dirent.h>
#include <fcntl.h>
#include <sys/stat.h>

#include "common/files.h"
#include "import/openvfd.h"

#define ENTRIES_MAX 20000
#define DEPTH_MAX 32
#define BOX_FILE_MAX 16384 /* ten times the usual size of an OpenVFD file */
#define BYTES_MAX (64 << 20)

struct listing {
    struct paths files;
    size_t n_entries, n_bytes;
};

static ssize_t read_small_file(const char *path, uint8_t bytes[BOX_FILE_MAX])
{
    _cleanup_close_ int fd = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);

    return fd < 0 ? -errno : read(fd, bytes, BOX_FILE_MAX);
}

/* In a device tree, the file "compatible" is a list of zero-terminated strings. */
static bool is_tree_node(const char *directory)
{
    _cleanup_free_ char *path = xasprintf("%s/compatible", directory);
    uint8_t bytes[BOX_FILE_MAX];
    struct stat status;
    ssize_t size =
        stat(path, &status) == 0 && S_ISREG(status.st_mode) ? read_small_file(path, bytes) : 0;

    return size > 0 && bytes[size - 1] == '\0';
}

DEFINE_CLEANUP(DIR *, closedir)

/* Links to files are followed. Links to directories are not, so the walk cannot loop. */
static int list_directory(const char *directory, unsigned depth, struct listing *listing)
{
    _cleanup_(closedirp) DIR *dir = opendir(directory);
    int r = is_tree_node(directory) ? -ENOTDIR : depth > DEPTH_MAX ? -EFBIG : 0;

    for (const struct dirent *entry; r == 0 && dir && (entry = readdir(dir));) {
        _cleanup_free_ char *path = xasprintf("%s/%s", directory, entry->d_name);
        struct stat status;

        if (*entry->d_name == '.' || lstat(path, &status) < 0)
            continue;
        if (++listing->n_entries > ENTRIES_MAX || listing->n_bytes > BYTES_MAX)
            return -EFBIG;
        if (S_ISDIR(status.st_mode)) {
            r = list_directory(path, depth + 1, listing);
        } else if ((!S_ISLNK(status.st_mode) || stat(path, &status) == 0) &&
                   S_ISREG(status.st_mode) && status.st_size <= BOX_FILE_MAX) {
            listing->n_bytes += (size_t)status.st_size;
            *APPEND(listing->files.items, listing->files.count) = TAKE_PTR(path);
        }
    }
    return r;
}

/* A README may quote a box's settings, so documentation is skipped by its file name. */
static bool is_page_of_text(const char *path)
{
    const char *name = basename(path), *ending = strrchr(name, '.') ?: "";

    return startswith_no_case(name, "readme") || strcaseeq(ending, ".md");
}

/*
 * Returns whether the file is usable. An unusable file is kept hidden, so that it can be explained
 * by name.
 */
static bool add_box(struct collection *collection, const char *path, const char *name,
                    const struct machine *machine)
{
    _cleanup_free_ char *text = NULL;
    uint8_t bytes[BOX_FILE_MAX];
    ssize_t size = is_page_of_text(name) ? 0 : read_small_file(path, bytes);
    struct reason why;

    if (size <= 0 || text_decode(bytes, (size_t)size, &text, &why) < 0 || !strstr(text, "vfd_"))
        return false;

    struct box *box = &collection->items[collection->count++];
    box->name = box_name_of(name);
    box->is_hidden = openvfd_read(path, text, &box->board, &why) < 0;
    if (box->is_hidden) {
        box->refusal = xstrdup(why.text);
        return false;
    }
    board_renumber(&box->board, machine);
    snprintf(box->board.origin, sizeof(box->board.origin), "the OpenVFD file %.100s", name);
    box->hash = board_hash(&box->board);
    box->likeness = likeness_to_model(box->name, machine->model);
    box->suits = board_suits(&box->board, machine);
    if (!box->suits)
        board_note(&box->board,
                   "These GPIO lines are for a different SoC than the one in this machine.");
    return true;
}

static int compare_hashes(const void *first, const void *second)
{
    const struct box *a = first, *b = second;

    return (a->hash > b->hash) - (a->hash < b->hash);
}

int collection_read(const char *directory, const struct machine *machine, struct collection *ret,
                    struct reason *why)
{
    struct listing listing = {0};
    int r = list_directory(directory, 0, &listing);
    bool has_box = false;

    *ret = (struct collection){.items = NEW(struct box, listing.files.count)};
    for (size_t i = 0; i < listing.files.count && r == 0; i++)
        has_box |= add_box(ret, listing.files.items[i],
                           listing.files.items[i] + strlen(directory) + 1, machine);
    paths_done(&listing.files);
    if (r == -EFBIG)
        return FAIL(why, r,
                    "%s exceeds the limit of %d files, %d MiB or %d levels" REMEDY
                    "name the directory that contains the OpenVFD files",
                    directory, ENTRIES_MAX, BYTES_MAX >> 20, DEPTH_MAX);

    if (!has_box) {
        r = ret->count > 0 ? FAIL(why, -EINVAL, "%s", ret->items->refusal) : -ENOTDIR;
        collection_done(ret);
        return r;
    }

    struct box *boxes = ret->items;
    qsort(boxes, ret->count, sizeof(*boxes), compare_hashes);
    for (size_t i = 1; i < ret->count; i++)
        boxes[i].group = boxes[i - 1].group + (boxes[i].hash != boxes[i - 1].hash);
    return 0;
}

void collection_done(struct collection *collection)
{
    for (size_t i = 0; i < collection->count; i++) {
        free(collection->items[i].name);
        free(collection->items[i].refusal);
        board_done(&collection->items[i].board);
    }
    free(collection->items);
    *collection = (struct collection){0};
}
