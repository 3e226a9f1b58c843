// SPDX-License-Identifier: MIT
#include "sources/readers.h"

#include <pthread.h>
#include <stdatomic.h>
#include <sys/eventfd.h>

#include "base/timer.h"
#include "common/alloc.h"

#define STACK_SIZE ((size_t)256 * 1024)
/* A panel has one thread a value at most, but each reload may leave hung ones behind. */
#define THREADS_MAX 256

struct job {
    atomic_uint n_owners, is_done;
    const struct reader *reader;
    struct reading reading;
    int result, done_fd;

    /* The main thread's own. */
    sd_event_source *source;
    void (*done)(void *userdata);
    void *userdata;
};

static atomic_uint n_jobs;

static void let_go(struct job *job)
{
    if (--job->n_owners > 0)
        return;
    closep(&job->done_fd);
    free(job);
    n_jobs--;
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

static int on_done(sd_event_source *source, int fd, uint32_t events, void *userdata)
{
    struct job *job = userdata;

    sd_event_source_set_enabled(source, SD_EVENT_OFF);
    job->done(job->userdata);
    return 0;
}

static int start_thread(struct job *job)
{
    pthread_attr_t attributes;
    pthread_t thread;

    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, STACK_SIZE);
    pthread_attr_setdetachstate(&attributes, PTHREAD_CREATE_DETACHED);
    int error = pthread_create(&thread, &attributes, run, job);
    pthread_attr_destroy(&attributes);
    return -error;
}

struct job *job_start(const struct reader *reader, struct reading *reading, void (*done)(void *),
                      void *userdata)
{
    struct job *job = NEW(struct job, 1);

    *job = (struct job){.n_owners = 2,
                        .reader = reader,
                        .reading = *reading,
                        .done = done,
                        .userdata = userdata,
                        .done_fd = eventfd(0, EFD_CLOEXEC)};

    int r = ++n_jobs > THREADS_MAX ? -EAGAIN : job->done_fd < 0 ? -errno : 0;
    if (r == 0)
        r = sd_event_add_io(event_loop(), &job->source, job->done_fd, EPOLLIN, on_done, job);
    if (r >= 0)
        r = start_thread(job);
    if (r >= 0)
        return job;
    reason_set(&reading->why, "cannot start a thread to read it: %s", strerror(-r));
    job->n_owners = 1;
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
    sd_event_source_disable_unref(job->source);
    let_go(job);
}
