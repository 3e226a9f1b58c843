// SPDX-License-Identifier: MIT
/* Checks the payloads of commands, and turns them into calls of libledpanel. */
#pragma once

#include "broker.h"
#include "entities.h"

/*
 * Commands wait in a queue while messages are being read, and a newer one replaces an older one for
 * the same entity. A flood is therefore read at full speed, and the broker does not drop its end.
 */
struct command;

/* Queues a command for an entity with a state. An invalid one leaves the queue unchanged. */
int commands_add(struct command **queue, const struct ledpanel_info *info,
                 const struct entity_id *id, const struct message *message, struct reason *why);

/* Queues an earlier text again, unless a newer one is waiting. */
void commands_restore_text(struct command **queue, const struct entity_id *id, const char *text);

/* Runs the queue, and logs failures. If the daemon does not answer, it keeps the rest and fails. */
int commands_run(struct command **queue, struct ledpanel *panel, const char *panel_topic);

void commands_clear(struct command **queue);

/* A notification is sent at once, because none may replace another. */
int command_notify(struct ledpanel *panel, const struct message *message, struct reason *why);
