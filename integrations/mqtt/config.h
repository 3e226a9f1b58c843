// SPDX-License-Identifier: MIT
/* The settings of mqtt.conf. */
#pragma once

#include "common/config-errors.h"

#define MQTT_CONFIG_PATH SYSCONFDIR "/ledpanel/mqtt.conf"
#define MQTT_USER "ledpanel-mqtt"

struct config {
    char *broker; /* as it was written, for messages */
    char *host;
    unsigned port;
    bool has_tls;
    char *ca_file, *username, *password; /* These may be NULL. */
    char *node, *prefix;
    char *discovery_prefix; /* NULL if discovery is off */
    unsigned keepalive_s;
};

/* No error quotes a line or an unknown name, because either could be the password. */
void config_load(const char *path, struct config *ret, struct config_errors *errors);
void config_done(struct config *config);
