// SPDX-License-Identifier: MIT
/* This replaces base/log.c, base/timer.c and sources/job.c, so the linker omits those files. */
#include "clockwork.h"

#include <libevdev/libevdev-uinput.h>
#include <sys/timex.h>

#include "base/timer.h"
#include "common/alloc.h"
#include "common/log.h"
#include "display.h"
#include "sources/readers.h"

/* The machine has been suspended for a while, so the two clocks that count from its boot differ. */
#define SUSPENDED_US (1000 * USEC_PER_SEC)
#define NOON_US (1800014400 * USEC_PER_SEC)

struct clockwork world;
static uint64_t started_ns, port_due_ns, parts_due_ns;
static unsigned announced;
static const char *chip_name;

static struct alarm {
    struct timer *timer;
    uint64_t offset_us, due_ns;
} alarms[32];

#define FOR_EACH_ALARM(a) for (struct alarm *a = alarms; a < alarms + ELEMENTSOF(alarms); a++)

struct notes {
    char text[4096], taken[4096];
};

static struct notes command_notes, input_notes, log_notes;

static void note(struct notes *notes, const char *text)
{
    size_t length = strlen(notes->text);

    snprintf(notes->text + length, sizeof(notes->text) - length, "%s%s", length ? ", " : "", text);
}

static const char *take(struct notes *notes)
{
    COPY_STRING(notes->taken, notes->text);
    *notes->text = '\0';
    return notes->taken;
}

const char *commands(void)
{
    return take(&command_notes);
}

const char *input_events(void)
{
    return take(&input_notes);
}

const char *logged(void)
{
    return take(&log_notes);
}

void log_at(int level, const char *format, ...)
{
    if (level < LOG_DEBUG)
        note(&log_notes, FORMAT_ARGUMENTS(format));
}

static uint64_t offset_us_of(clockid_t clock)
{
    return clock == CLOCK_REALTIME   ? world.wall_at_start_us - started_ns / NSEC_PER_USEC
           : clock == CLOCK_BOOTTIME ? SUSPENDED_US
                                     : 0;
}

int clock_gettime(clockid_t clock_id, struct timespec *tp)
{
    *tp = timespec_from_ns(rig_sim.virtual_ns + offset_us_of(clock_id) * NSEC_PER_USEC);
    return 0;
}

int adjtimex(struct timex *ntx)
{
    ntx->maxerror = world.is_synced ? 1000 : 16000000;
    return 0;
}

static struct alarm *alarm_of(const struct timer *timer)
{
    FOR_EACH_ALARM(alarm)
    if (alarm->timer == timer)
        return alarm;
    abort();
}

void timer_init(struct timer *timer, clockid_t clock, void (*callback)(void *), void *userdata)
{
    *timer = (struct timer){.callback = callback, .userdata = userdata};
    *alarm_of(NULL) = (struct alarm){timer, offset_us_of(clock), NEVER};
}

void timer_set(struct timer *timer, uint64_t when_us)
{
    struct alarm *alarm = alarm_of(timer);

    alarm->due_ns = when_us == NEVER
                        ? NEVER
                        : (MAX(when_us, alarm->offset_us) - alarm->offset_us) * NSEC_PER_USEC;
}

void timer_done(struct timer *timer)
{
    alarm_of(timer)->timer = NULL;
}

/* A panel throttles only the saving of its state, which has no directory here. */
void throttle_init(struct throttle *throttle, uint64_t interval_us, void (*callback)(void *),
                   void *userdata)
{
}

void throttle_request(struct throttle *throttle)
{
}

void throttle_done(struct throttle *throttle)
{
}

sd_event *event_loop(void)
{
    abort();
}

struct job {
    struct timer timer;
    struct reading reading;
    uint64_t done_us;
    int result;
};

struct job *job_start(const struct reader *reader, struct reading *reading, void (*done)(void *),
                      void *userdata)
{
    struct job *job = NEW(struct job, 1);

    job->reading = *reading;
    job->reading.taken_us = now_us(CLOCK_BOOTTIME);
    job->reading.age_us = world.written_us ? job->reading.taken_us - world.written_us : 0;
    job->result = world.file ? 0 : FAIL(&job->reading.why, -ENOENT, "it is gone");
    COPY_STRING(job->reading.text, world.file ?: "");
    job->done_us = now_us(CLOCK_BOOTTIME) + world.reading_takes_us;
    timer_init(&job->timer, CLOCK_BOOTTIME, done, userdata);
    timer_set(&job->timer, job->done_us);
    world.n_readings++;
    return job;
}

bool job_collect(const struct job *job, struct reading *ret, int *ret_result)
{
    if (now_us(CLOCK_BOOTTIME) < job->done_us)
        return false;
    *ret = job->reading;
    *ret_result = job->result;
    return true;
}

void job_free(struct job *job)
{
    if (job)
        timer_done(&job->timer);
    free(job);
}

int libevdev_uinput_create_from_device(const struct libevdev *dev, int uinput_fd,
                                       struct libevdev_uinput **uinput_dev)
{
    *uinput_dev = (struct libevdev_uinput *)&input_notes;
    return world.refuses_uinput ? -EACCES : 0;
}

int libevdev_uinput_write_event(const struct libevdev_uinput *uinput_dev, unsigned int type,
                                unsigned int code, int value)
{
    _cleanup_free_ char *text = xasprintf("%s %d", libevdev_event_code_get_name(type, code), value);

    if (type != EV_SYN)
        note(&input_notes, text);
    return 0;
}

void libevdev_uinput_destroy(struct libevdev_uinput *uinput_dev)
{
}

static void note_warning(void *userdata, const char *name, const struct reason *why)
{
    note(userdata, name);
}

const char *warnings(void)
{
    static struct notes names;

    panel_list_warnings(world.panel, true, note_warning, &names);
    return take(&names);
}

static void on_changed(struct panel_listener *self, struct panel *panel, unsigned changes)
{
    announced |= changes;
    world.changes |= changes;
}

static bool is_watched(struct panel_listener *self, const struct panel *panel)
{
    return false;
}

static void on_progress(struct panel_listener *self, struct panel *panel)
{
}

static void on_key(struct panel_listener *self, struct panel *panel, const char *name,
                   const char *action, uint64_t usec)
{
}

static void on_switch(struct panel_listener *self, struct panel *panel, const char *name, bool on,
                      uint64_t usec)
{
}

static void on_turn(struct panel_listener *self, struct panel *panel, const char *name, int detents,
                    uint64_t usec)
{
    world.n_detents[detents > 0] += (unsigned)abs(detents);
}

static void on_run(struct panel_listener *self, struct panel *panel, const char *setting,
                   const char *value)
{
    _cleanup_free_ char *text = value ? xasprintf("%s=%s", setting, value) : xstrdup(setting);

    note(&command_notes, text);
}

static bool can_run(struct panel_listener *self)
{
    return world.has_runner;
}

static bool on_timer_end(struct panel_listener *self, struct panel *panel, const char *layer)
{
    return true;
}

static struct panel_listener listener = {.changed = on_changed,
                                         .is_watched = is_watched,
                                         .progressed = on_progress,
                                         .key = on_key,
                                         .switched = on_switch,
                                         .turned = on_turn,
                                         .run = on_run,
                                         .can_run = can_run,
                                         .timer_ended = on_timer_end};

static void check_announcements(bool is_new_panel)
{
    static struct panel_state known;
    static struct notes known_layers, known_warnings;
    const struct panel_state *now = panel_state(world.panel);

    LIST_FOR_EACH (layer, now->controls.layers.top) {
        note(&known_layers, layer->name);
        note(&known_layers, layer->page);
    }
    note(&known_warnings, warnings());

    unsigned changes =
        (now->online != known.online) * CHANGED_STATE |
        (now->pressed != known.pressed) * CHANGED_PRESSED |
        (now->switches != known.switches) * CHANGED_SWITCHES |
        (now->conditions != known.conditions) * CHANGED_CONDITIONS |
        (now->controls.enabled != known.controls.enabled) * CHANGED_ENABLED |
        (now->controls.brightness != known.controls.brightness) * CHANGED_BRIGHTNESS |
        !streq(known_layers.text, known_layers.taken) * CHANGED_LAYERS |
        !streq(known_warnings.text, known_warnings.taken) * CHANGED_WARNINGS;
    if (!is_new_panel && changes & ~announced)
        fail_msg("the change 0x%x was not announced", changes & ~announced);
    known = *now;
    take(&known_layers);
    take(&known_warnings);
    announced = 0;
}

/* When the parts' thread would wake up: for its timer, for an interrupt or for the main thread. */
static uint64_t parts_wake_ns(void)
{
    const struct parts *parts = panel_link(world.panel)->parts;
    uint64_t wake_ns = parts_due_ns;

    if (!parts)
        return NEVER;
    FOR_EACH_PART (part, parts) {
        for (unsigned i = 0; i < part->config->n_lines && part_waits_for_edges(part); i++) {
            const struct sim_contact *contact = (struct sim_contact *)part->lines[i];

            if (contact->first_change < contact->n_changes)
                wake_ns = MIN(wake_ns, contact->changes[contact->first_change].ns);
        }
    }
    if (parts->lit != parts->written || parts->n_checks != parts->n_checked)
        return 0;
    return wake_ns == NEVER ? NEVER : wake_ns + world.parts_are_late_us * NSEC_PER_USEC;
}

static void open_parts(struct parts *parts)
{
    struct reason why;

    FOR_EACH_PART (part, parts) {
        for (unsigned i = 0; i < part->config->n_lines; i++)
            part->addresses[i] = sim_contact_named(&rig_sim, &part->config->lines[i])->address;
        assert_int_equal(
            part_open_lines(part->config, &rig_sim.backend, part->addresses, part->lines, &why), 0);
    }
    parts->n_checks++;
}

/* One round of the wire thread and of the parts' thread, and then of the main thread. */
static void serve(void)
{
    bool has_results = false;

    port_due_ns = port_serve(&panel_link(world.panel)->port, &has_results);
    if (parts_wake_ns() <= rig_sim.virtual_ns) {
        parts_due_ns =
            parts_serve(panel_link(world.panel)->parts, rig_sim.virtual_ns, &has_results);
        world.n_part_wakeups++;
    }
    if (has_results) {
        panel_collect_inputs(world.panel);
        panel_collect_status(world.panel);
        port_due_ns = 0;
    }
    check_announcements(false);
}

void run_to(unsigned ms)
{
    uint64_t end_ns = started_ns + ms * NSEC_PER_MSEC;

    for (;;) {
        struct alarm *first = alarms;

        serve();
        FOR_EACH_ALARM(alarm)
        if (alarm->timer && (!first->timer || alarm->due_ns < first->due_ns))
            first = alarm;

        uint64_t next_ns = MIN(MIN(first->due_ns, port_due_ns), parts_wake_ns());
        if (next_ns > MAX(end_ns, rig_sim.virtual_ns))
            break;
        rig_sim.virtual_ns = MAX(rig_sim.virtual_ns, next_ns);
        if (first->due_ns <= rig_sim.virtual_ns) {
            first->due_ns = NEVER;
            assert_true(++world.n_wakeups < 100000);
            first->timer->callback(first->timer->userdata);
        }
    }
    rig_sim.virtual_ns = MAX(rig_sim.virtual_ns, end_ns);
    board_settle(world.board);
}

const char *seen_at(unsigned ms)
{
    struct shape shape = digits(world.board->config->layout.shape.n_cells, POINTS);
    uint32_t cells[CELLS_MAX] = {0};

    run_to(ms);
    for (unsigned i = 0; i < 8 * shape.n_cells; i++)
        cells[i / 8] |= model_is_lit(world.board->model, 0, i / 8 + 1, i % 8 + 1) << i % 8;
    return world.board->model->chip.on ? read_digits(&shape, cells) : "off";
}

void reload(const char *settings)
{
    _cleanup_(config_errors_done) struct config_errors errors = {0};
    _cleanup_free_ char *text = rig_section(chip_name, settings);
    struct panel *predecessor = world.panel;
    struct config config;

    assert_int_equal(config_load_bytes("test.conf", text, strlen(text), &config, &errors), 0);
    world.panel = panel_new(config.panels[0], &listener, true);
    if (predecessor) {
        _cleanup_free_ char *records = panel_snapshot(predecessor, true);

        panel_restore(world.panel, records);
        panel_inherit(world.panel, predecessor);
        panel_inherit_grab(world.panel, predecessor);
        panel_free(predecessor);
    }
    rig_restart_with(&panel_link(world.panel)->port);
    if (panel_link(world.panel)->parts)
        open_parts(panel_link(world.panel)->parts);
    panel_update(world.panel, 0);
    check_announcements(true);
}

int clockwork_teardown(void **state)
{
    if (world.panel)
        panel_free(TAKE_PTR(world.panel));
    return rig_teardown(state);
}

void start(const char *chip, const char *settings)
{
    clockwork_teardown(NULL);
    setenv("TZ", "UTC", true);
    chip_name = chip;
    world = (struct clockwork){.board = rig_chip(chip, "%s", settings),
                               .wall_at_start_us = NOON_US,
                               .reading_takes_us = USEC_PER_MSEC,
                               .file = "1",
                               .has_runner = true};
    started_ns = rig_sim.virtual_ns;
    command_notes = input_notes = log_notes = (struct notes){0};
    reload(settings);
}
