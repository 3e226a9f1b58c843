// SPDX-License-Identifier: MIT
/*
 * The font files that configurations name. A file is loaded once for each size, and is shared by
 * all panels and across reloads until it changes on the disk.
 */
#pragma once

#include "fonts/rasterize.h"
#include "sources/readers.h"

#define HIDDEN_FONT_FORMAT \
    "the service cannot see the contents of %s" REMEDY "copy the font to /usr/local/share/fonts"

enum font_loading {
    FONTS_IGNORED, /* the default, for programs that draw nothing */
    FONTS_AWAITED,
    FONTS_IN_BACKGROUND,
};

/* This is set before a configuration is compiled. */
extern enum font_loading font_loading;

/* Users may read these fields, which change only in the main thread. */
struct font_file {
    char path[PATTERN_SIZE];
    struct bitmaps bitmaps; /* empty until the file has been loaded */
    struct reason problem;  /* empty unless loading has failed */
    bool is_loading;
    unsigned serial; /* differs between any two attempts to load a file */
};

/* Returns a reference to a file. */
struct font_file *font_file_get(const struct font_request *request);
void font_file_release(struct font_file *file);

/* Starts a thread for each file that is to be loaded in the background. */
void font_files_start_loading(void);

/* Sets the function that the event loop calls when a file has been loaded or has failed. */
void font_files_on_loaded(void (*callback)(void *userdata), void *userdata);

/* A file without references is kept until this is called, so that a reload can wait for it. */
void font_files_free_unused(void);
