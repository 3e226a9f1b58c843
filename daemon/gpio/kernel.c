// SPDX-License-Identifier: MIT
/* The GPIO back end for real lines: finds them among /dev/gpiochip*, and requests them. */
#include <glob.h>

#include "common/alloc.h"
#include "gpio/gpiod.h"

DEFINE_CLEANUP(struct gpiod_chip *, device_close)

struct kernel_gpio {
    struct gpio gpio;
    unsigned n_groups;
    struct {
        struct request *request;
        uint32_t mask;
    } groups[GPIO_LINES_MAX];
};

struct search {
    const struct gpio_name *name;
    const char *device; /* the chip's path, if the name gives one */
    unsigned n_found;
    struct gpio_address found[2];
    struct reason hint;
};

static void note_match(struct search *search, const char *path, unsigned offset,
                       const struct line_info *info)
{
    if (search->n_found == ELEMENTSOF(search->found))
        return;

    struct gpio_address *address = &search->found[search->n_found++];
    COPY_STRING(address->chip, path);
    address->offset = offset;
    if (info->used)
        COPY_STRING(address->holder, *info->consumer ? info->consumer : "a kernel driver");
}

static void search_chip(struct search *search, const char *path)
{
    const struct gpio_name *name = search->name;
    _cleanup_(device_closep) struct gpiod_chip *chip = device_open(path);
    struct line_info info = {0};

    if (!chip) {
        reason_set(&search->hint, "cannot open %s: %m", path);
        return;
    }

    unsigned n_lines = device_count_lines(chip);
    if (!*name->chip) {
        for (unsigned offset = 0; offset < n_lines; offset++)
            if (device_get_line(chip, offset, &info) == 0 && streq(info.name, name->text))
                note_match(search, path, offset, &info);
    } else if (search->device || device_has_label(chip, name->chip)) {
        if (device_get_line(chip, name->offset, &info) == 0)
            note_match(search, path, name->offset, &info);
        else
            reason_set(&search->hint, "%s has only %u lines", path, n_lines);
    }
}

static int kernel_find(struct gpio_backend *backend, const struct gpio_name *name,
                       struct gpio_address *ret, struct reason *why)
{
    _cleanup_free_ char *spelled = xasprintf("%s%s", *name->chip == '/' ? "" : "/dev/", name->chip);
    _cleanup_free_ char *device = *name->chip ? realpath(spelled, NULL) : NULL;
    struct search search = {
        .name = name, .device = device && startswith(device, "/dev/gpiochip") ? device : NULL};
    _cleanup_(globfree) glob_t chips = {0};

    glob("/dev/gpiochip*", 0, NULL, &chips);
    reason_set(&search.hint, "%s",
               chips.gl_pathc ? "gpiodetect and gpioinfo list the chips and lines"
                              : "this machine has no /dev/gpiochip* device");
    for (size_t i = 0; i < chips.gl_pathc; i++) {
        /* Resolving the path skips the links that udev rules make for old chip numbers. */
        _cleanup_free_ char *path = realpath(chips.gl_pathv[i], NULL);

        if (path && streq(path, chips.gl_pathv[i]) &&
            (!search.device || streq(search.device, path)))
            search_chip(&search, path);
    }

    if (search.n_found == 0)
        return FAIL(why, -ENOENT, "GPIO line %s was not found; %s", name->text, search.hint.text);
    if (search.n_found > 1)
        return FAIL(why, -ENOTUNIQ, "GPIO line %s could be %s:%u or %s:%u; write the one you mean",
                    name->text, search.found[0].chip, search.found[0].offset, search.found[1].chip,
                    search.found[1].offset);
    *ret = search.found[0];
    return 0;
}

static int kernel_set(struct gpio *gpio, uint32_t mask, uint32_t levels)
{
    struct kernel_gpio *self = (struct kernel_gpio *)gpio;
    int r = 0;

    for (unsigned i = 0; i < self->n_groups && r == 0; i++)
        if (mask & self->groups[i].mask)
            r = request_set(self->groups[i].request, mask & self->groups[i].mask, levels);
    return r;
}

static int kernel_get(struct gpio *gpio, unsigned line)
{
    struct kernel_gpio *self = (struct kernel_gpio *)gpio;

    for (unsigned i = 0; i < self->n_groups; i++)
        if (self->groups[i].mask & BIT(line))
            return request_get(self->groups[i].request, line);
    return -EINVAL;
}

static void kernel_close(struct gpio *gpio)
{
    struct kernel_gpio *self = (struct kernel_gpio *)gpio;

    for (unsigned i = 0; i < self->n_groups; i++)
        request_close(self->groups[i].request);
    free(self);
}

static bool can_share_request(const struct gpio_line *a, const struct gpio_line *b)
{
    return streq(a->address.chip, b->address.chip) &&
           (request_mixes_drives || (!a->open_drain && !b->open_drain));
}

static int kernel_open(struct gpio_backend *backend, const struct gpio_line *lines,
                       unsigned n_lines, struct gpio **ret, struct reason *why)
{
    struct kernel_gpio *self = NEW(struct kernel_gpio, 1);

    self->gpio = (struct gpio){.set = kernel_set,
                               .get = kernel_get,
                               .close = kernel_close,
                               .now_ns = gpio_real_now_ns,
                               .wait_until = gpio_real_wait_until};
    for (uint32_t left = BITS(0, n_lines - 1); left;) {
        const struct gpio_line *first = &lines[lowest_bit(left)];
        uint32_t mask = BIT(lowest_bit(left));

        FOR_EACH_BIT (i, left)
            if (can_share_request(first, &lines[i]))
                mask |= BIT(i);

        int r = request_open(lines, mask, &self->groups[self->n_groups].request);
        if (r < 0) {
            kernel_close(&self->gpio);
            return FAIL(why, r, "cannot request the lines of %s: %s", first->address.chip,
                        strerror(-r));
        }
        self->groups[self->n_groups++].mask = mask;
        left &= ~mask;
    }
    *ret = &self->gpio;
    return 0;
}

struct gpio_backend gpio_kernel = {kernel_find, kernel_open};
