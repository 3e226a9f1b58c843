// SPDX-License-Identifier: MIT
/* The verb watch draws a panel live, and maps the keyboard to the inputs of a simulated panel. */
#include <poll.h>

#include "base/verbs.h"
#include "common/hash.h"
#include "common/time.h"
#include "watch/watch.h"

/*
 * A terminal does not report key releases, so a key stays pressed for this long after its last
 * keystroke.
 */
#define HOLD_US (150 * USEC_PER_MSEC)
/* Changes inside a model are not signalled, so they are polled. */
#define MODEL_POLL_MS 40
#define DETENTS_PER_SECOND 30

struct watch {
    struct command *command;
    struct canvas canvas;
    struct ledpanel_info *info; /* NULL while the daemon or panel is unavailable */
    char held_key[NAME_SIZE], last_event[2 * NAME_SIZE], last_run[256];
    uint64_t release_us, drawn_hash;
};

static void release_key(struct watch *watch)
{
    if (*watch->held_key)
        ledpanel_sim_set_key(watch->command->panel, watch->held_key, false);
    *watch->held_key = '\0';
}

static void press_hotkey(struct watch *watch, size_t index)
{
    const struct ledpanel_items *keys = &watch->info->keys, *switches = &watch->info->switches;

    if (index < keys->count) {
        if (!streq(watch->held_key, keys->items[index].name))
            release_key(watch);
        COPY_STRING(watch->held_key, keys->items[index].name);
        watch->release_us = now_us(CLOCK_MONOTONIC) + HOLD_US;
        ledpanel_sim_set_key(watch->command->panel, watch->held_key, true);
    } else if (index - keys->count < switches->count) {
        const struct ledpanel_item *item = &switches->items[index - keys->count];

        ledpanel_sim_set_switch(watch->command->panel, item->name, !item->number);
    }
}

static void turn_knob(struct watch *watch, int stroke)
{
    size_t index = stroke == STROKE_UP || stroke == STROKE_DOWN;

    if (index < watch->info->encoders.count)
        ledpanel_sim_turn(watch->command->panel, watch->info->encoders.items[index].name,
                          stroke == STROKE_UP || stroke == STROKE_RIGHT ? 1 : -1,
                          DETENTS_PER_SECOND);
}

static int subscribe(struct ledpanel *panel)
{
    return ledpanel_subscribe(panel,
                              LEDPANEL_WANT_INPUT | LEDPANEL_WANT_FRAMES | LEDPANEL_WANT_RUNS);
}

static void go_to_next_panel(struct watch *watch)
{
    const char *const *names;
    int n_panels = ledpanel_list(watch->command->panel, &names), next = 0;

    if (n_panels <= 0)
        return;
    for (int i = 0; i < n_panels && watch->info; i++)
        if (streq(names[i], watch->info->name))
            next = (i + 1) % n_panels;

    _cleanup_(ledpanel_freep) struct ledpanel *other = open_panel(watch->command, names[next]);
    if (subscribe(other) < 0)
        return;
    release_key(watch);
    ledpanel_info_free(TAKE_PTR(watch->info));
    ledpanel_free(watch->command->panel);
    watch->command->panel = TAKE_PTR(other);
    *watch->last_event = *watch->last_run = '\0';
}

/* Returns false for the stroke that quits. */
static bool handle_stroke(struct watch *watch, int stroke)
{
    const char *hotkey = stroke > 0 && stroke < STROKE_UP ? strchr(HOTKEYS, stroke) : NULL;
    bool simulated = watch->info && watch->info->simulated;

    if (stroke == '\t')
        go_to_next_panel(watch);
    else if (simulated && hotkey)
        press_hotkey(watch, strlen(HOTKEYS) - strlen(hotkey));
    else if (simulated && stroke >= STROKE_UP)
        turn_knob(watch, stroke);
    return stroke != 'q';
}

static void note_run(struct watch *watch, const char *action)
{
    _cleanup_free_ char *setting = xasprintf("action.%s", action);
    const struct ledpanel_item *item =
        watch->info ? find_item(&watch->info->settings, setting) : NULL;

    snprintf(watch->last_run, sizeof(watch->last_run), "%s = %s", setting,
             item ? item->text : "run");
}

static int take_events(struct watch *watch)
{
    const struct ledpanel_event *event;
    int r;

    while ((r = ledpanel_next_event(watch->command->panel, &event, 0)) > 0) {
        if (event->type == LEDPANEL_EVENT_CHANGED)
            continue;
        watch->drawn_hash = 0;
        if (event->type == LEDPANEL_EVENT_RUN)
            note_run(watch, event->name);
        else if (event->type == LEDPANEL_EVENT_TURN)
            snprintf(watch->last_event, sizeof(watch->last_event), "%s turn %+d", event->name,
                     event->value);
        else
            snprintf(watch->last_event, sizeof(watch->last_event), "%s %s", event->name,
                     event->action);
    }
    return r;
}

static void print_title(const struct ledpanel_info *info)
{
    print_line("  %s: %s%s, brightness %u of %u%s", info->name, info->simulated ? "simulated " : "",
               info->chip, info->brightness, info->max_brightness, info->enabled ? "" : ", off");
}

static void redraw(struct watch *watch)
{
    watch->canvas.width = terminal_width(stdout);
    terminal_begin_picture();
    putchar('\n');
    if (watch->info) {
        print_title(watch->info);
        draw_panel(&watch->canvas, watch->info);
    } else {
        print_clean("  %s", ledpanel_error(watch->command->panel));
    }
    putchar('\n');
    print_clean("  Tab: next panel   q: quit   %s", watch->last_event);
    if (*watch->last_run) {
        putchar('\n');
        print_clean("  %s", watch->last_run);
    }
    terminal_end_picture();
}

static uint64_t hash_shown(const struct ledpanel_info *info)
{
    uint64_t hash = hash_bytes(HASH_START, info->shown_segments.masks,
                               info->shown_segments.count * sizeof(uint32_t));

    for (size_t i = 0; i < info->shown_indicators.count; i++) {
        const char *name = info->shown_indicators.items[i].name;

        hash = hash_bytes(hash, name, strlen(name) + 1);
    }
    return hash;
}

/* The model is polled, but the screen is redrawn only if it shows something new. */
static void refresh(struct watch *watch, bool has_results)
{
    ledpanel_info_free(TAKE_PTR(watch->info));
    ledpanel_get_info(watch->command->panel, &watch->info);

    uint64_t hash = watch->info ? hash_shown(watch->info) : 0;
    if (has_results || hash != watch->drawn_hash)
        redraw(watch);
    watch->drawn_hash = hash;
}

static int run_live(struct watch *watch, int signal_fd)
{
    struct pollfd fds[] = {{signal_fd, POLLIN, 0}, {STDIN_FILENO, POLLIN, 0}, {-1, POLLIN, 0}};

    for (int n_ready = 1;;) {
        int strokes[64], r = take_events(watch);

        if (r < 0)
            return r;
        if (now_us(CLOCK_MONOTONIC) >= watch->release_us)
            release_key(watch);
        refresh(watch, n_ready > 0);

        fds[2].fd = ledpanel_get_fd(watch->command->panel);
        n_ready =
            poll(fds, ELEMENTSOF(fds), watch->info && watch->info->simulated ? MODEL_POLL_MS : -1);
        if (fds[0].revents && !terminal_handle_signal(signal_fd))
            return 0;

        size_t n_strokes = fds[1].revents ? terminal_read(strokes, ELEMENTSOF(strokes)) : 0;
        if (fds[1].revents && n_strokes == 0)
            fds[1].fd = -1;
        for (size_t i = 0; i < n_strokes; i++)
            if (!handle_stroke(watch, strokes[i]))
                return 0;
    }
}

/* For a pipe or a file, each new picture is appended to the output. */
static int run_plain(struct watch *watch, bool once)
{
    for (;;) {
        _cleanup_(ledpanel_info_freep) struct ledpanel_info *info = NULL;
        const struct ledpanel_event *event;
        int r = ledpanel_get_info(watch->command->panel, &info);

        if (r < 0 && (once || !(daemon_is_unavailable(r) || r == -ENODEV)))
            return r;
        if (info) {
            print_title(info);
            draw_panel(&watch->canvas, info);
        }
        if (once || fflush(stdout) != 0)
            return 0;
        r = ledpanel_next_event(watch->command->panel, &event, -1);
        if (r < 0 || (r = take_events(watch)) < 0)
            return r;
    }
}

int verb_watch(struct command *command)
{
    bool once = option(command, "once"), is_terminal = isatty(STDOUT_FILENO);
    struct watch watch = {.command = command, .canvas = canvas_on(stdout)};
    int r = once ? 0 : subscribe(command->panel);

    watch.canvas.hotkeys = is_terminal && !once;
    if (r == 0 && (once || !is_terminal)) {
        r = run_plain(&watch, once);
    } else if (r == 0) {
        _cleanup_close_ int signal_fd = terminal_enter();

        r = run_live(&watch, signal_fd);
        release_key(&watch);
        terminal_leave();
        ledpanel_info_free(watch.info);
    }
    return report(command->panel, r);
}
