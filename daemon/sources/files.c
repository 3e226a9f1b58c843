// SPDX-License-Identifier: MIT
/* Reads values from files, which other programs may write at any time and in any way. */
#include "sources/readers.h"

#include <fcntl.h>
#include <glob.h>
#include <sys/stat.h>

#include "common/parse.h"
#include "common/time.h"
#include "common/utf8.h"

#define REWRITE_TRIES 5
#define REWRITE_PAUSE_US 20000
#define BYTE_ORDER_MARK "\uFEFF"

/* Returns the number of bytes. */
static int read_start(const char *path, char text[READING_SIZE], struct reason *why)
{
    struct stat status;

    /* Even opening a FIFO or a device can have side effects. */
    if (stat(path, &status) == 0 && !S_ISREG(status.st_mode))
        return FAIL(why, -EINVAL, "%s is %s", path,
                    S_ISDIR(status.st_mode) ? "a directory" : "not a regular file");

    _cleanup_close_ int fd = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK | O_NOCTTY);
    ssize_t size = fd < 0 ? -1 : read(fd, text, READING_SIZE - 1);
    if (size < 0)
        return explain_unreadable(path, errno == EAGAIN ? EIO : errno, why);
    text[size] = '\0';
    return (int)size;
}

int read_first_line(const char *path, char line[READING_SIZE], struct reason *why)
{
    char text[READING_SIZE], before[READING_SIZE] = "";
    int size = 0;

    /* A file that is being rewritten is briefly empty or truncated. */
    for (unsigned i = 0; i < REWRITE_TRIES; i++) {
        size = read_start(path, text, why);
        if (size < 0 || strpbrk(text, "\r\n") || (size > 0 && streq(text, before)))
            break;
        COPY_STRING(before, text);
        usleep(REWRITE_PAUSE_US);
    }
    if (size < 0)
        return size;

    size_t length = strcspn(text, "\r\n");
    bool has_zero = !text[length] && length < (size_t)size;
    text[length] = '\0';
    if (length == READING_SIZE - 1)
        return FAIL(why, -EFBIG, "the first line of %s is longer than %d bytes", path, VALUE_MAX);
    if (has_zero || !utf8_is_valid(text))
        return FAIL(why, -EILSEQ, "%s is not UTF-8 text", path);
    copy_string(line, READING_SIZE,
                trim(text + (startswith(text, BYTE_ORDER_MARK) ? strlen(BYTE_ORDER_MARK) : 0)));
    return *line ? 0 : FAIL(why, -ENODATA, "the first line of %s is empty", path);
}

static int read_file(struct reading *reading)
{
    _cleanup_(globfree) glob_t found = {0};
    struct stat status;

    if (*reading->plain_pattern && glob(reading->plain_pattern, 0, NULL, &found) == 0)
        reading->is_counter = false;
    else
        glob(reading->pattern, 0, NULL, &found);

    /* A pattern that matches nothing is opened literally, to get the reason for the failure. */
    const char *path = found.gl_pathc ? found.gl_pathv[0] : reading->pattern;
    uint64_t now = now_us(CLOCK_REALTIME);
    uint64_t written_us = stat(path, &status) < 0 ? now
                                                  : (uint64_t)status.st_mtim.tv_sec * USEC_PER_SEC +
                                                        (uint64_t)status.st_mtim.tv_nsec / 1000;
    int r = read_first_line(path, reading->text, &reading->why);

    reading->is_rounded = false;
    reading->age_us = now - MIN(now, written_us);
    reading->taken_us = now_us(CLOCK_BOOTTIME);
    return r;
}

static int read_file_equals(struct reading *reading)
{
    _cleanup_(globfree) glob_t found = {0};
    bool is_equal = false, has_read = false;
    int r = 0;

    glob(reading->pattern, GLOB_NOCHECK, NULL, &found);
    for (size_t i = 0; i < found.gl_pathc && !is_equal; i++) {
        r = read_first_line(found.gl_pathv[i], reading->text, &reading->why);
        has_read |= r == 0 || r == -ENODATA;
        is_equal = r == 0 && streq(reading->text, reading->expected);
    }
    COPY_STRING(reading->text, is_equal ? "1" : "");
    return has_read ? 0 : r;
}

const struct reader reader_client = {"client", NULL, false, NEVER};
const struct reader reader_file = {"file", read_file, true, 2 * USEC_PER_SEC};
const struct reader reader_file_equals = {"file", read_file_equals, true, 2 * USEC_PER_SEC};
