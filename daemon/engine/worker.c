// SPDX-License-Identifier: MIT
#include "engine/worker.h"

#include <poll.h>
#include <pthread.h>
#include <sys/eventfd.h>
#include <sys/mman.h>

#include "base/log.h"
#include "common/alloc.h"
#include "common/time.h"

/* Above every ordinary task, and below the kernel's interrupt threads at 50. */
#define PRIORITY 10
#define STACK_SIZE ((size_t)256 * 1024)
#define PAUSE_MAX_NS (10 * NSEC_PER_MSEC)
#define SLEEP_MAX_NS (86400 * NSEC_PER_SEC) /* well within the range of `due_ms` */
#define CLAIM_RETRY_NS (100 * NSEC_PER_USEC)

struct worker {
    struct wire_lines lines;
    pthread_t thread;
    bool is_real_time;
    int wake_fd, event_fd;
    /* ARMv6 has only 32-bit atomics. For other sizes, libatomic takes a lock. */
    atomic_uint stopping;
    atomic_uint due_ms; /* when the thread was or will be needed; it wraps around */

    unsigned n_ports;
    struct port *ports[];
};

static unsigned wrapped_ms(uint64_t ns)
{
    return (unsigned)(ns / NSEC_PER_MSEC);
}

/* Returns whether the main thread ended the sleep. */
static bool sleep_until(struct worker *worker, uint64_t due_ns)
{
    struct pollfd wake = {.fd = worker->wake_fd, .events = POLLIN};
    uint64_t now = now_ns(CLOCK_MONOTONIC);
    uint64_t sleep_ns = MIN(due_ns - MIN(due_ns, now), SLEEP_MAX_NS);
    struct timespec timeout = timespec_from_ns(sleep_ns);
    eventfd_t count;

    worker->due_ms = wrapped_ms(now + sleep_ns);
    if (ppoll(&wake, 1, &timeout, NULL) <= 0)
        return false;
    worker->due_ms = wrapped_ms(now_ns(CLOCK_MONOTONIC));
    eventfd_read(worker->wake_fd, &count);
    return true;
}

/* Returns the time at which the ports next need the thread. */
static uint64_t serve_ports(struct worker *worker)
{
    struct gpio *gpio = worker->lines.gpio;
    uint64_t due_ns = NEVER;

    if (gpio->claim && !gpio->claim(gpio))
        return now_ns(CLOCK_MONOTONIC) + CLAIM_RETRY_NS;
    for (unsigned i = 0; i < worker->n_ports; i++) {
        bool has_results = false;
        uint64_t port_due_ns = port_serve(worker->ports[i], &has_results);

        due_ns = MIN(due_ns, port_due_ns);
        if (has_results)
            eventfd_write(worker->event_fd, 1);
    }
    if (gpio->claim)
        gpio->unclaim(gpio);
    return due_ns;
}

static void *worker_main(void *userdata)
{
    struct worker *worker = userdata;

    for (bool woken = true;;) {
        bool last_round = worker->stopping;
        uint64_t start_ns = now_ns(CLOCK_MONOTONIC), due_ns = serve_ports(worker);
        uint64_t end_ns = now_ns(CLOCK_MONOTONIC);
        if (last_round)
            return NULL;

        /* On a machine too slow for the scan rate, a real-time thread would starve all others.
         * So it pauses for as long as it has worked. */
        if (!woken)
            due_ns = MAX(due_ns, end_ns + MIN(end_ns - start_ns, PAUSE_MAX_NS));
        woken = sleep_until(worker, due_ns);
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

static int start_thread(struct worker *worker)
{
    pthread_attr_t attributes;

    worker->wake_fd = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
    if (worker->wake_fd < 0)
        return -errno;
    worker->due_ms = wrapped_ms(now_ns(CLOCK_MONOTONIC));

    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, STACK_SIZE);
    int error = pthread_create(&worker->thread, &attributes, worker_main, worker);
    pthread_attr_destroy(&attributes);
    if (error) {
        close(worker->wake_fd);
        return -error;
    }
    pthread_setname_np(worker->thread, "ledpanel-wire");
    worker->is_real_time = make_real_time(worker->thread);
    return 0;
}

int worker_start(struct gpio_backend *backend, const struct port_wiring *members,
                 unsigned n_members, int event_fd, struct worker **ret, struct reason *why)
{
    _cleanup_free_ struct worker *worker =
        check_alloc(calloc(1, sizeof(*worker) + n_members * sizeof(struct port *)));

    int r = ports_attach(backend, members, n_members, &worker->lines, why);
    if (r < 0)
        return r;

    for (; worker->n_ports < n_members; worker->n_ports++)
        worker->ports[worker->n_ports] = members[worker->n_ports].port;
    worker->event_fd = event_fd;
    r = start_thread(worker);
    if (r < 0) {
        worker->lines.gpio->close(worker->lines.gpio);
        return FAIL(why, r, "cannot start a thread: %s", strerror(-r));
    }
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
    worker->lines.gpio->close(worker->lines.gpio);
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
