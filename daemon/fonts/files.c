// SPDX-License-Identifier: MIT
#include "fonts/files.h"

#include <fcntl.h>
#include <malloc.h>
#include <sys/stat.h>

#include "common/alloc.h"

struct entry {
    struct font_file file; /* first, so that a pointer to it points to the whole */
    struct entry *next;
    unsigned n_users;
    bool is_final; /* It has failed, and the next request tries again with a new entry. */
    struct stat status;
    struct job *job;

    /* The job's thread reads the first, and writes the second. */
    struct font_request request;
    struct bitmaps drawn;
};

enum font_loading font_loading;

static struct entry *entries;
static void (*on_loaded)(void *userdata);
static void *on_loaded_userdata;

/* A font has its own remedies, as those for a value's file suggest /run, which a reboot empties. */
static int explain_unreadable_font(const char *path, int error, struct reason *why)
{
    const struct hidden_directory *hidden = runs_under_unit ? hidden_directory_of(path) : NULL;

    if (hidden)
        return FAIL(why, -error, "cannot read %s, because " HIDDEN_FONT_FORMAT, path, hidden->path);
    return FAIL(why, -error, "cannot read %s: %s" REMEDY "%s", path, strerror(error),
                error == EACCES ? "copy the font to /usr/local/share/fonts, with mode 644"
                                : "check the path, and that the font is installed");
}

static int read_font(struct reading *reading)
{
    struct entry *entry = reading->context;
    _cleanup_close_ int fd = open(entry->file.path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    int r = fd < 0 ? explain_unreadable_font(entry->file.path, errno, &reading->why)
                   : font_rasterize(fd, &entry->request, &entry->drawn, &reading->why);

#ifdef __GLIBC__
    /* FreeType can need several times as much memory as the result. */
    malloc_trim(0);
#endif
    return r;
}

static const struct reader font_reader = {"font", read_font, .may_block = true};

static void finish(struct entry *entry, int result, const struct reason *why)
{
    entry->file.is_loading = false;
    if (result == 0) {
        entry->file.bitmaps = entry->drawn;
        return;
    }
    entry->file.problem = *why;
    /* A reload that waits for the file holds no reference, and has yet to see the failure. */
    entry->is_final = entry->n_users > 0;
    bitmaps_done(&entry->drawn);
}

static void on_job_done(void *userdata)
{
    struct entry *entry = userdata;
    struct reading reading;
    int result;

    job_collect(entry->job, &reading, &result);
    job_free(TAKE_PTR(entry->job));
    finish(entry, result, &reading.why);
    if (on_loaded)
        on_loaded(on_loaded_userdata);
}

void font_files_start_loading(void)
{
    LIST_FOR_EACH (entry, entries) {
        struct reading reading = {.context = entry};

        if (!entry->file.is_loading || entry->job || entry->n_users == 0)
            continue;
        entry->job = job_start(&font_reader, &reading, on_job_done, entry);
        if (!entry->job)
            finish(entry, -EAGAIN, &reading.why);
    }
}

static bool matches(const struct entry *entry, const struct font_request *request,
                    const struct stat *status)
{
    return !entry->is_final && streq(entry->file.path, request->path) &&
           entry->request.pixels == request->pixels &&
           (request->pixels || entry->request.max_rows == request->max_rows) &&
           entry->status.st_ino == status->st_ino && entry->status.st_size == status->st_size &&
           memcmp(&entry->status.st_ctim, &status->st_ctim, sizeof(status->st_ctim)) == 0;
}

static int check_file(const char *path, struct stat *ret, struct reason *why)
{
    if (stat(path, ret) < 0)
        return explain_unreadable_font(path, errno, why);
    return S_ISREG(ret->st_mode) ? 0 : FAIL(why, -EINVAL, "%s is not a regular file", path);
}

struct font_file *font_file_get(const struct font_request *request)
{
    static unsigned n_created;
    struct stat status = {0};
    struct reading reading = {0};
    int r = font_loading == FONTS_IGNORED ? 0 : check_file(request->path, &status, &reading.why);

    LIST_FOR_EACH (entry, entries) {
        if (r == 0 && matches(entry, request, &status)) {
            entry->n_users++;
            return &entry->file;
        }
    }

    struct entry *entry = NEW(struct entry, 1);
    *entry = (struct entry){.file.serial = ++n_created,
                            .next = entries,
                            .n_users = 1,
                            .status = status,
                            .request = *request};
    COPY_STRING(entry->file.path, request->path);
    entry->request.path = entry->file.path;
    entries = entry;
    entry->file.is_loading = font_loading == FONTS_IN_BACKGROUND;
    reading.context = entry;
    if (r < 0 || font_loading == FONTS_AWAITED)
        finish(entry, r ?: read_font(&reading), &reading.why);
    return &entry->file;
}

void font_file_release(struct font_file *file)
{
    ((struct entry *)file)->n_users--;
}

void font_files_on_loaded(void (*callback)(void *userdata), void *userdata)
{
    on_loaded = callback;
    on_loaded_userdata = userdata;
}

void font_files_free_unused(void)
{
    for (struct entry **link = &entries, *entry; (entry = *link);) {
        if (entry->n_users > 0 || entry->job) {
            link = &entry->next;
            continue;
        }
        *link = entry->next;
        bitmaps_done(&entry->file.bitmaps);
        free(entry);
    }
}
