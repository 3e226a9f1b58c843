// SPDX-License-Identifier: MIT
/* The reader of configuration files. What the settings mean is in daemon/config. */
#pragma once

#include "common/section.h"

#define PANELS_MAX 64
#define SETTINGS_MAX 512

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

void document_done(struct document *document);
