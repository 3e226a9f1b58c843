// SPDX-License-Identifier: MIT
/*
 * Finds device tree blobs in a stream of bytes by their magic number, in any container and inside
 * gzip streams. Only a small part of the stream is in memory at a time.
 */
#pragma once

#include "import/board.h"

#define IMPORT_BYTES_MAX ((size_t)256 * 1024 * 1024)

struct blob_search {
    struct boards *boards;
    unsigned n_blobs, n_damaged;
    size_t n_unpacked, n_in_blobs;
    struct blob_scanner *scanner;
};

/* Returns -EFBIG once more than IMPORT_BYTES_MAX have been unpacked. */
int blobs_feed(struct blob_search *search, const uint8_t *bytes, size_t size);

/* This must be called even after an error. */
int blobs_finish(struct blob_search *search);
