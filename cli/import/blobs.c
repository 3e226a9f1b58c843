// SPDX-License-Identifier: MIT
#include "import/blobs.h"

#include <zlib.h>

#include "import/tree.h"

#define CHUNK_SIZE ((size_t)64 * 1024)
#define HEADER_SIZE sizeof(struct fdt_header)
#define BLOB_MAX ((size_t)2 * 1024 * 1024)
#define PROPERTY_NAME_MAX 255
#define BLOBS_BYTES_MAX ((size_t)32 * 1024 * 1024)
/* An image may be compressed as a whole, and have a compressed part. */
#define GZIP_DEPTH_MAX 2
#define GZIP_WINDOW_BITS (16 + MAX_WBITS)
/*
 * Each gzip stream counts as this many bytes toward the limit. A file full of empty streams would
 * otherwise take very long.
 */
#define GZIP_START_COST 4096

struct blob_scanner {
    struct blob_search *search;
    unsigned depth;
    /* The last bytes are kept for the next chunk, so that a header is never split. */
    uint8_t window[CHUNK_SIZE + HEADER_SIZE];
    size_t n_waiting;

    uint8_t *blob; /* the blob that is being collected */
    size_t blob_size, n_gathered;

    z_stream gzip;
    struct blob_scanner *inner; /* of the gzip stream that is being unpacked */
};

static bool is_over_limit(const struct blob_search *search)
{
    return search->n_unpacked > IMPORT_BYTES_MAX || search->n_in_blobs > BLOBS_BYTES_MAX;
}

/* Returns the offset of the first magic number at or after `from`, or `end` if there is none. */
static size_t find_magic(const uint8_t *window, size_t from, size_t end, const char *magic)
{
    const uint8_t *found =
        memmem(window + from, end - from + strlen(magic) - 1, magic, strlen(magic));

    return found ? (size_t)(found - window) : end;
}

/* libfdt is very slow on huge names and deeply nested nodes, which no real device tree has. */
static bool is_plausible(const uint8_t *blob, size_t size)
{
    const uint8_t *names = blob + fdt_off_dt_strings(blob);
    size_t length = 0;
    int depth = 0;

    for (size_t i = 0; i < fdt_size_dt_strings(blob); i++)
        if ((length = names[i] ? length + 1 : 0) > PROPERTY_NAME_MAX)
            return false;
    if (fdt_check_full(blob, size) < 0)
        return false;
    for (int node = 0; node >= 0 && depth >= 0 && depth <= TREE_DEPTH_MAX;)
        node = fdt_next_node(blob, node, &depth);
    return depth <= TREE_DEPTH_MAX;
}

static void end_blob(struct blob_scanner *self)
{
    _cleanup_free_ uint8_t *blob = TAKE_PTR(self->blob);

    self->search->n_in_blobs += self->n_gathered;
    if (self->n_gathered < self->blob_size || !is_plausible(blob, self->blob_size)) {
        self->search->n_damaged++;
        return;
    }
    self->search->n_blobs++;
    tree_read(blob, NULL, self->search->boards);
}

static void gather_blobs(struct blob_scanner *self, size_t end)
{
    for (size_t at = 0; at < end && !is_over_limit(self->search);) {
        _Alignas(8) struct fdt_header header;

        if (self->blob) {
            size_t count = MIN(end - at, self->blob_size - self->n_gathered);

            memcpy(self->blob + self->n_gathered, self->window + at, count);
            at += count;
            if ((self->n_gathered += count) == self->blob_size)
                end_blob(self);
        } else if ((at = find_magic(self->window, at, end, "\xD0\x0D\xFE\xED")) < end) {
            memcpy(&header, self->window + at, HEADER_SIZE);
            self->blob_size = fdt_totalsize(&header);
            self->n_gathered = 0;
            if (fdt_check_header(&header) == 0 && fdt_version(&header) >= 17 &&
                self->blob_size <= BLOB_MAX)
                self->blob = check_alloc(malloc(self->blob_size));
            else
                at++;
        }
    }
}

static struct blob_scanner *scanner_new(struct blob_search *search, unsigned depth)
{
    struct blob_scanner *self = check_alloc(malloc(sizeof(*self)));

    self->search = search;
    self->depth = depth;
    self->n_waiting = 0;
    self->blob = NULL;
    self->inner = NULL;
    return self;
}

static void scanner_feed(struct blob_scanner *self, const uint8_t *bytes, size_t size);
static void scanner_finish(struct blob_scanner *self);

static void end_gzip(struct blob_scanner *self)
{
    inflateEnd(&self->gzip);
    scanner_finish(TAKE_PTR(self->inner));
}

/* Returns the number of input bytes that the gzip stream consumed. */
static size_t unpack(struct blob_scanner *self, uint8_t *bytes, size_t size)
{
    uint8_t unpacked[CHUNK_SIZE / 2];
    int r;

    self->gzip.next_in = bytes;
    self->gzip.avail_in = (uInt)size;
    do {
        self->gzip.next_out = unpacked;
        self->gzip.avail_out = sizeof(unpacked);
        r = inflate(&self->gzip, Z_NO_FLUSH);

        size_t count = sizeof(unpacked) - self->gzip.avail_out;
        self->search->n_unpacked += count;
        scanner_feed(self->inner, unpacked, count);
    } while (r == Z_OK && (self->gzip.avail_in > 0 || self->gzip.avail_out == 0) &&
             !is_over_limit(self->search));

    size_t n_taken = size - self->gzip.avail_in;
    if (r != Z_OK && r != Z_BUF_ERROR)
        end_gzip(self);
    return MAX(n_taken, 1);
}

/*
 * The three magic bytes also occur by chance, so more of the header is checked. A false match would
 * hide the data after it.
 */
static bool is_gzip_header(const uint8_t *header)
{
    uint8_t flags = header[3], level = header[8], system = header[9];

    return flags < 0x20 && level <= 4 && (system <= 13 || system == UINT8_MAX);
}

static void unpack_streams(struct blob_scanner *self, size_t end)
{
    for (size_t at = 0; at < end && self->depth < GZIP_DEPTH_MAX && !is_over_limit(self->search);) {
        if (self->inner) {
            at += unpack(self, self->window + at, end - at);
        } else if ((at = find_magic(self->window, at, end, "\x1F\x8B\x08")) == end ||
                   !is_gzip_header(self->window + at)) {
            at++;
        } else {
            self->gzip = (z_stream){0};
            self->search->n_unpacked += GZIP_START_COST;
            check_alloc(inflateInit2(&self->gzip, GZIP_WINDOW_BITS) == Z_OK ? self : NULL);
            self->inner = scanner_new(self->search, self->depth + 1);
        }
    }
}

static void scanner_feed(struct blob_scanner *self, const uint8_t *bytes, size_t size)
{
    while (size > 0) {
        size_t count = MIN(size, sizeof(self->window) - self->n_waiting);

        memcpy(self->window + self->n_waiting, bytes, count);
        bytes += count;
        size -= count;
        if ((self->n_waiting += count) < sizeof(self->window))
            return;
        gather_blobs(self, CHUNK_SIZE);
        unpack_streams(self, CHUNK_SIZE);
        memmove(self->window, self->window + CHUNK_SIZE, HEADER_SIZE);
        self->n_waiting = HEADER_SIZE;
    }
}

static void scanner_finish(struct blob_scanner *self)
{
    static const uint8_t padding[HEADER_SIZE];

    scanner_feed(self, padding, HEADER_SIZE);
    gather_blobs(self, self->n_waiting - HEADER_SIZE);
    unpack_streams(self, self->n_waiting - HEADER_SIZE);
    if (self->blob)
        end_blob(self);
    if (self->inner)
        end_gzip(self);
    free(self);
}

int blobs_feed(struct blob_search *search, const uint8_t *bytes, size_t size)
{
    if (!search->scanner)
        search->scanner = scanner_new(search, 0);
    scanner_feed(search->scanner, bytes, size);
    return is_over_limit(search) ? -EFBIG : 0;
}

int blobs_finish(struct blob_search *search)
{
    if (search->scanner)
        scanner_finish(TAKE_PTR(search->scanner));
    return is_over_limit(search) ? -EFBIG : 0;
}
