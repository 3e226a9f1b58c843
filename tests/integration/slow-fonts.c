// SPDX-License-Identifier: MIT
/* When preloaded, this holds up the loading of FreeType while the file $FONT_GATE exists. */
#include <dlfcn.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const char *gate;

__attribute__((constructor)) static void read_environment(void)
{
    gate = getenv("FONT_GATE");
}

void *dlopen(const char *file, int mode)
{
    void *(*real)(const char *, int) = dlsym(RTLD_NEXT, "dlopen");

    while (file && strstr(file, "freetype") && access(gate, F_OK) == 0)
        usleep(5000);
    return real(file, mode);
}
