// SPDX-License-Identifier: MIT
#include "engine/worker.h"

#include <poll.h>
#include <stdatomic.h>
#include <sys/eventfd.h>
#include <sys/mman.h>

#include "base/thread.h"
#include "common/alloc.h"
#include "common/log.h"
#include "common/time.h"

/* Above every ordinary task, and below the kernel's interrupt threads at 50. */
#define PRIORITY 10
#define PAUSE_MAX_NS (10 * NSEC_PER_MSEC)
#define SLEEP_MAX_NS (86400 * NSEC_PER_SEC) /* well within the range of `due_ms` */

struct worker {
    struct task *task;
    pthread_t thread;
    bool is_real_time;
    int wake_fd, event_fd;
    /* ARMv6 has only 32-bit atomics. For other sizes, libatomic takes a lock. */
    atomic_uint stopping;
    atomic_uint due_ms; /* when the thread was or will be needed; it wraps around */
};

static unsigned wrapped_ms(uint64_t ns)
{
    return (unsigned)(ns / NSEC_PER_MSEC);
}

/* Returns whether the main thread ended the sleep. */
static bool sleep_until(struct worker *worker, uint64_t due_ns, int input_fd)
{
    struct pollfd fds[] = {{worker->wake_fd, POLLIN, 0}, {input_fd, POLLIN, 0}};
    uint64_t now = now_ns(CLOCK_MONOTONIC);
    uint64_t sleep_ns = MIN(due_ns - MIN(due_ns, now), SLEEP_MAX_NS);
    struct timespec timeout = timespec_from_ns(sleep_ns);
    eventfd_t count;

    worker->due_ms = wrapped_ms(now + sleep_ns);
    if (ppoll(fds, ELEMENTSOF(fds), &timeout, NULL) <= 0)
        return false;
    worker->due_ms = wrapped_ms(now_ns(CLOCK_MONOTONIC));
    return fds[0].revents && eventfd_read(worker->wake_fd, &count) == 0;
}

static void *worker_main(void *userdata)
{
    struct worker *worker = userdata;

    for (bool woken = true;;) {
        bool last_round = worker->stopping;
        uint64_t start_ns = now_ns(CLOCK_MONOTONIC),
                 due_ns = worker->task->serve(worker->task, worker->event_fd);
        uint64_t end_ns = now_ns(CLOCK_MONOTONIC);
        if (last_round)
            return NULL;

        /*
         * On a machine too slow for the scan rate, or with a line that oscillates, a real-time
         * thread would starve all others. So it pauses for as long as it has worked.
         */
        uint64_t pause_ends_ns = woken ? 0 : end_ns + MIN(end_ns - start_ns, PAUSE_MAX_NS);
        int input_fd = worker->task->input_fd;

        woken = (input_fd >= 0 && !woken && sleep_until(worker, pause_ends_ns, -1)) ||
                sleep_until(worker, MAX(due_ns, pause_ends_ns), input_fd);
    }
}

static bool make_real_time(pthread_t thread)
{
    static bool warned;
    int error = pthread_setschedparam(thread, SCHED_FIFO,
                                      &(struct sched_param){.sched_priority = PRIORITY});
    /* Not MCL_FUTURE: under a low limit it would make later allocations fail. */
    int lock_error = mlockall(MCL_CURRENT | MCL_ONFAULT) < 0 ? errno : 0;

    if ((error || lock_error) && !warned) {
        log_warning("%s refused (%s); everything works, but keys may lag under load. Raise %s.",
                    error ? "Real-time priority was" : "Locking memory was",
                    strerror(error ?: lock_error), error ? "LimitRTPRIO=" : "LimitMEMLOCK=");
        warned = true;
    }
    return !error;
}

int worker_start(struct task *task, int event_fd, struct worker **ret, struct reason *why)
{
    _cleanup_free_ struct worker *worker = NEW(struct worker, 1);

    worker->task = task;
    worker->event_fd = event_fd;
    worker->due_ms = wrapped_ms(now_ns(CLOCK_MONOTONIC));
    worker->wake_fd = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);

    int r = worker->wake_fd < 0 ? -errno : thread_start(&worker->thread, worker_main, worker);
    if (r < 0) {
        closep(&worker->wake_fd);
        task->close(task);
        return FAIL(why, r, "cannot start a thread: %s", strerror(-r));
    }
    pthread_setname_np(worker->thread, task->thread_name);
    worker->is_real_time = make_real_time(worker->thread);
    *ret = TAKE_PTR(worker);
    return 0;
}

void worker_wake(struct worker *worker)
{
    eventfd_write(worker->wake_fd, 1);
}

void worker_stop(struct worker *worker)
{
    worker->stopping = true;
    worker_wake(worker);
    pthread_join(worker->thread, NULL);
    worker->task->close(worker->task);
    close(worker->wake_fd);
    free(worker);
}

bool worker_is_alive(const struct worker *worker, uint64_t limit_ns)
{
    unsigned due_ms = worker->due_ms;
    int late_ms = (int)(wrapped_ms(now_ns(CLOCK_MONOTONIC)) - due_ms);

    return late_ms < (int64_t)(limit_ns / NSEC_PER_MSEC);
}

bool worker_is_real_time(const struct worker *worker)
{
    return worker->is_real_time;
}
