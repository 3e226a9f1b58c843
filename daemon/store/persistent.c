// SPDX-License-Identifier: MIT
/*
 * An SD card wears out, and can take seconds for a write. So a file is written only after a change,
 * not too often, and by a thread that ends with the write.
 */
#include "store/persistent.h"

#include <sys/eventfd.h>

#include "base/thread.h"
#include "base/timer.h"
#include "common/alloc.h"
#include "common/log.h"
#include "common/parse.h"

#define INTERVAL_US (5 * USEC_PER_SEC)
#define RETRY_US (60 * USEC_PER_SEC)

/* While the thread runs, the main thread touches none of this. */
struct write {
    const char *path;
    char *records;
    int result, done_fd;
    struct reason why;
};

struct persistent {
    struct persistent *next;
    char panel[NAME_SIZE];
    char *path; /* NULL if there is no state directory */
    char *records;
    bool is_pending; /* `records` have yet to be written */
    struct reason problem;
    void (*changed)(void *userdata);
    void *userdata;

    struct timer timer;
    uint64_t earliest_us;
    struct write write;
    pthread_t thread;
    sd_event_source *writing; /* NULL while there is no thread */
};

static struct persistent *files;

static void set_problem(struct persistent *file, const struct reason *problem)
{
    if (streq(file->problem.text, problem->text))
        return;
    if (!*file->problem.text)
        log_warning("Panel %s: %s", file->panel, problem->text);
    else if (!*problem->text)
        log_info("Panel %s has written %s again", file->panel, file->path);
    file->problem = *problem;
    if (file->changed)
        file->changed(file->userdata);
}

static void take_result(struct persistent *file, int result, const struct reason *why)
{
    struct reason problem = {0};

    if (result < 0)
        reason_set(&problem,
                   "%s cannot be written (%s), so changes will not survive a reboot" REMEDY
                   "make sure that its file system is writable and has free space",
                   file->path, why->text);
    set_problem(file, &problem);

    uint64_t now = now_us(CLOCK_MONOTONIC);
    file->earliest_us = now + INTERVAL_US;
    timer_set(&file->timer, file->is_pending ? file->earliest_us
                            : result < 0     ? now + RETRY_US
                                             : NEVER);
    file->is_pending |= result < 0;
}

static void *run(void *userdata)
{
    struct write *write = userdata;

    pthread_setname_np(pthread_self(), "ledpanel-save");
    write->result = persistent_file_write(write->path, write->records, &write->why);
    eventfd_write(write->done_fd, 1);
    return NULL;
}

static void end_write(struct persistent *file)
{
    file->writing = sd_event_source_disable_unref(file->writing);
    closep(&file->write.done_fd);
    free(file->write.records);
    take_result(file, file->write.result, &file->write.why);
}

static int on_written(sd_event_source *source, int fd, uint32_t events, void *userdata)
{
    struct persistent *file = userdata;

    pthread_join(file->thread, NULL);
    end_write(file);
    return 0;
}

static void start_write(void *userdata)
{
    struct persistent *file = userdata;
    struct write *write = &file->write;

    *write = (struct write){.path = file->path, .records = xstrdup(file->records)};
    file->is_pending = false;
    write->done_fd = eventfd(0, EFD_CLOEXEC);

    int r = write->done_fd < 0 ? -errno
                               : sd_event_add_io(event_loop(), &file->writing, write->done_fd,
                                                 EPOLLIN, on_written, file);
    if (r >= 0)
        r = thread_start(&file->thread, run, write);
    if (r < 0) {
        write->result = FAIL(&write->why, r, "cannot start a thread: %s", strerror(-r));
        end_write(file);
    }
}

static void load(struct persistent *file)
{
    const char *directories = getenv("STATE_DIRECTORY");
    struct reason why, problem = {0};

    /* An empty variable turns persistence off on purpose, as `ledpanelctl try` does. */
    if (!directories)
        reason_set(&problem, "'persist' has no effect, because $STATE_DIRECTORY is not set" REMEDY
                             "set it to a directory, or add StateDirectory= to the unit");
    if (directories && *directories) {
        file->path = xasprintf("%.*s/%s.persistent", (int)strcspn(directories, ":"), directories,
                               file->panel);

        int r = persistent_file_read(file->path, &file->records, &why);
        if (r < 0 && r != -ENOENT)
            reason_set(
                &problem,
                "%s cannot be read completely (%s), so some values may have their defaults" REMEDY
                "set them again; the file is then kept as %s.persistent.damaged-N",
                file->path, why.text, file->panel);
    }
    set_problem(file, &problem);
}

struct persistent *persistent_open(const char *panel, void (*changed)(void *userdata),
                                   void *userdata)
{
    struct persistent *file = files;

    while (file && !streq(file->panel, panel))
        file = file->next;
    if (!file) {
        file = NEW(struct persistent, 1);
        COPY_STRING(file->panel, panel);
        timer_init(&file->timer, CLOCK_MONOTONIC, start_write, file);
        load(file);
        file->next = files;
        files = file;
    }
    file->changed = changed;
    file->userdata = userdata;
    return file;
}

void persistent_close(struct persistent *file, void *userdata)
{
    if (file->userdata == userdata)
        file->changed = NULL;
}

const char *persistent_records(const struct persistent *file)
{
    return file->records ?: "";
}

const struct reason *persistent_problem(const struct persistent *file)
{
    return &file->problem;
}

void persistent_save(struct persistent *file, const char *records)
{
    if (!file->path || streq(file->records, records))
        return;
    free(file->records);
    file->records = xstrdup(records);
    file->is_pending = true;
    if (!file->writing)
        timer_set(&file->timer, file->earliest_us);
}

void persistent_finish(void)
{
    for (struct persistent *file; (file = files); free(file)) {
        struct reason why;

        if (file->writing)
            on_written(NULL, -1, 0, file);
        if (file->is_pending)
            take_result(file, persistent_file_write(file->path, file->records, &why), &why);
        files = file->next;
        timer_done(&file->timer);
        free(file->records);
        free(file->path);
    }
}
