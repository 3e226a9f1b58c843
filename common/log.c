// SPDX-License-Identifier: MIT
#include "common/log.h"

#include <stdarg.h>
#include <sys/stat.h>
#include <systemd/sd-journal.h>

#include "common/time.h"
#include "common/utf8.h"

#define BURST_MAX 200
#define BURST_US (60 * USEC_PER_SEC)

struct log_settings log_settings = {LOG_INFO, LOG_TARGET_CONSOLE};

void log_open(void)
{
    const char *journal = getenv("JOURNAL_STREAM");
    struct stat status;
    char ours[48];

    if (!journal || fstat(STDERR_FILENO, &status) < 0)
        return;
    snprintf(ours, sizeof(ours), "%ju:%ju", (uintmax_t)status.st_dev, (uintmax_t)status.st_ino);
    if (streq(journal, ours))
        log_settings.target = LOG_TARGET_JOURNAL;
}

static void emit(int level, const char *line)
{
    if (log_settings.target == LOG_TARGET_JOURNAL)
        sd_journal_print(level, "%s", line);
    else if (log_settings.target == LOG_TARGET_CONSOLE)
        fprintf(stderr, "%s\n", line);
}

/* Each level has its own limit, so that a flood of minor messages cannot hide an error. */
static bool within_rate_limit(int level)
{
    static struct {
        uint64_t end_us;
        unsigned count;
    } bursts[LOG_DEBUG + 1];
    uint64_t now = now_us(CLOCK_MONOTONIC);

    if (now >= bursts[level].end_us) {
        bursts[level].end_us = now + BURST_US;
        bursts[level].count = 0;
    }
    if (bursts[level].count > BURST_MAX)
        return false;
    if (++bursts[level].count <= BURST_MAX)
        return true;
    emit(level, "Too many messages; suppressing messages of this level for up to a minute");
    return false;
}

void log_at(int level, const char *format, ...)
{
    char line[1024];
    va_list arguments;

    if (level > log_settings.max_level)
        return;
    va_start(arguments, format);
    vsnprintf(line, sizeof(line), format, arguments);
    va_end(arguments);
    if (within_rate_limit(level))
        emit(level, utf8_make_printable(line));
}
