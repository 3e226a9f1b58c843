// SPDX-License-Identifier: MIT
#include "import/source.h"

#include <sys/stat.h>

#include "common/files.h"
#include "import/blobs.h"
#include "import/openvfd.h"
#include "import/tree.h"

#define HEAD_SIZE 512
#define NODES_LOOKED_FOR                                                                           \
    "device tree nodes of a display chip, a VFD or LEDs that have clock and data lines or are on " \
    "a bus"

/* These are zip, gzip, xz, zstd, bzip2, 7z, rar and tar. */
static bool is_archive(const uint8_t head[HEAD_SIZE])
{
    static const char *const starts[] = {"PK\3\4", "\x1F\x8B",   "\3757zXZ", "(\xB5/\xFD",
                                         "BZh",    "7z\xBC\xAF", "Rar!"};

    for (size_t i = 0; i < ELEMENTSOF(starts); i++)
        if (memcmp(head, starts[i], strlen(starts[i])) == 0)
            return true;
    return memcmp(head + 257, "ustar", 5) == 0;
}

static int too_large(const char *name, struct reason *why)
{
    return FAIL(
        why, -EFBIG,
        "%s is too large: the limits are 256 MiB after unpacking, and 32 MiB of device trees",
        name);
}

static int conclude(const struct boards *boards, const char *name, const char *looked_for,
                    struct reason *why)
{
    if (boards->count > 0)
        return 0;
    if (*boards->refusal.text)
        return FAIL(why, -EINVAL, "%s: %.400s", name, boards->refusal.text);
    return FAIL(why, -ENOMSG, "%s does not describe a front panel; ledpanelctl looked for %s", name,
                looked_for);
}

static int read_openvfd(char *text, const char *name, struct boards *boards, struct reason *why)
{
    _cleanup_(board_done) struct board board = {0};
    int r = openvfd_read(name, text, &board, why);

    if (r == 0)
        boards_add(boards, &board);
    return r;
}

static int read_text(char *text, const char *name, struct boards *boards, struct reason *why)
{
    if (strstr(text, "compatible = \"") && !strstr(text, "/dts-v1/") && !strstr(text, "#include"))
        return FAIL(why, -EINVAL,
                    "%s is only a part of a device tree, and the GPIO controllers that it refers "
                    "to are missing" REMEDY "import the whole tree: the .dtb file or boot image "
                    "that this came from, or /proc/device-tree on the box",
                    name);
    if (strstr(text, "/dts-v1/") || strstr(text, "compatible = \"") || strstr(text, "/plugin/"))
        return FAIL(why, -EINVAL,
                    "%s is device tree source code; compile it with 'dtc -@ -O dtb -o panel.dtb "
                    "FILE' (after 'cpp -nostdinc -undef -x assembler-with-cpp -I LINUX/include', "
                    "if it has #include lines), and import panel.dtb",
                    name);
    if (strstr(text, "vfd_display_type") || strstr(text, "vfd_chars") || !is_listing(text)) {
        if (strstr(text, "vfd_"))
            return read_openvfd(text, name, boards, why);
        return conclude(
            boards, name,
            "OpenVFD settings such as vfd_gpio_clk, and a listing of /sys/kernel/debug/gpio", why);
    }
    listing_read(text, boards);
    return conclude(boards, name,
                    "GPIO lines whose consumer is named after a panel chip, vfd or leds", why);
}

int source_read_stream(FILE *stream, const char *name, struct boards *boards, struct reason *why)
{
    _cleanup_free_ uint8_t *bytes = check_alloc(malloc(TEXT_FILE_MAX + 1));
    _cleanup_free_ char *text = NULL;
    struct blob_search search = {.boards = boards};
    uint8_t head[HEAD_SIZE] = {0};
    size_t total = 0;
    int r = 0;

    for (size_t size; r == 0 && (size = fread(bytes, 1, TEXT_FILE_MAX + 1, stream)) > 0;) {
        if (total == 0)
            memcpy(head, bytes, MIN(size, sizeof(head)));
        r = (total += size) > IMPORT_BYTES_MAX ? -EFBIG : blobs_feed(&search, bytes, size);
    }

    int error = ferror(stream) ? errno : 0;
    if (blobs_finish(&search) < 0 || r < 0)
        return too_large(name, why);
    if (error)
        return FAIL(why, -EIO, "%s: cannot read the file: %s", name, strerror(error));
    if (search.n_blobs > 0)
        return conclude(boards, name, NODES_LOOKED_FOR, why);
    if (search.n_damaged > 0)
        return FAIL(why, -EINVAL, "%s contains a truncated or damaged device tree", name);
    if (is_archive(head))
        return FAIL(why, -EINVAL,
                    "%s is an archive" REMEDY "unpack it, and import the directory or a file in it",
                    name);
    if (total <= TEXT_FILE_MAX && text_decode(bytes, total, &text, why) == 0)
        return read_text(text, name, boards, why);
    return conclude(boards, name,
                    "device tree blobs, including gzipped ones, and text of up to 1 MiB; this "
                    "image is possibly encrypted, truncated or compressed in another format",
                    why);
}

static int read_directory(const char *path, struct boards *boards, struct reason *why)
{
    _cleanup_free_ char *root = realpath(path, NULL);
    _cleanup_free_ void *tree = NULL;
    char *live = root ? strstr(root, LIVE_TREE) : NULL;

    if (tree_from_directory(path, &tree, why) < 0)
        return -EFBIG;
    if (live)
        *live = '\0';
    tree_read(tree, live ? root : NULL, boards);
    return conclude(boards, path, "OpenVFD files for segment displays, and " NODES_LOOKED_FOR, why);
}

static int read_path(const char *path, struct boards *boards, struct reason *why)
{
    _cleanup_(fclosep) FILE *file = fopen(streq(path, "-") ? "/dev/stdin" : path, "re");
    struct stat status;

    if (!file || fstat(fileno(file), &status) < 0)
        return FAIL(why, -ENOENT, "%s: cannot read the file: %m", path);
    if (S_ISDIR(status.st_mode))
        return read_directory(path, boards, why);
    if (S_ISREG(status.st_mode) && (uint64_t)status.st_size > IMPORT_BYTES_MAX)
        return too_large(path, why);
    return source_read_stream(file, path, boards, why);
}

int source_read(const char *path, const struct machine *machine, struct boards *boards,
                struct reason *why)
{
    _cleanup_(boards_done) struct boards found = {0};
    int r = read_path(path, &found, why);

    for (size_t i = 0; i < found.count && r == 0; i++) {
        board_renumber(&found.items[i], machine);
        boards_add(boards, &found.items[i]);
    }
    return r;
}
