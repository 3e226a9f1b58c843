// SPDX-License-Identifier: MIT
#include "panel/manager.h"

#include <poll.h>
#include <sys/eventfd.h>

#include "base/log.h"
#include "common/alloc.h"
#include "panel/store.h"

#define FIRST_FRAME_WAIT_MS 200

struct panel *manager_find_panel(const struct manager *manager, const char *name)
{
    LIST_FOR_EACH (panel, manager->panels)
        if (streq(panel->config->name, name))
            return panel;
    return NULL;
}

static void collect_news(struct manager *manager)
{
    eventfd_t count;

    eventfd_read(manager->news_fd, &count);
    LIST_FOR_EACH (panel, manager->panels) {
        bool was_online = panel->online;

        panel_collect_inputs(panel);
        if (panel_collect_status(panel))
            continue;
        if (was_online)
            manager->backoff_us = next_backoff_us(0);
        manager_lose_lines(manager, panel);
    }
}

static int on_news(sd_event_source *source, int fd, uint32_t events, void *userdata)
{
    collect_news(userdata);
    return 0;
}

/* So that the first client sees how each panel really is. It takes a few milliseconds. */
static void await_first_frames(struct manager *manager)
{
    uint64_t deadline_us = now_us(CLOCK_MONOTONIC) + FIRST_FRAME_WAIT_MS * USEC_PER_MSEC;

    LIST_FOR_EACH (panel, manager->panels)
        while (!panel_has_sent(panel, 1) && now_us(CLOCK_MONOTONIC) < deadline_us &&
               poll(&(struct pollfd){manager->news_fd, POLLIN, 0}, 1, FIRST_FRAME_WAIT_MS) > 0)
            collect_news(manager);
}

static void on_retry(void *userdata)
{
    manager_connect(userdata);
}

static void on_source_change(void *userdata)
{
    LIST_FOR_EACH (panel, ((struct manager *)userdata)->panels) {
        uint32_t before = panel->sources_lit;

        panel->sources_lit = 0;
        for (unsigned i = 0; i < panel->config->n_indicators; i++) {
            const struct indicator_config *indicator = &panel->config->indicators[i];

            if (indicator->source != SOURCE_NONE &&
                (indicator->source == SOURCE_LINK ? link_has_carrier
                                                  : block_device_is_present)(indicator->pattern))
                panel->sources_lit |= BIT(i);
        }
        panel_update(panel, panel->sources_lit != before ? CHANGED_FRAME : 0);
    }
}

static void on_time_change(void *userdata)
{
    LIST_FOR_EACH (panel, ((struct manager *)userdata)->panels)
        panel_update(panel, 0);
}

void manager_resume(struct manager *manager)
{
    on_time_change(manager);
    LIST_FOR_EACH (panel, manager->panels)
        panel_resend(panel);
}

/* A resume and a set clock look the same, and sending everything again does no harm. */
static void on_wall_clock(void *userdata)
{
    manager_resume(userdata);
}

static void keep_watch(struct watch *watch, bool needed, int (*start)(struct watch *),
                       const char *what)
{
    int r = needed ? start(watch) : 0;

    if (r < 0)
        log_warning("Cannot follow %s: %s", what, strerror(-r));
    if (!needed)
        watch_stop(watch);
}

static void update_watches(struct manager *manager)
{
    uint32_t sources = 0;

    LIST_FOR_EACH (panel, manager->panels)
        for (unsigned i = 0; i < panel->config->n_indicators; i++)
            sources |= BIT(panel->config->indicators[i].source);
    keep_watch(&manager->links, sources & BIT(SOURCE_LINK), watch_links, "network links");
    keep_watch(&manager->block_devices, sources & BIT(SOURCE_BLOCK), watch_block_devices,
               "block devices");
    keep_watch(&manager->wall_clock, manager->panels, watch_wall_clock, "the system clock");
    keep_watch(&manager->time_zone, manager->panels, watch_time_zone, "the time zone");
}

static struct panel *add_panel(struct manager *manager, struct panel_config *config)
{
    struct panel *panel = panel_new(config, manager->listener);

    store_load(panel);
    if (manager->sim) {
        panel->sim =
            must_have(sim_add_device(manager->sim, config->port.chip->names[0], config->lines));
        panel->sim->model.rise_ns = config->sim_rise_ns;
        panel->sim->model.one_way = !config->port.readable;
        if (manager->trace)
            trace_add_device(manager->trace, panel->sim, config->name);
    }
    return panel;
}

static void remove_panel(struct manager *manager, struct panel *panel)
{
    struct panel **link = &manager->panels;

    manager_disconnect(manager, panel);
    panel_release_keys(panel);
    manager->listener->removing(manager->listener, panel);
    while (*link != panel)
        link = &(*link)->next;
    *link = panel->next;
    if (panel->sim)
        sim_remove_device(manager->sim, panel->sim);
    panel_free(panel);
}

/* The panel of a new configuration that has the same chip on the same select line, if any. */
static const struct panel_config *find_successor(const struct manager *manager,
                                                 const struct panel *panel,
                                                 const struct config *config)
{
    enum wire_role role = *panel->config->lines[WIRE_STB].text ? WIRE_STB : WIRE_DIO;

    for (unsigned i = 0; i < config->n_panels; i++) {
        const struct gpio_name *name = &config->panels[i]->lines[role];
        struct gpio_address address;
        struct reason unused;

        if (config->panels[i]->port.chip != panel->config->port.chip)
            continue;
        if (gpio_name_equal(name, &panel->config->lines[role]) ||
            (manager->backend->find(manager->backend, name, &address, &unused) == 0 &&
             gpio_address_equal(&address, &panel->lines[role])))
            return config->panels[i];
    }
    return NULL;
}

static bool is_unchanged(const struct panel *panel, const struct config *config)
{
    for (unsigned i = 0; i < config->n_panels; i++)
        if (streq(config->panels[i]->name, panel->config->name))
            return config->panels[i]->fingerprint == panel->config->fingerprint;
    return false;
}

static void apply_config(struct manager *manager, struct config *config)
{
    struct panel *panels[PANELS_MAX], **link = &manager->panels;
    bool is_new[PANELS_MAX];
    unsigned n_panels = config->n_panels;

    for (struct panel *panel = manager->panels, *next; panel; panel = next) {
        next = panel->next;
        if (is_unchanged(panel, config))
            continue;
        if (!find_successor(manager, panel, config))
            panel_apply_on_stop(panel);
        store_forget(panel);
        remove_panel(manager, panel);
    }
    for (unsigned i = 0; i < n_panels; i++) {
        panels[i] = manager_find_panel(manager, config->panels[i]->name);
        is_new[i] = !panels[i];
        if (is_new[i])
            panels[i] = add_panel(manager, TAKE_PTR(config->panels[i]));
    }
    config_done(config);
    for (unsigned i = 0; i < n_panels; link = &panels[i++]->next)
        *link = panels[i];
    *link = NULL;

    update_watches(manager);
    on_source_change(manager);
    manager->backoff_us = 0;
    manager_connect(manager);
    await_first_frames(manager);
    for (unsigned i = 0; i < n_panels; i++)
        if (is_new[i])
            manager->listener->added(manager->listener, panels[i]);
    if (n_panels == 0)
        log_info("No panel is configured. Describe yours in %s (see ledpaneld.conf(5)), then run: "
                 "ledpanelctl reload",
                 manager->config_path);
}

int manager_reload(struct manager *manager, char **ret_errors)
{
    _cleanup_(config_errors_done) struct config_errors errors = {0};
    _cleanup_(config_done) struct config config = {0};

    config_load(manager->config_path, &config, &errors);
    LIST_FOR_EACH (panel, manager->panels) {
        const struct panel_config *next = panel->config->port.chip->driver->derive_mode
                                              ? find_successor(manager, panel, &config)
                                              : NULL;

        if (next && next->mode != panel->config->mode && panel->status.serial > 0)
            config_error(&errors, (struct place){manager->config_path, 0},
                         "panel '%s' would change the mode of its %s from %02X to %02X (which pins "
                         "are PWM, KEY and SW), and the chip does not allow that in use; stop "
                         "ledpaneld and cycle the chip's power first",
                         next->name, next->chip_name, panel->config->mode, next->mode);
    }

    for (size_t i = 0; i < errors.count; i++)
        log_error("%s", errors.items[i].text);
    if (errors.count > 0) {
        log_error("The configuration was not reloaded; the panels run on unchanged");
        *ret_errors = config_errors_join(&errors);
        return -EBADMSG;
    }
    apply_config(manager, &config);
    log_info("Reloaded %s", manager->config_path);
    return 0;
}

int manager_start(struct manager *manager, struct config *config, struct reason *why)
{
    manager->news_fd = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);

    int r = manager->news_fd < 0 ? -errno
                                 : sd_event_add_io(event_loop(), &manager->news, manager->news_fd,
                                                   EPOLLIN, on_news, manager);
    if (r < 0)
        return FAIL(why, r, "cannot set up the event loop: %s", strerror(-r));
    sd_event_source_set_io_fd_own(manager->news, true);
    /* Keys go before calls, however many of those are waiting. */
    sd_event_source_set_priority(manager->news, SD_EVENT_PRIORITY_IMPORTANT);

    timer_init(&manager->retry, CLOCK_MONOTONIC, on_retry, manager);
    manager->links = manager->block_devices =
        (struct watch){.changed = on_source_change, .userdata = manager};
    manager->time_zone = (struct watch){.changed = on_time_change, .userdata = manager};
    manager->wall_clock = (struct watch){.changed = on_wall_clock, .userdata = manager};
    apply_config(manager, config);
    return 0;
}

void manager_stop(struct manager *manager)
{
    LIST_FOR_EACH (panel, manager->panels) {
        if (panel->save.requested)
            store_save(panel);
        panel_apply_on_stop(panel);
    }
    while (manager->panels)
        remove_panel(manager, manager->panels);
    update_watches(manager);
    timer_done(&manager->retry);
    sd_event_source_disable_unref(manager->news);
}
