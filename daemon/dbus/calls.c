// SPDX-License-Identifier: MIT
#include "dbus/calls.h"

#include "common/alloc.h"
#include "dbus/stall.h"

/*
 * The chips refresh their LEDs about this often, so a frame that is replaced sooner would hardly be
 * visible.
 */
#define BATCH_INTERVAL_US (5 * USEC_PER_MSEC)

static void answer(struct call *call)
{
    _cleanup_(sd_bus_error_free) sd_bus_error error = SD_BUS_ERROR_NULL;
    const struct panel_state *state = call->panel ? panel_state(call->panel) : NULL;

    if (!call->late_error && !call->is_for_parts && state && !state->online)
        call->late_error = FAIL(&call->why, -EHOSTDOWN,
                                "panel '%s' is offline: %s. The change is kept%s, and will be "
                                "shown when the panel is online again",
                                panel_config(call->panel)->name, state->problem.text,
                                call->is_bound ? " for as long as its client runs" : "");
    if (call->late_error) {
        bus_error(&error, call->late_error, call->why.text);
        sd_bus_reply_method_error(call->message, &error);
    } else {
        sd_bus_reply_method_return(call->message, NULL);
    }
}

static void remove_call(struct calls *calls, struct call **link)
{
    struct call *call = *link;

    *link = call->next;
    if (!call->next)
        calls->end = link;
    calls->count--;
    call->client->n_calls--;
    sd_bus_message_unref(call->message);
    free(call);
}

void calls_answer(struct calls *calls, struct panel *panel)
{
    for (struct call **link = &calls->first, *call; (call = *link);) {
        if (call->panel == panel && (!panel || panel_has_sent(panel, call->serial))) {
            answer(call);
            remove_call(calls, link);
        } else {
            link = &call->next;
        }
    }
}

static bool has_layer(const struct panel *panel, const char *name)
{
    return layers_find(&panel_state(panel)->controls.layers, name);
}

void calls_hand_over(struct calls *calls, struct panel *panel, struct panel *successor)
{
    const char *name = panel_config(panel)->name;

    LIST_FOR_EACH (call, calls->first) {
        if (call->panel != panel)
            continue;
        if (!successor) {
            call->late_error = FAIL(&call->why, -ENODEV,
                                    "panel '%s' was stopped or removed during the call", name);
        } else if (has_layer(panel, call->layer) && !has_layer(successor, call->layer)) {
            call->late_error = FAIL(
                &call->why, -EMSGSIZE,
                "panel '%s' was reconfigured during the call, and can no longer show this", name);
        } else {
            /*
             * A reload has replaced the panel. Answer the call once the new panel's first frame is
             * on the wire.
             */
            call->panel = successor;
            call->serial = 1;
        }
    }
    calls_answer(calls, panel);
}

void calls_drop(struct calls *calls, const struct client *client)
{
    for (struct call **link = &calls->first; *link;) {
        if (!client || (*link)->client == client)
            remove_call(calls, link);
        else
            link = &(*link)->next;
    }
}

static void on_batch_end(void *userdata)
{
    FOR_EACH_PANEL (panel, ((struct calls *)userdata)->clients->panels)
        panel_hold(panel, false);
}

void calls_init(struct calls *calls, struct clients *clients)
{
    *calls = (struct calls){.clients = clients, .end = &calls->first};
    throttle_init(&calls->batch, BATCH_INTERVAL_US, on_batch_end, calls);
}

void calls_done(struct calls *calls)
{
    throttle_done(&calls->batch);
}

/*
 * A wire thread has a higher priority than this thread. In a flood of calls, it would send each
 * call's result before the next call is read, and none would be merged. So while more calls are
 * waiting, it is woken only once per interval.
 */
static void batch_if_behind(struct calls *calls, const struct call *call)
{
    if (calls->batch.requested || bus_has_input(sd_bus_message_get_bus(call->message))) {
        panel_hold(call->panel, true);
        throttle_request(&calls->batch);
    }
}

static int check_room(const struct calls *calls, struct call *call)
{
    if (call->client->n_calls < CALLS_PER_CLIENT_MAX && calls->count < CALLS_MAX)
        return 0;
    return FAIL(&call->why, -E2BIG,
                "too many calls are waiting for the panel (the limits are %d per client and %d in "
                "total); wait for some replies",
                CALLS_PER_CLIENT_MAX, CALLS_MAX);
}

static void add_waiting(struct calls *calls, const struct call *call)
{
    struct call *waiting = NEW(struct call, 1);

    *waiting = *call;
    sd_bus_message_ref(call->message);
    *calls->end = waiting;
    calls->end = &waiting->next;
    calls->count++;
    call->client->n_calls++;
}

int calls_finish_reload(struct calls *calls, sd_bus_message *message)
{
    struct call call = {.message = message};

    /*
     * The reload has already happened, so a client that is over a limit gets an early reply instead
     * of an error.
     */
    if (calls->clients->panels->is_starting && sd_bus_message_get_expect_reply(message) > 0 &&
        clients_get(calls->clients, message, &call.client, &call.why) == 0 &&
        check_room(calls, &call) == 0)
        add_waiting(calls, &call);
    else
        answer(&call);
    return 1;
}

int calls_run(struct calls *calls, sd_bus_message *message, struct panel *panel,
              int (*action)(struct call *), sd_bus_error *error)
{
    struct call call = {
        .message = message, .panel = panel, .why = {.text = "the arguments cannot be read"}};
    bool wants_reply = sd_bus_message_get_expect_reply(message) > 0;

    batch_if_behind(calls, &call);

    int r = clients_get(calls->clients, message, &call.client, &call.why);
    if (r == 0 && wants_reply)
        r = check_room(calls, &call);
    if (r == 0)
        r = action(&call);
    if (r < 0)
        return bus_error(error, r, call.why.text);

    call.serial = panel_serial(panel);
    if (!wants_reply || panel_has_sent(panel, call.serial))
        answer(&call);
    else
        add_waiting(calls, &call);
    return 1;
}
