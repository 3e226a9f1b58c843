// SPDX-License-Identifier: MIT
/* Files that are rewritten while they are read, and readings that hang. */
#include <semaphore.h>
#include <stdatomic.h>
#include <sys/mman.h>

#include "base/timer.h"
#include "common/alloc.h"
#include "display.h"
#include "sources/readers.h"

static int file;
static const char *const *contents;

static void rewrite(void)
{
    assert_int_equal(ftruncate(file, 0), 0);
    assert_int_equal(pwrite(file, *contents, strlen(*contents), 0), strlen(*contents));
    contents += contents[1] != NULL;
}

/* This replaces the C library's function, so that the writer runs whenever the reader pauses. */
int usleep(useconds_t us) // NOLINT(readability-inconsistent-declaration-parameter-name)
{
    rewrite();
    return 0;
}

static void a_file_that_is_being_rewritten_is_read_once_it_is_whole(void **state)
{
    static const char *const cases[][5] = {
        {"12", "1234\n"}, {"", "", "1234\n"}, {"", "1", "12", "1234"}, {"1234"}, {"1234\r", "5"}};

    file = memfd_create("value", MFD_CLOEXEC);
    for (size_t i = 0; i < ELEMENTSOF(cases); i++) {
        _cleanup_free_ char *path = xasprintf("/proc/self/fd/%d", file);
        char line[READING_SIZE];
        struct reason why;

        contents = cases[i];
        rewrite();
        assert_int_equal(read_first_line(path, line, &why), 0);
        assert_string_equal(line, "1234");
    }
    close(file);
}

static sem_t release;
static atomic_uint n_hung;

static int read_or_hang(struct reading *reading)
{
    if (streq(reading->pattern, "/hung")) {
        n_hung++;
        sem_wait(&release);
    }
    COPY_STRING(reading->text, reading->pattern);
    return 0;
}

static const struct reader reader = {"test", read_or_hang, true, NEVER};

static void note_done(void *userdata)
{
    *(bool *)userdata = true;
}

static void assert_reads(const char *path)
{
    struct reading reading = {0};
    bool is_done = false;
    int result;

    COPY_STRING(reading.pattern, path);

    struct job *job = job_start(&reader, &reading, note_done, &is_done);
    assert_non_null(job);
    if (streq(path, "/hung"))
        sem_post(&release);
    while (!is_done)
        assert_true(sd_event_run(event_loop(), 30 * USEC_PER_SEC) > 0);
    assert_true(job_collect(job, &reading, &result));
    assert_string_equal(reading.text, path);
    job_free(job);
}

static void a_reading_that_hangs_costs_one_thread_and_no_other_reading(void **state)
{
    _cleanup_(sd_event_unrefp) sd_event *loop = NULL;

    assert_true(sd_event_default(&loop) >= 0);
    sem_init(&release, 0, 0);
    for (unsigned reload = 0; reload < 1000; reload++)
        job_free(job_start(&reader, &(struct reading){.pattern = "/hung"}, note_done, NULL));
    assert_reads("/other");
    assert_reads("/hung");
    assert_int_equal(n_hung, 1);

    /* A finished reading that nobody collected must not be returned as a new one. */
    job_free(job_start(&reader, &(struct reading){.pattern = "/hung"}, note_done, NULL));
    sem_post(&release);
    assert_true(sd_event_run(loop, 30 * USEC_PER_SEC) > 0);
    assert_reads("/hung");
    assert_int_equal(n_hung, 3);
}

RUN_TESTS(T(a_file_that_is_being_rewritten_is_read_once_it_is_whole),
          T(a_reading_that_hangs_costs_one_thread_and_no_other_reading))
