// SPDX-License-Identifier: MIT
/* Sections, settings, values, comments and quotes. What the settings mean is in settings.c. */
#pragma once

#include "common/parse.h"
#include "config/errors.h"

#define PANELS_MAX 64
#define SETTINGS_MAX 512

struct setting {
    char *name; /* in lower case, under its main name */
    char *value;
    struct place place;
    bool is_from_module;
};

struct section {
    char name[NAME_SIZE];
    struct place place;
    struct setting *settings;
    size_t n_settings;
};

/* Says whether a file may be read, just before it is. */
typedef int file_check(const char *path, struct reason *why);

struct document {
    file_check *check; /* optional */
    struct section *sections;
    size_t n_sections;
    char **files; /* what the places point to */
    size_t n_files;
};

/* Reads and decodes one of the document's files. The caller frees *ret. */
int document_read(const struct document *document, const char *path, char **ret,
                  struct reason *why);

/* Returns a copy of the name that lives as long as the document. */
const char *document_add_file(struct document *document, const char *file);

/* Adds the panels of decoded text, which it modifies. */
void document_parse(struct document *document, const char *file, char *text,
                    struct config_errors *errors);

/* The same for a module, whose settings need no header. */
void section_parse(struct section *section, const char *file, char *text,
                   struct config_errors *errors);

const struct setting *section_find(const struct section *section, const char *name);
void section_add(struct section *section, const char *name, const char *value, struct place place);

/* Adds the settings of `base` that `section` lacks. All settings that `base` has come first, in its
 * order.
 */
void section_put_beneath(struct section *section, const struct section *base);

void section_done(struct section *section);
void document_done(struct document *document);
