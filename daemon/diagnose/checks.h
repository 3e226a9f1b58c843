// SPDX-License-Identifier: MIT
/*
 * The checks of `ledpanelctl doctor` that need the configuration or libgpiod. None drives a line.
 */
#pragma once

#include "common/finding.h"
#include "config/config.h"

/*
 * access.c. Whether the service's user may read and write a device; -ESRCH if there is no such
 * user.
 */
int service_may_open(const char *device);

/* pinmux.c. Checks whether a controller uses the line's pin. */
void check_pin_owner(struct findings *findings, const char *panel, const struct gpio_name *name,
                     const struct gpio_address *line);

/* diagnose.c */

/* Adds warnings for settings that are valid, but probably will not work as intended. */
void check_warnings(struct findings *findings, const struct config *config);

/* value-paths.c. The same for the paths of values and fonts. This accesses those files, and so may
 * block. */
void check_value_paths(struct findings *findings, const struct config *config, bool is_service);

/*
 * Prints the findings. Lines are not checked for a simulation, nor the service for a user's own
 * daemon.
 */
void diagnose(const char *config_path, bool is_simulated, bool is_service);

/* Prints only the findings about controller pins among the lines that a reload would add. */
void diagnose_new_pins(const char *config_path);
