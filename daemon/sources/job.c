// SPDX-License-Identifier: MIT
#include "sources/readers.h"

#include <stdatomic.h>
#include <sys/eventfd.h>

#include "base/thread.h"
#include "base/timer.h"
#include "common/alloc.h"

struct job {
    atomic_uint n_owners, is_done;
    const struct reader *reader;
    struct reading reading;
    int result, done_fd;

    /* Only the main thread uses these. */
    struct job *next;
    char pattern[PATTERN_SIZE], expected[READING_SIZE];
    bool is_counter;
    sd_event_source *source;
    void (*done)(void *userdata); /* NULL while the job is abandoned */
    void *userdata;
};

/*
 * The jobs that nobody waits for, but whose threads are still running. A request for the same
 * reading adopts such a job, so a file that hangs costs one thread no matter how often its panel is
 * reloaded.
 */
static struct job *abandoned;

static void let_go(struct job *job)
{
    if (--job->n_owners > 0)
        return;
    closep(&job->done_fd);
    free(job);
}

static void *run(void *userdata)
{
    struct job *job = userdata;

    pthread_setname_np(pthread_self(), "ledpanel-value");
    job->result = job->reader->read(&job->reading);
    job->is_done = true;
    eventfd_write(job->done_fd, 1);
    let_go(job);
    return NULL;
}

static void unlist(struct job *job)
{
    struct job **link = &abandoned;

    while (*link != job)
        link = &(*link)->next;
    *link = job->next;
}

static int on_done(sd_event_source *source, int fd, uint32_t events, void *userdata)
{
    struct job *job = userdata;

    sd_event_source_set_enabled(source, SD_EVENT_OFF);
    if (job->done) {
        job->done(job->userdata);
    } else {
        unlist(job);
        job_free(job);
    }
    return 0;
}

static int start_thread(struct job *job)
{
    pthread_t thread;

    return thread_start(&thread, run, job) ?: -pthread_detach(thread);
}

struct job *job_start(const struct reader *reader, struct reading *reading, void (*done)(void *),
                      void *userdata)
{
    LIST_FOR_EACH (job, abandoned) {
        if (job->reader == reader && streq(job->pattern, reading->pattern) &&
            streq(job->expected, reading->expected) && job->is_counter == reading->is_counter) {
            unlist(job);
            job->done = done;
            job->userdata = userdata;
            return job;
        }
    }

    struct job *job = NEW(struct job, 1);
    *job = (struct job){.n_owners = 2,
                        .reader = reader,
                        .reading = *reading,
                        .is_counter = reading->is_counter,
                        .done = done,
                        .userdata = userdata,
                        .done_fd = eventfd(0, EFD_CLOEXEC)};
    COPY_STRING(job->pattern, reading->pattern);
    COPY_STRING(job->expected, reading->expected);

    int r = job->done_fd < 0 ? -errno : 0;
    if (r == 0)
        r = sd_event_add_io(event_loop(), &job->source, job->done_fd, EPOLLIN, on_done, job);
    if (r >= 0)
        r = start_thread(job);
    if (r >= 0)
        return job;
    reason_set(&reading->why, "cannot start a thread to read it: %s", strerror(-r));
    job->n_owners = job->is_done = 1;
    job_free(job);
    return NULL;
}

bool job_collect(const struct job *job, struct reading *ret, int *ret_result)
{
    if (!job->is_done)
        return false;
    *ret = job->reading;
    *ret_result = job->result;
    return true;
}

void job_free(struct job *job)
{
    if (!job)
        return;
    if (job->is_done) {
        sd_event_source_disable_unref(job->source);
        let_go(job);
    } else {
        job->done = NULL;
        job->next = abandoned;
        abandoned = job;
    }
}
