// SPDX-License-Identifier: MIT
/* Where the log goes, and how much of it. The journal and the clock are the test's own. */
#include <sys/stat.h>
#include <systemd/sd-journal.h>

#include "common/alloc.h"
#include "common/log.h"
#include "display.h"

static unsigned n_entries;
static int last_priority;
static char last_entry[256];
static time_t seconds = 1000;

int sd_journal_print_with_location(int priority, const char *file, const char *line,
                                   const char *func, const char *format, ...)
{
    n_entries++;
    last_priority = priority;
    COPY_STRING(last_entry, FORMAT_ARGUMENTS(format));
    return 0;
}

int clock_gettime(clockid_t clock_id, struct timespec *tp)
{
    *tp = (struct timespec){.tv_sec = seconds};
    return 0;
}

TEST(the_journal_is_used_only_if_standard_error_leads_there)
{
    struct stat status;

    setenv("JOURNAL_STREAM", "0:0", true);
    log_open();
    assert_int_equal(log_settings.target, LOG_TARGET_CONSOLE);
    assert_int_equal(fstat(STDERR_FILENO, &status), 0);

    _cleanup_free_ char *ours =
        xasprintf("%ju:%ju", (uintmax_t)status.st_dev, (uintmax_t)status.st_ino);
    setenv("JOURNAL_STREAM", ours, true);
    log_open();
    log_warning("%s", "100%n");
    assert_string_equal(last_entry, "100%n");
    assert_int_equal(last_priority, LOG_WARNING);
}

TEST(each_level_has_200_messages_a_minute)
{
    log_settings = (struct log_settings){LOG_DEBUG, LOG_TARGET_JOURNAL};
    for (unsigned minute = 0; minute < 2; minute++, seconds += 61) {
        n_entries = 0;
        for (unsigned i = 0; i < 300; i++) {
            log_debug("a");
            log_info("b");
        }
        assert_int_equal(n_entries, 2 * 201);
        assert_contains(last_entry, "Too many messages");
    }
}

RUN_TESTS(T(the_journal_is_used_only_if_standard_error_leads_there),
          T(each_level_has_200_messages_a_minute))
