// SPDX-License-Identifier: MIT
#include "system/programs.h"

#include <libgen.h>
#include <spawn.h>
#include <sys/mman.h>
#include <sys/wait.h>

#include "common/protocol.h"

char *program_path(const char *name)
{
    _cleanup_free_ char *self = realpath("/proc/self/exe", NULL);
    _cleanup_free_ char *built = self ? xasprintf("%s/../daemon/%s", dirname(self), name) : NULL;

    return built && access(built, X_OK) == 0 ? TAKE_PTR(built) : xasprintf(SBINDIR "/%s", name);
}

char *read_back(int fd)
{
    off_t size = lseek(fd, 0, SEEK_END);
    char *text = NEW(char, MAX(size, 0) + 1);

    (void)!pread(fd, text, (size_t)MAX(size, 0), 0);
    return text;
}

int program_run(const char *const *argv, char **ret_output)
{
    _cleanup_close_ int output = memfd_create("output", MFD_CLOEXEC);
    posix_spawn_file_actions_t actions;
    int status = 0;
    pid_t pid;

    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO);
    posix_spawn_file_actions_adddup2(&actions, output, STDERR_FILENO);
    int error = posix_spawnp(&pid, argv[0], &actions, NULL, (char **)argv, environ);
    posix_spawn_file_actions_destroy(&actions);
    if (error) {
        *ret_output = xasprintf("cannot run %s: %s\n", argv[0], strerror(error));
        return EXIT_FAILURE;
    }
    while (waitpid(pid, &status, 0) < 0 && errno == EINTR)
        ;
    *ret_output = read_back(output);
    return WIFEXITED(status) ? WEXITSTATUS(status) : EXIT_FAILURE;
}

const char *config_path_in_use(void)
{
    const char *path = getenv("LEDPANEL_CONFIG");

    return path && *path ? path : CONFIG_PATH;
}

int open_bus(enum ledpanel_bus which, sd_bus **ret)
{
    return which == LEDPANEL_BUS_USER ? sd_bus_open_user(ret) : sd_bus_open_system(ret);
}

char *name_owner(sd_bus *bus, const char *name)
{
    _cleanup_(sd_bus_message_unrefp) sd_bus_message *reply = NULL;
    const char *owner = "";

    if (bus && sd_bus_call_method(bus, BUS_DRIVER, "GetNameOwner", NULL, &reply, "s", name) >= 0)
        sd_bus_message_read(reply, "s", &owner);
    return xstrdup(owner);
}

bool name_is_owned(sd_bus *bus, const char *name)
{
    _cleanup_free_ char *owner = name_owner(bus, name);

    return *owner;
}

bool name_is_owned_on(enum ledpanel_bus which, const char *name)
{
    _cleanup_(sd_bus_flush_close_unrefp) sd_bus *bus = NULL;

    return open_bus(which, &bus) >= 0 && name_is_owned(bus, name);
}

bool daemon_is_simulated(enum ledpanel_bus which)
{
    _cleanup_(sd_bus_flush_close_unrefp) sd_bus *bus = NULL;
    int is_simulated = false;

    if (open_bus(which, &bus) >= 0 && name_is_owned(bus, BUS_NAME))
        sd_bus_get_property_trivial(bus, BUS_NAME, MANAGER_PATH, MANAGER_INTERFACE, "Simulated",
                                    NULL, 'b', &is_simulated);
    return is_simulated;
}
