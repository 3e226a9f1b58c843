// SPDX-License-Identifier: MIT
#include "fonts/freetype.h"

#include <dlfcn.h>
#include <pthread.h>

#define LIBRARY_NAME "libfreetype.so.6"

/*
 * Each font has its own thread, so one can unload what another has loaded. The dynamic linker has a
 * lock for that too, but ThreadSanitizer cannot see it.
 */
static pthread_mutex_t linker_lock = PTHREAD_MUTEX_INITIALIZER;

/* FT_Init_FreeType() would provide these, but it reads the environment, which no thread may do. */
static void *allocate(FT_Memory memory, long size)
{
    return malloc((size_t)size);
}

static void release(FT_Memory memory, void *block)
{
    free(block);
}

static void *resize(FT_Memory memory, long old_size, long size, void *block)
{
    return realloc(block, (size_t)size);
}

/* FreeType would map the file, and the daemon would then crash if someone truncated it. */
static unsigned long read_at(FT_Stream stream, unsigned long offset, unsigned char *buffer,
                             unsigned long count)
{
    ssize_t n_read =
        count > 0 ? pread((int)stream->descriptor.value, buffer, count, (off_t)offset) : 0;

    return (unsigned long)MAX(n_read, 0);
}

static bool load_library(struct freetype *freetype)
{
    static struct FT_MemoryRec_ memory = {NULL, allocate, release, resize};

    pthread_mutex_lock(&linker_lock);
    freetype->handle = dlopen(LIBRARY_NAME, RTLD_NOW);
    pthread_mutex_unlock(&linker_lock);
    if (!freetype->handle)
        return false;
#define LOAD_FUNCTION(name)                                 \
    if (!(freetype->name = dlsym(freetype->handle, #name))) \
        return false;
    FREETYPE_FUNCTIONS(LOAD_FUNCTION)
    if (freetype->FT_New_Library(&memory, &freetype->library) != 0)
        return false;
    freetype->FT_Add_Default_Modules(freetype->library);
    return true;
}

int freetype_open(struct freetype *freetype, int fd, const char *path, struct reason *why)
{
    FT_Open_Args arguments = {.flags = FT_OPEN_STREAM, .stream = &freetype->stream};

    if (!load_library(freetype))
        return FAIL(why, -EOPNOTSUPP,
                    "cannot load " LIBRARY_NAME ", which is needed to read %s" REMEDY
                    "install FreeType, which on Debian is the package libfreetype6",
                    path);
    freetype->stream = (FT_StreamRec){
        .size = (unsigned long)lseek(fd, 0, SEEK_END), .descriptor.value = fd, .read = read_at};
    if (freetype->FT_Open_Face(freetype->library, &arguments, 0, &freetype->face) != 0)
        return FAIL(why, -EBADMSG,
                    "%s is damaged, or is not a font" REMEDY
                    "use a TrueType, OpenType, OTB, PCF or BDF file",
                    path);
    return 0;
}

void freetype_close(struct freetype *freetype)
{
    /* This closes the face too. */
    if (freetype->library)
        freetype->FT_Done_Library(freetype->library);
    if (freetype->handle) {
        pthread_mutex_lock(&linker_lock);
        dlclose(freetype->handle);
        pthread_mutex_unlock(&linker_lock);
    }
}
