// SPDX-License-Identifier: MIT
#include <fcntl.h>
#include <signal.h>
#include <sys/stat.h>

#include "common/files.h"
#include "setup/setup.h"

#define CHANGES_MAX 2

/* A file that was written, and the copy of what it was; or NULL if it is new. */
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

/* A file that is there keeps its owner and its mode, and a link to it stays a link. */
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
    complain(EXIT_FAILURE, "cannot write %s: %m", path);
    unlink(fresh);
    return false;
}

/* Returns the text with one panel's section as comments, or NULL if it has no such section. */
static char *comment_out(char *text, const char *name)
{
    char *result = NULL;
    size_t size;
    FILE *out = must_have(open_memstream(&result, &size));
    bool is_inside = false, is_found = false;

    for (char *line; (line = strsep(&text, "\n")) && (text || *line);) {
        const char *start = line + strspn(line, " ");

        if (*start == '[') {
            const char *word = start + 1 + strspn(start + 1, " ") + strlen("panel");
            const char *rest = word <= start + strlen(start)
                                   ? startswith_no_case(word + strspn(word, " \"'"), name)
                                   : NULL;

            is_inside = rest && *rest && strchr(" \"']", *rest);
            is_found |= is_inside;
        }
        fprintf(out, "%s%s\n", is_inside && *start && *start != '#' ? "#" : "", line);
    }
    fclose(out);
    if (!is_found)
        free(TAKE_PTR(result));
    return result;
}

/* Takes the old section out of its file. If that is `own_path`, *ret_own is what remains of it. */
static bool retire_section(const struct setup *setup, const char *folder, const char *own_path,
                           struct changes *changes, char **ret_own)
{
    _cleanup_(paths_done) struct paths files = {0};
    struct reason unused;

    *APPEND(files.items, files.count) = xstrdup(setup->config_path);
    folder_list(folder, "*.conf", &files);
    for (size_t i = 0; i < files.count; i++) {
        _cleanup_free_ char *text = NULL, *rest = NULL;

        if (text_file_read(files.items[i], &text, &unused) < 0 ||
            !(rest = comment_out(text, setup->name)))
            continue;
        if (!streq(files.items[i], own_path))
            return write_file(changes, files.items[i], rest);
        *ret_own = TAKE_PTR(rest);
        break;
    }
    return true;
}

static bool write_files(const struct setup *setup, const char *section, struct changes *changes)
{
    _cleanup_free_ char *folder = xasprintf("%s.d", setup->config_path), *others = NULL;
    _cleanup_free_ char *path = xasprintf("%s/%s.conf", folder, setup->name);
    mode_t mask = umask(022);

    mkdir(folder, 0755);
    umask(mask);
    if (setup->replaces && !retire_section(setup, folder, path, changes, &others))
        return false;
    /* If a file of that name has other things in it, it is left alone and another name is taken. */
    for (unsigned number = 2; !others && access(path, F_OK) == 0; number++) {
        free(path);
        path = xasprintf("%s/%s-%u.conf", folder, setup->name, number);
    }

    _cleanup_free_ char *text = xasprintf(
        "%s\n%s",
        others ?: "# Written by ledpanelctl setup. ledpaneld.conf(5) lists every setting.",
        section);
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
