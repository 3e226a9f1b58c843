// SPDX-License-Identifier: MIT
#include "config/config.h"

#include "common/alloc.h"
#include "common/files.h"

void config_done(struct config *config)
{
    while (config->n_panels > 0)
        panel_config_free(config->panels[--config->n_panels]);
}

static int compile(struct document *document, const char *path, struct config *ret,
                   struct config_errors *errors)
{
    ret->n_panels = 0;
    for (size_t i = 0; i < document->n_sections; i++) {
        struct section *section = &document->sections[i];

        if (section_find(section, "module") && module_apply(document, section, path, errors) == 0 &&
            !section_find(section, "chip"))
            config_error(errors, section->place,
                         "panel '%s' needs a 'chip', because its module does not name one",
                         section->name);

        struct panel_config *panel = panel_config_compile(section, errors);
        if (panel) {
            ret->panels[ret->n_panels++] = panel;
            check_shared_lines(ret->panels, ret->n_panels, section, errors);
        }
    }
    if (errors->count == 0)
        return 0;
    config_done(ret);
    return -EBADMSG;
}

static void read_file(struct document *document, const char *path, struct config_errors *errors)
{
    _cleanup_free_ char *text = NULL;
    struct reason why;
    int r = document_read(document, path, &text, &why);

    if (r == 0)
        document_parse(document, path, text, errors);
    else if (r != -ENOENT || !streq(path, CONFIG_PATH))
        config_refuse(errors, (struct place){path, 0}, NULL, &why);
}

/* Returns the index of the new section. */
static int add_trial(struct document *document, const char *text, struct config_errors *errors)
{
    _cleanup_(document_done) struct document trial = {0};
    struct place place = {document_add_file(document, "the trial section"), 0};
    _cleanup_free_ char *copy = xstrdup(text);
    size_t index = 0;

    document_parse(&trial, place.file, copy, errors);
    while (trial.n_sections == 1 && index < document->n_sections &&
           !strcaseeq(document->sections[index].name, trial.sections->name))
        index++;
    if (trial.n_sections != 1 || index == PANELS_MAX) {
        config_error(errors, place,
                     "it must describe exactly one panel, and there can be at most %d panels",
                     PANELS_MAX);
        return -EINVAL;
    }
    if (index == document->n_sections)
        (void)APPEND(document->sections, document->n_sections);

    /*
     * Each setting's place points to a file name that the trial's document owns, so the name moves
     * over with the section.
     */
    struct section old = document->sections[index];
    document->sections[index] = *trial.sections;
    *trial.sections = old;
    *APPEND(document->files, document->n_files) = trial.files[--trial.n_files];
    return (int)index;
}

int config_load(const char *path, const struct config_extras *extras, struct config *ret,
                struct config_errors *errors)
{
    _cleanup_(document_done) struct document document = {.check = extras ? extras->check : NULL};
    _cleanup_free_ char *directory = xasprintf("%s.d", path);
    _cleanup_(paths_done) struct paths drop_ins = {0};
    int r = directory_list(directory, "*.conf", &drop_ins);

    if (r < 0 && r != -ENOENT && r != -ENOTDIR)
        config_error(errors, (struct place){directory, 0}, "cannot read the directory: %s",
                     strerror(-r));
    read_file(&document, path, errors);
    for (size_t i = 0; i < drop_ins.count; i++)
        read_file(&document, drop_ins.items[i], errors);

    int trial = extras && extras->trial ? add_trial(&document, extras->trial, errors) : -ENOENT;
    r = compile(&document, path, ret, errors);
    if (r == 0 && trial >= 0) {
        ret->panels[trial]->is_on_trial = true;
        /* A trial must count as a change, even if a file has an identical section. */
        ret->panels[trial]->fingerprint++;
    }
    return r;
}

int config_load_bytes(const char *path, const void *data, size_t size, struct config *ret,
                      struct config_errors *errors)
{
    _cleanup_(document_done) struct document document = {0};
    _cleanup_free_ char *text = NULL;
    struct reason why;

    if (text_decode(data, size, &text, &why) < 0)
        config_refuse(errors, (struct place){path, 0}, NULL, &why);
    else
        document_parse(&document, path, text, errors);
    return compile(&document, path, ret, errors);
}
