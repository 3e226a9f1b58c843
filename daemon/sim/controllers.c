// SPDX-License-Identifier: MIT
#include "sim/device.h"

#include "common/time.h"

#define I2C_HALF_PERIOD_NS 5000
#define SPI_DESELECT_NS 10000 /* the kernel's default between the parts of a message */

struct controller {
    struct sim_device *const *devices; /* the first also has the controller's quirks */
    size_t n_devices;
    struct gpio *clock;
    uint64_t half_ns;
};

static void drive(const struct controller *self, enum model_pin_id pin, bool level, uint64_t for_ns)
{
    uint64_t now = self->clock->now_ns(self->clock);

    for (size_t i = 0; i < self->n_devices; i++) {
        sim_advance(self->devices[i], now);
        model_drive(&self->devices[i]->model, BIT(pin), level ? BIT(pin) : 0, now);
    }
    self->clock->wait_until(self->clock, now + for_ns);
}

static bool sample(const struct controller *self)
{
    bool level = true;

    for (size_t i = 0; i < self->n_devices; i++)
        level &=
            model_sample(&self->devices[i]->model, MODEL_DIO, self->clock->now_ns(self->clock));
    return level;
}

/* From a falling clock to the end of the next high phase. Returns what the data line carried. */
static bool exchange_bit(const struct controller *self, bool bit)
{
    drive(self, MODEL_CLK, false, self->half_ns / 2);
    drive(self, MODEL_DIO, bit, self->half_ns - self->half_ns / 2);
    drive(self, MODEL_CLK, true, self->half_ns);
    return sample(self);
}

static uint8_t exchange_byte(const struct controller *self, uint8_t byte)
{
    unsigned carried = 0;

    for (unsigned i = 8; i-- > 0;)
        carried |= (unsigned)exchange_bit(self, byte & BIT(i)) << i;
    return (uint8_t)carried;
}

/* Mode 0: the clock is low between the parts of a message. */
static int spi_transfer(const struct controller *self, struct bus_message *frame)
{
    size_t max_transfer = self->devices[0]->lines[MODEL_CLK].max_transfer ?: BUS_OUT_MAX;

    if (frame->hz < self->devices[0]->lowest_spi_hz)
        return -EINVAL;
    drive(self, MODEL_CLK, false, 0);
    drive(self, MODEL_STB, false, 0);
    for (size_t i = 0; i < frame->n_out; i++) {
        if (i > 0 && i % frame->part_size % max_transfer == 0) {
            drive(self, MODEL_CLK, false, frame->pause_us * NSEC_PER_USEC);
            drive(self, MODEL_STB, true, SPI_DESELECT_NS);
            drive(self, MODEL_STB, false, 0);
        }
        frame->out[i] = exchange_byte(self, frame->out[i]);
    }
    drive(self, MODEL_CLK, false, frame->pause_us * NSEC_PER_USEC);
    for (size_t i = 0; i < frame->n_in; i++)
        frame->in[i] = exchange_byte(self, 0xFF);
    drive(self, MODEL_CLK, false, frame->n_in > 0 ? frame->pause_us * NSEC_PER_USEC : 0);
    drive(self, MODEL_STB, true, 0);
    return 0;
}

static int i2c_transfer(const struct controller *self, struct bus_message *frame)
{
    bool continues = true;

    if (!sample(self))
        return -ETIMEDOUT;
    drive(self, MODEL_DIO, false, self->half_ns);
    for (size_t i = 0; i < frame->n_out && continues; i++) {
        exchange_byte(self, frame->out[i]);
        continues = !exchange_bit(self, true) ||
                    (frame->ignore_nak && !self->devices[0]->cannot_ignore_nak);
    }
    for (size_t i = 0; i < frame->n_in && continues; i++) {
        frame->in[i] = exchange_byte(self, 0xFF);
        exchange_bit(self, i + 1 == frame->n_in);
    }
    exchange_bit(self, false);
    drive(self, MODEL_DIO, true, self->half_ns);
    return continues ? 0 : -ENXIO;
}

int controller_transfer(struct sim_device *const *devices, size_t n_devices, struct gpio *clock,
                        struct bus_message *frame)
{
    struct controller self = {devices, n_devices, clock, I2C_HALF_PERIOD_NS};

    if (devices[0]->lines[MODEL_CLK].bus == VIA_I2C)
        return i2c_transfer(&self, frame);
    self.half_ns = howmany(NSEC_PER_SEC / 2, frame->hz);
    return spi_transfer(&self, frame);
}
