// SPDX-License-Identifier: MIT
/* Hides the differences between libgpiod 1.6 and 2. The build selects gpiod-v1.c or gpiod-v2.c. */
#pragma once

#include <gpiod.h>

#include "gpio/gpio.h"

#define GPIO_CONSUMER "ledpaneld"

DEFINE_CLEANUP(struct gpiod_chip *, gpiod_chip_close)

/* Returns the number of lines. */
unsigned device_describe(struct gpiod_chip *chip, char label[GPIO_NAME_SIZE]);

const char *library_version(void);

/* The cause and the remedy, for a kernel that lacks the interface that this libgpiod uses. */
extern const char *const library_mismatch[2];

struct line_info {
    char name[GPIO_NAME_SIZE], consumer[GPIO_NAME_SIZE];
    bool used;
};

int device_get_line(struct gpiod_chip *chip, unsigned offset, struct line_info *ret);

/* Lines of one chip that one system call can set. */
struct request;

/* Whether an open-drain line can be in one request with other lines. */
extern const bool request_mixes_drives;

/* Requests lines[i] for each i in `mask`. The calls below use the same numbers. */
int request_open(const struct gpio_line *lines, uint32_t mask, struct request **ret);
int request_set(struct request *request, uint32_t mask, uint32_t levels);
int request_get(struct request *request, unsigned line);
void request_close(struct request *request);

/* Requests one line. The descriptor of its edges is still blocking. */
int single_open(const struct gpio_address *address, enum gpio_mode mode, bool with_edges,
                struct gpio_single **ret);

/* bus-devices.c: the kernel's spidev and i2c-dev devices. These two are as in struct gpio_backend.
 */
int bus_find(const struct gpio_name *name, struct gpio_address *ret, struct reason *why);
int bus_open(const struct gpio_address *address, struct gpio **ret, struct reason *why);

/* search.c: finds a line among /dev/gpiochip*. */
int line_find(const struct gpio_name *name, struct gpio_address *ret, struct reason *why);
