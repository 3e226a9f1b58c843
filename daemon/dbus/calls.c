// SPDX-License-Identifier: MIT
#include "common/alloc.h"
#include "dbus/service.h"

/* About one display cycle of the chips, so a frame that merges away would hardly have shown. */
#define BATCH_INTERVAL_US (5 * USEC_PER_MSEC)

struct call {
    struct call *next;
    struct call_context context;
    uint64_t serial;
};

static void answer(const struct call_context *context, bool panel_is_going)
{
    _cleanup_(sd_bus_error_free) sd_bus_error error = SD_BUS_ERROR_NULL;
    const struct panel *panel = context->panel;
    struct reason why;

    if (panel_is_going) {
        reason_set(&why, "panel '%s' was stopped or reconfigured during the call",
                   panel->config->name);
        bus_error(&error, -EHOSTDOWN, why.text);
    } else if (context->late_error) {
        bus_error(&error, context->late_error, context->why.text);
    } else if (!panel->online) {
        reason_set(
            &why, "panel '%s' is offline: %s. The change is kept, and shows when the panel is back",
            panel->config->name, panel->problem.text);
        bus_error(&error, -EHOSTDOWN, why.text);
    }
    if (error.name)
        sd_bus_reply_method_error(context->message, &error);
    else
        sd_bus_reply_method_return(context->message, NULL);
}

static void remove_call(struct service *service, struct call **link)
{
    struct call *call = *link;

    *link = call->next;
    if (!call->next)
        service->calls_end = link;
    service->n_calls--;
    call->context.client->n_calls--;
    sd_bus_message_unref(call->context.message);
    free(call);
}

void calls_answer(struct service *service, struct panel *panel, bool panel_is_going)
{
    for (struct call **link = &service->calls, *call; (call = *link);) {
        if (call->context.panel == panel && panel_has_sent(panel, call->serial)) {
            answer(&call->context, panel_is_going);
            remove_call(service, link);
        } else {
            link = &call->next;
        }
    }
}

void calls_drop_client(struct service *service, const struct client *client)
{
    for (struct call **link = &service->calls; *link;) {
        if ((*link)->context.client == client)
            remove_call(service, link);
        else
            link = &(*link)->next;
    }
}

static void on_batch_end(void *userdata)
{
    LIST_FOR_EACH (panel, ((struct service *)userdata)->manager->panels)
        panel_hold(panel, false);
}

void calls_init(struct service *service)
{
    service->calls_end = &service->calls;
    throttle_init(&service->batch, BATCH_INTERVAL_US, on_batch_end, service);
}

/* A wire thread outranks this one, so left alone it would write every call of a flood. */
static void batch_if_behind(struct service *service, struct panel *panel)
{
    if (service->batch.requested || service_has_input(service)) {
        panel_hold(panel, true);
        throttle_request(&service->batch);
    }
}

int call_run(sd_bus_message *message, struct panel *panel, int (*action)(struct call_context *),
             sd_bus_error *error)
{
    struct call_context context = {
        .message = message, .panel = panel, .why = {"the arguments cannot be read"}};
    struct service *service = service_of(panel);
    bool wants_reply = sd_bus_message_get_expect_reply(message) > 0;
    batch_if_behind(service, panel);
    int r = client_get(service, message, &context.client, &context.why);

    if (r == 0 && wants_reply &&
        (context.client->n_calls == CALLS_PER_CLIENT_MAX || service->n_calls == CALLS_MAX))
        r = FAIL(&context.why, -E2BIG,
                 "too many calls wait for the wire (%d a client, %d in all); wait for some answers",
                 CALLS_PER_CLIENT_MAX, CALLS_MAX);
    if (r == 0)
        r = action(&context);
    if (r < 0)
        return bus_error(error, r, context.why.text);

    if (!wants_reply || panel_has_sent(panel, panel->request.serial)) {
        answer(&context, false);
        return 1;
    }

    struct call *call = NEW(struct call, 1);
    *call = (struct call){.context = context, .serial = panel->request.serial};
    sd_bus_message_ref(message);
    *service->calls_end = call;
    service->calls_end = &call->next;
    service->n_calls++;
    context.client->n_calls++;
    return 1;
}
