// SPDX-License-Identifier: MIT
/* The checks of `ledpanelctl doctor` that need the configuration or libgpiod. None sends an edge.
 */
#pragma once

#include "common/finding.h"
#include "config/config.h"

/* access.c. Whether the service's user may read and write a device; -ESRCH if there is none. */
int service_may_open(const char *device);

/* pinmux.c. Looks for a controller that has the line's pin. */
void check_pin_owner(struct findings *findings, const char *panel, const struct gpio_name *name,
                     const struct gpio_address *line);

/* diagnose.c */

/* Adds what is valid in a configuration, but will not work as it seems to. */
void check_warnings(struct findings *findings, const struct config *config);

/* value-paths.c. The same for the paths of values. It looks at those files, and so may block. */
void check_value_paths(struct findings *findings, const struct config *config, bool is_service);

/* Prints the findings. A simulation needs no lines, and a user's daemon no service. */
void diagnose(const char *config_path, bool is_simulated, bool is_service);

/* Prints only the controllers' pins among the lines that a reload would newly take. */
void diagnose_new_pins(const char *config_path);
