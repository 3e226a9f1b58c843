// SPDX-License-Identifier: MIT
/* The back end for real lines: it requests them in as few groups as libgpiod allows. */
#include <fcntl.h>

#include "common/alloc.h"
#include "common/pi-header.h"
#include "gpio/gpiod.h"

struct kernel_gpio {
    struct gpio gpio;
    unsigned n_groups;
    struct {
        struct request *request;
        uint32_t mask;
        bool posts_writes;
    } groups[GPIO_LINES_MAX];
};

static int kernel_find(struct gpio_backend *backend, const struct gpio_name *name,
                       struct gpio_address *ret, struct reason *why)
{
    return (name->bus ? bus_find : line_find)(name, ret, why);
}

static int kernel_set(struct gpio *gpio, uint32_t mask, uint32_t levels)
{
    struct kernel_gpio *self = (struct kernel_gpio *)gpio;
    int r = 0;

    for (unsigned i = 0; i < self->n_groups && r >= 0; i++) {
        uint32_t own = mask & self->groups[i].mask;

        r = own ? request_set(self->groups[i].request, own, levels) : 0;
        /* A Raspberry Pi 5 queues writes on its PCIe link. A read returns once they have arrived.
         */
        if (r == 0 && own && self->groups[i].posts_writes)
            r = request_get(self->groups[i].request, lowest_bit(own));
    }
    return MIN(r, 0);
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
    if (lines->address.bus)
        return bus_open(&lines->address, ret, why);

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
        self->groups[self->n_groups].posts_writes = streq(first->address.label, PI_5_LABEL);
        self->groups[self->n_groups++].mask = mask;
        left &= ~mask;
    }
    *ret = &self->gpio;
    return 0;
}

static int kernel_open_single(struct gpio_backend *backend, const struct gpio_address *address,
                              enum gpio_mode mode, struct gpio_single **ret, struct reason *why)
{
    if (mode < GPIO_OUTPUT_LOW && single_open(address, mode, true, ret) == 0) {
        fcntl((*ret)->edge_fd, F_SETFL, O_NONBLOCK);
        return 0;
    }

    /*
     * The error of a controller without interrupts depends on its driver and on the kernel. So
     * after any error, an input is requested again without edges.
     */
    int r = single_open(address, mode, false, ret);
    return r < 0 ? FAIL(why, r, "cannot request line %u of %s: %s", address->offset, address->chip,
                        strerror(-r))
                 : 0;
}

struct gpio_backend gpio_kernel = {kernel_find, kernel_open, kernel_open_single};
