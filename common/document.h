// SPDX-License-Identifier: MIT
/* The reader of configuration files. daemon/config interprets the settings. */
#pragma once

#include "common/section.h"
#include "common/tokens.h"

#define PANELS_MAX 64
#define SETTINGS_MAX 512

/* Decides whether a file may be read. It is called just before the file is read. */
typedef int file_check(const char *path, struct reason *why);

struct document {
    file_check *check; /* optional */
    struct section *sections;
    size_t n_sections;
    char **files; /* the file names that each `place` points to */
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

/* Starts the tokenizer on a value as it is written, in the syntax that the setting's name calls
 * for. */
int setting_tokenize(const char *name, const char *written, struct tokens *ret, struct reason *why);

/* Whether quotes inside the value of such a setting can change its meaning. */
bool setting_takes_free_text(const char *name);

/* The value that clients see. It has no quotes, unless the setting has phrases and needs them. */
const char *setting_value_of(const char *name, const struct tokens *tokens);

void document_done(struct document *document);
