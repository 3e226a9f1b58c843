// SPDX-License-Identifier: MIT
/*
 * A GPIO back end with chip models behind its lines. Any line name exists; GPIO<n> is line n of
 * gpiochip0, whose label is "ledpanel-sim".
 */
#pragma once

#include "sim/contacts.h"
#include "sim/lines.h"

void sim_init(struct sim *sim);

/* Like sim_contact_at(), for a line's name. */
struct sim_contact *sim_contact_named(struct sim *sim, const struct gpio_name *name);

#define SIM_BUS MODEL_PINS

/* `lines` is by model pin, and then has a bus. Returns NULL if there is no model of the chip. */
struct sim_device *sim_add_device(struct sim *sim, const char *chip, const struct gpio_name *lines);
void sim_remove_device(struct sim *sim, struct sim_device *device);

/* Whether sim_add_device() would make a device like this one. */
bool sim_device_is(const struct sim_device *device, const char *chip,
                   const struct gpio_name *lines);
