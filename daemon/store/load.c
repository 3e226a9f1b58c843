// SPDX-License-Identifier: MIT
#include "store/records.h"

#include <sys/stat.h>

#include "common/alloc.h"
#include "common/log.h"

/* The limits on layers keep every file that the daemon writes well below this. */
#define FILE_MAX ((off_t)96 * 1024 * 1024)

char *store_load(const char *panel, enum cell_kind cell_kind)
{
    _cleanup_free_ char *path = store_path(panel, STATE_SUFFIX);
    _cleanup_(fclosep) FILE *file = store_is_enabled() ? fopen(path, "re") : NULL;
    struct stat status;

    if (!file || fstat(fileno(file), &status) < 0)
        return NULL;

    size_t size = (size_t)MIN(status.st_size, FILE_MAX);
    _cleanup_free_ char *text = NEW(char, size + 1);
    size = fread(text, 1, size, file);
    /* A zero byte must spoil only its own line, and not end the text. */
    for (char *zero = text; (zero = memchr(zero, '\0', size - (size_t)(zero - text)));)
        *zero = '?';

    char *records = NULL;
    if (startswith(text, VERSION_1_HEADER))
        records = version_1_migrate(text, cell_kind);
    else if (size > 0)
        records = xstrdup(startswith(text, STATE_HEADER) ?: text);
    if (!records)
        log_warning("Ignoring %s: it is damaged", path);
    return records;
}
