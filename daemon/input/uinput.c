// SPDX-License-Identifier: MIT
#include "input/input.h"

#include <libevdev/libevdev-uinput.h>

#include "common/alloc.h"
#include "common/log.h"

DEFINE_CLEANUP(struct libevdev *, libevdev_free)

static bool enable(struct libevdev *description, struct input_code input)
{
    return input.type && libevdev_enable_event_code(description, input.type, input.code, NULL) == 0;
}

struct libevdev_uinput *uinput_open(const struct panel_config *config, bool *ret_is_refused)
{
    _cleanup_(libevdev_freep) struct libevdev *description = check_alloc(libevdev_new());
    _cleanup_free_ char *name = xasprintf("ledpanel %s", config->name);
    struct libevdev_uinput *device = NULL;
    bool has_codes = false;
    static bool warned;

    for (unsigned i = 0; i < KEYS_MAX; i++)
        has_codes |= enable(description, config->keys[i].input);
    for (unsigned i = 0; i < SWITCHES_MAX; i++)
        has_codes |= enable(description, config->switches[i].input);
    for (unsigned i = 0; i < ENCODERS_MAX; i++) {
        has_codes |= enable(description, config->encoders[i].forward);
        has_codes |= enable(description, config->encoders[i].backward);
    }
    if (!has_codes)
        return NULL;

    libevdev_set_name(description, name);
    libevdev_set_id_bustype(description, BUS_HOST);

    int r = libevdev_uinput_create_from_device(description, LIBEVDEV_UINPUT_OPEN_MANAGED, &device);
    if (r < 0 && !warned) {
        log_warning(
            "Cannot use /dev/uinput (%s), so keys are on D-Bus only. Allow it with: " ALLOW_UINPUT,
            strerror(-r));
        warned = true;
    }
    *ret_is_refused = r < 0;
    return r < 0 ? NULL : device;
}

void uinput_close(struct libevdev_uinput *device)
{
    if (device)
        libevdev_uinput_destroy(device);
}

void uinput_send(struct libevdev_uinput *device, struct input_code input, int value)
{
    if (!device || !input.type)
        return;
    libevdev_uinput_write_event(device, input.type, input.code, value);
    libevdev_uinput_write_event(device, EV_SYN, SYN_REPORT, 0);
}

void uinput_turn(struct libevdev_uinput *device, const struct encoder_config *encoder, int detents)
{
    if (encoder->forward.type == EV_REL) {
        uinput_send(device, encoder->forward, detents);
        return;
    }
    for (int i = 0; i < abs(detents); i++) {
        uinput_send(device, detents > 0 ? encoder->forward : encoder->backward, 1);
        uinput_send(device, detents > 0 ? encoder->forward : encoder->backward, 0);
    }
}
