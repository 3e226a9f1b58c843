// SPDX-License-Identifier: MIT
#include "sim/lines.h"

#include <stdatomic.h>
#include <sys/syscall.h>

#include "common/alloc.h"
#include "common/time.h"
#include "sim/device.h"

#define VISIT_RETRY_US 20

struct socket {
    struct sim_device *device;
    uint32_t line_of_pin[MODEL_PINS]; /* as masks; 0 if not wired */
};

struct sim_lines {
    struct gpio gpio;
    struct sim *sim;
    uint32_t open_drain;
    struct socket sockets[SIM_SHARERS_MAX];
    unsigned n_sockets;
    atomic_uint is_claimed;
};

#define FOR_EACH_SOCKET(s, self) \
    for (struct socket *s = (self)->sockets; s < (self)->sockets + (self)->n_sockets; s++)

uint64_t sim_now_ns(const struct sim *sim)
{
    return sim->virtual_time ? sim->virtual_ns : now_ns(CLOCK_MONOTONIC);
}

static uint64_t lines_now_ns(struct gpio *gpio)
{
    return sim_now_ns(((struct sim_lines *)gpio)->sim);
}

static void lines_wait_until(struct gpio *gpio, uint64_t when_ns)
{
    struct sim *sim = ((struct sim_lines *)gpio)->sim;

    if (sim->virtual_time)
        sim->virtual_ns = MAX(sim->virtual_ns, when_ns);
    else
        gpio_real_wait_until(gpio, when_ns);
}

static unsigned pins_of(const struct socket *socket, uint32_t lines)
{
    unsigned pins = 0;

    for (unsigned pin = 0; pin < MODEL_PINS; pin++)
        if (socket->line_of_pin[pin] & lines)
            pins |= BIT(pin);
    return pins;
}

static int begin_call(struct sim_lines *self, uint32_t mask, unsigned n_calls)
{
    /* A real GPIO call is a system call, and timing measurements must include its cost. */
    for (unsigned i = 0; i < n_calls && !self->sim->virtual_time; i++)
        (void)!syscall(SYS_getppid);
    FOR_EACH_SOCKET (socket, self) {
        struct sim_device *device = socket->device;

        if (!pins_of(socket, mask))
            continue;
        device->n_calls += n_calls;
        if (device->gpio_chip_gone || (device->fail_at_call && --device->fail_at_call == 0))
            return -ENODEV;
        if (device->stall_at_call && --device->stall_at_call == 0)
            lines_wait_until(&self->gpio, sim_now_ns(self->sim) + device->stall_ns);
    }
    return 0;
}

static int lines_set(struct gpio *gpio, uint32_t mask, uint32_t levels)
{
    struct sim_lines *self = (struct sim_lines *)gpio;
    bool split = self->sim->split_requests && mask & self->open_drain && mask & ~self->open_drain;
    int r = begin_call(self, mask, split ? 2 : 1);
    uint64_t now = sim_now_ns(self->sim);

    if (r < 0)
        return r;
    FOR_EACH_SOCKET (socket, self) {
        sim_advance(socket->device, now);
        model_drive(&socket->device->model, pins_of(socket, mask), pins_of(socket, levels), now);
    }
    return 0;
}

static int lines_get(struct gpio *gpio, unsigned line)
{
    struct sim_lines *self = (struct sim_lines *)gpio;
    int r = begin_call(self, BIT(line), 1);
    uint64_t now = sim_now_ns(self->sim);
    bool level = true;

    if (r < 0)
        return r;
    FOR_EACH_SOCKET (socket, self)
        FOR_EACH_BIT (pin, pins_of(socket, BIT(line)))
            level &= model_sample(&socket->device->model, (enum model_pin_id)pin, now);
    return level;
}

static int lines_transfer(struct gpio *gpio, struct bus_message *frame)
{
    struct sim_lines *self = (struct sim_lines *)gpio;
    struct sim_device *devices[SIM_SHARERS_MAX];

    if (frame->n_out == 0)
        return 0;
    if (self->n_sockets == 0)
        return -ENODEV;
    FOR_EACH_SOCKET (socket, self)
        devices[socket - self->sockets] = socket->device;
    return begin_call(self, BIT(0), 1)
               ?: controller_transfer(devices, self->n_sockets, gpio, frame);
}

static void lines_close(struct gpio *gpio)
{
    struct sim_lines *self = (struct sim_lines *)gpio;

    /* Let the last edge arrive, so that the model and the trace see the end of the frame. */
    FOR_EACH_SOCKET (socket, self) {
        lines_wait_until(gpio, sim_now_ns(self->sim) + socket->device->model.rise_ns);
        sim_advance(socket->device, sim_now_ns(self->sim));
        socket->device->opened = NULL;
    }
    free(self);
}

static bool lines_claim(struct gpio *gpio)
{
    return !atomic_exchange(&((struct sim_lines *)gpio)->is_claimed, true);
}

static void lines_unclaim(struct gpio *gpio)
{
    ((struct sim_lines *)gpio)->is_claimed = false;
}

uint64_t sim_visit(struct sim_device *device)
{
    while (device->opened && !lines_claim(&device->opened->gpio))
        usleep(VISIT_RETRY_US);
    /* A slow line may still be carrying the last edge, and the caller must see its effect. */
    gpio_real_wait_until(NULL, now_ns(CLOCK_MONOTONIC) + device->model.rise_ns);

    uint64_t now = now_ns(CLOCK_MONOTONIC);
    sim_advance(device, now);
    return now;
}

void sim_leave(struct sim_device *device)
{
    model_settle(&device->model, now_ns(CLOCK_MONOTONIC));
    if (device->opened)
        lines_unclaim(&device->opened->gpio);
}

void sim_detach(struct sim_device *device)
{
    struct sim_lines *self = device->opened;

    if (!self)
        return;
    sim_visit(device);
    FOR_EACH_SOCKET (socket, self)
        if (socket->device == device)
            *socket = self->sockets[--self->n_sockets];
    sim_leave(device);
    device->opened = NULL;
}

/* Returns false unless every wired pin of the device is among the lines. */
static bool find_pins(struct socket *socket, const struct gpio_line *lines, unsigned n_lines)
{
    for (unsigned pin = 0; pin < MODEL_PINS; pin++) {
        for (unsigned i = 0; i < n_lines; i++)
            if (gpio_address_equal(&lines[i].address, &socket->device->lines[pin]))
                socket->line_of_pin[pin] = BIT(i);
        if (*socket->device->lines[pin].chip && !socket->line_of_pin[pin])
            return false;
    }
    return true;
}

int sim_open_lines(struct gpio_backend *backend, const struct gpio_line *lines, unsigned n_lines,
                   struct gpio **ret, struct reason *why)
{
    struct sim_lines *self = NEW(struct sim_lines, 1);

    self->gpio = (struct gpio){.set = lines_set,
                               .get = lines_get,
                               .transfer = lines_transfer,
                               .close = lines_close,
                               .now_ns = lines_now_ns,
                               .wait_until = lines_wait_until,
                               .claim = lines_claim,
                               .unclaim = lines_unclaim};
    self->sim = (struct sim *)backend;
    for (unsigned i = 0; i < n_lines; i++)
        self->open_drain |= lines[i].open_drain ? BIT(i) : 0;

    LIST_FOR_EACH (device, self->sim->devices) {
        struct socket socket = {.device = device};

        if (self->n_sockets == ELEMENTSOF(self->sockets) || !find_pins(&socket, lines, n_lines))
            continue;
        self->sockets[self->n_sockets++] = socket;
        device->opened = self;
        for (unsigned pin = 0; pin < MODEL_PINS; pin++) {
            device->model.pins[pin].push_pull =
                lines->address.bus ? pin != MODEL_DIO : socket.line_of_pin[pin] & ~self->open_drain;
            model_drive(&device->model, BIT(pin), BIT(pin), sim_now_ns(self->sim));
        }
    }
    *ret = &self->gpio;
    return 0;
}
