// SPDX-License-Identifier: MIT
#include <fcntl.h>
#include <signal.h>
#include <sys/stat.h>

#include "common/document.h"
#include "common/files.h"
#include "setup/setup.h"

#define CHANGES_MAX 2

/* A file that was written, and the path of its backup, which is NULL for a new file. */
struct change {
    char *path, *copy;
};

struct changes {
    struct change items[CHANGES_MAX];
    size_t count;
};

/*
 * Keeps the old file as a hard link, with its owner and mode. The new name does not end in .conf,
 * so the daemon does not read it.
 */
static char *keep_copy(const char *path)
{
    for (unsigned number = 1;; number++) {
        _cleanup_free_ char *copy = xasprintf("%s.old%u", path, number);

        if (link(path, copy) == 0)
            return TAKE_PTR(copy);
        if (errno != EEXIST)
            return NULL;
    }
}

/* An existing file keeps its owner and mode, and a link to it remains a link. */
static bool write_file(struct changes *changes, const char *name, const char *text)
{
    _cleanup_free_ char *path = realpath(name, NULL) ?: xstrdup(name);
    struct stat old = {.st_mode = 0644};
    _cleanup_free_ char *fresh = xasprintf("%s.XXXXXX", path);
    _cleanup_close_ int fd = mkostemp(fresh, O_CLOEXEC);
    bool is_new = stat(path, &old) < 0;
    bool is_written = fd >= 0 && (is_new || fchown(fd, old.st_uid, old.st_gid) == 0) &&
                      fchmod(fd, old.st_mode & ALLPERMS) == 0 && dprintf(fd, "%s", text) >= 0 &&
                      fsync(fd) == 0;
    _cleanup_free_ char *copy = is_written && !is_new ? keep_copy(path) : NULL;

    if (is_written && (is_new || copy) && rename(fresh, path) == 0) {
        changes->items[changes->count++] = (struct change){xstrdup(path), TAKE_PTR(copy)};
        return true;
    }
    print_error(EXIT_FAILURE, "cannot write %s: %m", path);
    unlink(fresh);
    return false;
}

/*
 * Returns the text with one panel's section commented out and `successor` inserted before it.
 * Returns NULL if there is no such section.
 */
static char *replace_section(char *text, const char *name, const char *successor)
{
    _cleanup_(config_errors_done) struct config_errors ignored = {0};
    _cleanup_(document_done) struct document document = {0};
    _cleanup_free_ char *copy = xstrdup(text);
    unsigned first = 0, end = UINT32_MAX, number = 1;
    char *result = NULL;
    size_t size;

    document_parse(&document, "", copy, &ignored);
    for (size_t i = 0; i < document.n_sections && end == UINT32_MAX; i++) {
        if (first)
            end = document.sections[i].place.line;
        else if (strcaseeq(document.sections[i].name, name))
            first = document.sections[i].place.line;
    }
    if (!first)
        return NULL;

    FILE *out = check_alloc(open_memstream(&result, &size));
    for (char *line; (line = strsep(&text, "\n")) && (text || *line); number++) {
        char start = line[strspn(line, " ")];
        bool is_inside = number >= first && number < end;

        if (number == first)
            fprintf(out, "%s\n", successor);
        fprintf(out, "%s%s\n", is_inside && start && start != '#' ? "#" : "", line);
    }
    fclose(out);
    return result;
}

/* Returns the file that defines a panel, and the result of replace_section() in *ret_text. */
static char *find_file_of(const struct setup *setup, const char *name, const char *successor,
                          char **ret_text)
{
    _cleanup_free_ char *directory = xasprintf("%s.d", setup->config_path);
    _cleanup_(paths_done) struct paths files = {0};
    struct reason unused;

    *APPEND(files.items, files.count) = xstrdup(setup->config_path);
    directory_list(directory, "*.conf", &files);
    for (size_t i = 0; i < files.count && *name; i++) {
        _cleanup_free_ char *text = NULL;

        if (text_file_read(files.items[i], &text, &unused) >= 0 &&
            (*ret_text = replace_section(text, name, successor)))
            return xstrdup(files.items[i]);
    }
    return NULL;
}

/*
 * The first panel of the first file is the default one, so a new file must sort after that. It is
 * "front_2.conf" beside "front.conf", as "-" would sort before the dot and "_" sorts after it.
 */
static char *name_new_file(const struct setup *setup, const char *directory)
{
    _cleanup_free_ char *unused = NULL, *stem = xasprintf("%s/%s", directory, setup->name);
    _cleanup_free_ char *first = find_file_of(setup, setup->default_panel, "", &unused);
    char *path = xasprintf("%s.conf", stem);

    if (first && startswith(first, directory) && strcmp(path, first) < 0) {
        first[strlen(first) - strlen(".conf")] = '\0';

        const char *rest = startswith(stem, first);
        char *later = xasprintf("%s_%s", first, rest && *rest == '-' ? rest + 1 : setup->name);

        free(stem);
        free(path);
        stem = later;
        path = xasprintf("%s.conf", stem);
    }
    /* If that file exists with other content, it is left alone and another name is used. */
    for (unsigned number = 2; access(path, F_OK) == 0; number++) {
        free(path);
        path = xasprintf("%s_%u.conf", stem, number);
    }
    return path;
}

static bool write_files(const struct setup *setup, const char *section, struct changes *changes)
{
    _cleanup_free_ char *directory = xasprintf("%s.d", setup->config_path), *text = NULL;
    _cleanup_free_ char *old =
        find_file_of(setup, setup->replaces ? setup->name : "", section, &text);

    /* A panel that is set up again keeps its position among the others. */
    if (old)
        return write_file(changes, old, text);

    mode_t mask = umask(022);
    mkdir(directory, 0755);
    umask(mask);

    _cleanup_free_ char *path = name_new_file(setup, directory);
    write_comment(&text, "Written by ledpanelctl setup. ledpaneld.conf(5) lists every setting.");
    append_string(&text, "", "%s", section);
    return write_file(changes, path, text);
}

enum outcome section_install(const struct setup *setup, const char *section)
{
    struct ledpanel *panel = setup->command->panel;
    struct changes changes = {0};
    sigset_t all, before;

    /* Signals are blocked, so that a closed terminal cannot leave the files half changed. */
    sigfillset(&all);
    sigprocmask(SIG_BLOCK, &all, &before);

    bool is_done = write_files(setup, section, &changes) &&
                   report(panel, ledpanel_try_section(panel, "")) == EXIT_SUCCESS;
    for (struct change *change = changes.items; change < changes.items + changes.count; change++) {
        if (!is_done)
            (void)(change->copy ? rename(change->copy, change->path) : unlink(change->path));
        else if (change->copy)
            printf("Changed %s, and kept a copy as %s.\n", change->path, change->copy);
        else
            printf("Wrote %s.\n", change->path);
        free(change->path);
        free(change->copy);
    }
    if (is_done) {
        ledpanel_clear(panel, "*");
        ledpanel_set_enabled(panel, true);
    } else {
        ledpanel_try_section(panel, "");
    }
    sigprocmask(SIG_SETMASK, &before, NULL);
    return is_done ? SETUP_DONE : SETUP_STOPPED;
}
