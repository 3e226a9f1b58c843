// SPDX-License-Identifier: MIT
/* Events and calls through restarts, reloads, forks and threads. */
#include <poll.h>
#include <pthread.h>
#include <sys/wait.h>
#include <systemd/sd-bus.h>

#include "stage.h"

static bool is_readable(int fd, int timeout_ms)
{
    return poll(&(struct pollfd){.fd = fd, .events = POLLIN}, 1, timeout_ms) > 0;
}

/* Takes events until the descriptor stays quiet. One that is always readable fails the test. */
static void settle(struct ledpanel *handle)
{
    const struct ledpanel_event *event;

    for (int round = 0; is_readable(ledpanel_get_fd(handle), 100); round++) {
        assert_in_range(round, 0, 100);
        assert_in_range(ledpanel_next_event(handle, &event, 0), 0, 1);
    }
}

static void expect_key(const char *action)
{
    assert_ok(ledpanel_sim_set_key(panel, "a", streq(action, "press")));
    expect_event(panel, LEDPANEL_EVENT_KEY, "a", action);
}

static struct ledpanel_options *bound_layer(const char *name)
{
    struct ledpanel_options *options = ledpanel_options_new();

    ledpanel_options_set_string(options, "layer", name);
    ledpanel_options_set_flag(options, "bound", true);
    return options;
}

static int show_bound(struct ledpanel *handle, const char *text)
{
    struct ledpanel_options *options = bound_layer(text);
    int r = ledpanel_show_text(handle, text, options);

    ledpanel_options_free(options);
    return r;
}

/* A child that only has its copies of the descriptors. It ends when *ret_fd is closed. */
static pid_t fork_idle_child(int *ret_fd)
{
    int ends[2];

    assert_ok(pipe(ends));

    pid_t child = fork();
    if (child == 0) {
        close(ends[1]);
        _exit((int)read(ends[0], ends, 1));
    }
    close(ends[0]);
    *ret_fd = ends[1];
    return child;
}

static void end_idle_child(pid_t child, int fd)
{
    kill(child, SIGKILL);
    waitpid(child, NULL, 0);
    close(fd);
}

TEST(events_need_a_subscription_and_a_timeout_ends_the_wait)
{
    const struct ledpanel_event *event;

    assert_fails(panel, ledpanel_next_event(panel, &event, 0), EINVAL, "ledpanel_subscribe()");
    assert_ok(ledpanel_subscribe(panel, LEDPANEL_WANT_INPUT));
    assert_ok(ledpanel_show_timer(panel, 0, NULL));
    assert_int_equal(ledpanel_next_event(panel, &event, 100), 0);
}

TEST(each_type_of_event_arrives)
{
    struct ledpanel *oven = ledpanel_new(LEDPANEL_BUS_USER, "oven");

    assert_ok(ledpanel_subscribe(oven, LEDPANEL_WANT_INPUT));
    assert_ok(ledpanel_subscribe(oven, LEDPANEL_WANT_TIMERS));
    assert_ok(ledpanel_sim_turn(oven, "knob", -1, 2));
    assert_int_equal(expect_event(oven, LEDPANEL_EVENT_TURN, "knob", "turn")->value, -1);
    assert_ok(ledpanel_sim_set_switch(oven, "door", true));

    const struct ledpanel_event *event = expect_event(oven, LEDPANEL_EVENT_SWITCH, "door", "on");
    assert_ok(ledpanel_show_timer(oven, 0, NULL));
    assert_true(event->value == 1 && event->usec > 0 && streq(event->name, "door"));
    /*
     * The call above has read the signal from the socket, and the descriptor must still be
     * readable.
     */
    assert_true(is_readable(ledpanel_get_fd(oven), 0));
    expect_event(oven, LEDPANEL_EVENT_TIMER_DONE, "default", "");
    assert_ok(ledpanel_sim_set_switch(oven, "door", false));
    assert_int_equal(expect_event(oven, LEDPANEL_EVENT_SWITCH, "door", "off")->value, 0);
    assert_ok(ledpanel_subscribe(oven, LEDPANEL_WANT_CHANGES));
    assert_ok(ledpanel_set_brightness(oven, 1));
    expect_event(oven, LEDPANEL_EVENT_CHANGED, "", "");
    ledpanel_free(oven);
}

static void expect_frames_of_a_blink(void)
{
    struct ledpanel_options *options = ledpanel_options_new();

    ledpanel_options_set_flag(options, "blink", true);
    assert_ok(ledpanel_show_text(panel, "1", options));
    settle(panel);
    for (unsigned i = 0; i < 2; i++)
        expect_event(panel, LEDPANEL_EVENT_CHANGED, "", "");
    ledpanel_options_free(options);
}

TEST(frames_go_on_with_a_new_daemon)
{
    assert_ok(ledpanel_subscribe(panel, LEDPANEL_WANT_FRAMES));
    expect_frames_of_a_blink();
    stop_daemon(SIGTERM);
    start_daemon();
    expect_frames_of_a_blink();
}

TEST(a_key_from_anyone_but_the_daemon_is_ignored)
{
    _cleanup_(sd_bus_flush_close_unrefp) sd_bus *stranger = NULL;
    char **names;

    assert_ok(ledpanel_subscribe(panel, LEDPANEL_WANT_INPUT));
    assert_true(sd_bus_open_user(&stranger) >= 0);
    assert_true(sd_bus_list_names(stranger, &names, NULL) >= 0);
    /* It goes to each connection by name, and at the end of the list, to all of them. */
    for (char **name = names;; name++) {
        _cleanup_(sd_bus_message_unrefp) sd_bus_message *signal = NULL;

        sd_bus_message_new_signal(stranger, &signal, "/org/ledpanel1/panel/front",
                                  "org.ledpanel1.Input", "Key");
        sd_bus_message_append(signal, "sst", "forged", "press", UINT64_C(1));
        if (*name)
            sd_bus_message_set_destination(signal, *name);
        assert_true(sd_bus_send(stranger, signal, NULL) >= 0);
        if (!*name)
            break;
        free(*name);
    }
    free(names);
    assert_true(sd_bus_call_method(stranger, "org.freedesktop.DBus", "/", "org.freedesktop.DBus",
                                   "GetId", NULL, NULL, "") >= 0);
    expect_key("press");
}

TEST(a_held_key_is_released_and_events_go_on_whatever_restarts)
{
    int fd = ledpanel_get_fd(panel);

    assert_ok(ledpanel_subscribe(panel, LEDPANEL_WANT_INPUT));
    expect_key("press");
    stop_daemon(SIGKILL);
    expect_event(panel, LEDPANEL_EVENT_KEY, "a", "release");
    start_daemon();
    expect_key("press");
    stop_bus();
    expect_event(panel, LEDPANEL_EVENT_KEY, "a", "release");
    start_bus();
    expect_key("release");
    expect_key("press");
    assert_int_equal(ledpanel_get_fd(panel), fd);
}

TEST(the_first_call_after_a_restart_of_the_bus_is_done)
{
    assert_ok(ledpanel_show_text(panel, "1", NULL));
    stop_bus();
    /*
     * The daemon's retry interval grows, so the call will arrive before the daemon has reconnected.
     */
    usleep(400000);
    start_bus();
    assert_ok(ledpanel_show_text(panel, "2", NULL));
    assert_string_equal(text_of(NULL), "2");
}

TEST(a_look_for_events_never_waits_for_a_frozen_daemon_or_bus)
{
    const struct ledpanel_event *event;

    assert_ok(ledpanel_subscribe(panel, LEDPANEL_WANT_INPUT | LEDPANEL_WANT_FRAMES));
    assert_ok(ledpanel_reload(panel));
    kill(daemon_pid, SIGSTOP);
    /* A blocked call would take 25 s. This ends the process if it comes to that. */
    alarm(20);
    settle(panel);
    stop_bus();
    start_bus();
    kill(bus_pid, SIGSTOP);
    for (unsigned i = 0; i < 5; i++)
        assert_in_range(ledpanel_next_event(panel, &event, 100), 0, 1);
    alarm(0);
    kill(bus_pid, SIGCONT);
    kill(daemon_pid, SIGCONT);
    await_text(NULL, "");
    expect_key("press");
}

TEST(a_subscriber_is_told_when_it_loses_access)
{
    const struct ledpanel_event *event;

    assert_ok(ledpanel_subscribe(panel, LEDPANEL_WANT_INPUT));
    deny_access();
    assert_fails(panel, ledpanel_next_event(panel, &event, PATIENCE_MS), EACCES, "usermod");
}

TEST(an_idle_child_causes_no_spin_and_keeps_no_bound_layer)
{
    int fd;

    assert_ok(ledpanel_subscribe(panel, LEDPANEL_WANT_INPUT));
    settle(panel);

    pid_t child = fork_idle_child(&fd);
    stop_bus();
    settle(panel);
    start_bus();
    expect_key("press");
    settle(panel);
    end_idle_child(child, fd);

    assert_ok(show_bound(panel, "1"));
    child = fork_idle_child(&fd);
    ledpanel_free(TAKE_PTR(panel));
    await_text(NULL, "");
    end_idle_child(child, fd);
}

TEST(a_child_may_use_or_free_the_handle_without_harm_to_its_parent)
{
    int fd = ledpanel_get_fd(panel);

    assert_ok(ledpanel_subscribe(panel, LEDPANEL_WANT_INPUT));
    assert_ok(show_bound(panel, "1"));
    for (unsigned uses = 0; uses < 2; uses++) {
        pid_t child = fork();
        int status;

        if (child == 0) {
            bool works = !uses || (show_bound(panel, "2") == 0 && ledpanel_get_fd(panel) == fd);

            ledpanel_free(panel);
            _exit(!works);
        }
        assert_true(waitpid(child, &status, 0) == child && status == 0);
        await_text(NULL, "1");
    }
    expect_key("press");
}

TEST(a_child_has_events_and_a_bound_layer_of_its_own)
{
    int fd = ledpanel_get_fd(panel), status;

    assert_ok(ledpanel_subscribe(panel, LEDPANEL_WANT_INPUT | LEDPANEL_WANT_CHANGES));
    settle(panel);

    pid_t child = fork();
    if (child == 0) {
        const struct ledpanel_event *event;
        bool works = ledpanel_next_event(panel, &event, PATIENCE_MS) == 1 &&
                     show_bound(panel, "2") == 0 && ledpanel_sim_set_key(panel, "a", true) == 0;

        while (works && event->type != LEDPANEL_EVENT_KEY)
            works = ledpanel_next_event(panel, &event, PATIENCE_MS) == 1;
        works = works && streq(text_of(NULL), "2") && ledpanel_get_fd(panel) == fd;
        ledpanel_free(panel);
        _exit(!works);
    }
    assert_true(waitpid(child, &status, 0) == child && status == 0);
    expect_event(panel, LEDPANEL_EVENT_KEY, "a", "press");
}

TEST(only_the_key_that_is_still_held_is_released_when_the_daemon_dies)
{
    const struct ledpanel_event *event;

    write_config("[panel front]\nchip = tm1638\nclk = x:1\ndio = x:2\nstb = x:3\n",
                 "long-press = off\nrepeat = off\nkey.a = k1/ks1\nkey.b = k1/ks2\n");
    assert_ok(ledpanel_reload(panel));
    assert_ok(ledpanel_subscribe(panel, LEDPANEL_WANT_INPUT));
    expect_key("press");
    assert_ok(ledpanel_sim_set_key(panel, "b", true));
    expect_event(panel, LEDPANEL_EVENT_KEY, "b", "press");
    expect_key("release");
    stop_daemon(SIGKILL);
    expect_event(panel, LEDPANEL_EVENT_KEY, "b", "release");
    assert_int_equal(ledpanel_next_event(panel, &event, 0), 0);
}

static void on_alarm(int number)
{
}

TEST(a_signal_ends_a_wait)
{
    const struct ledpanel_event *event;

    assert_ok(ledpanel_subscribe(panel, LEDPANEL_WANT_INPUT));
    signal(SIGALRM, on_alarm);
    ualarm(10000, 10000);
    int r = ledpanel_next_event(panel, &event, PATIENCE_MS);
    ualarm(0, 0);
    signal(SIGALRM, SIG_DFL);
    assert_int_equal(r, -EINTR);
}

TEST(a_subscriber_may_wait_for_a_daemon_and_hears_when_it_comes_or_the_bus_goes)
{
    stop_daemon(SIGTERM);
    assert_int_equal(ledpanel_subscribe(panel, LEDPANEL_WANT_CHANGES), -ECONNREFUSED);
    assert_ok(ledpanel_subscribe(panel, LEDPANEL_WANT_CHANGES | LEDPANEL_WANT_NO_START));
    settle(panel);
    start_daemon();
    expect_event(panel, LEDPANEL_EVENT_CHANGED, "", "");
    settle(panel);
    kill(bus_pid, SIGKILL);
    expect_event(panel, LEDPANEL_EVENT_CHANGED, "", "");
}

TEST(a_subscriber_to_the_list_hears_only_of_reloads_and_restarts)
{
    const struct ledpanel_event *event;

    assert_ok(ledpanel_subscribe(panel, LEDPANEL_WANT_PANELS));
    settle(panel);
    assert_ok(ledpanel_show_text(panel, "1", NULL));
    assert_int_equal(ledpanel_next_event(panel, &event, 100), 0);
    write_config("", "");
    assert_ok(ledpanel_reload(panel));
    expect_event(panel, LEDPANEL_EVENT_CHANGED, "", "");
    settle(panel);
    stop_daemon(SIGTERM);
    expect_event(panel, LEDPANEL_EVENT_CHANGED, "", "");
}

/* Returns NULL if all went well. cmocka's assertions are for the main thread only. */
static void *count_on(void *name)
{
    struct ledpanel *own = ledpanel_new(LEDPANEL_BUS_USER, name);
    bool works = ledpanel_subscribe(own, LEDPANEL_WANT_TIMERS) == 0;

    for (unsigned i = 0; i < 100 && works; i++) {
        const struct ledpanel_event *event;
        struct ledpanel_info *info = NULL;

        works = ledpanel_show_timer(own, 0, NULL) == 0 &&
                ledpanel_next_event(own, &event, PATIENCE_MS) == 1 &&
                ledpanel_show_number(own, i, NULL) == 0 && ledpanel_get_info(own, &info) == 0 &&
                strtoul(info->text, NULL, 10) == i && streq(info->name, name);
        ledpanel_info_free(info);
    }
    ledpanel_free(own);
    return works ? NULL : name;
}

TEST(two_handles_work_in_two_threads)
{
    pthread_t thread;
    void *result;

    assert_ok(pthread_create(&thread, NULL, count_on, "oven"));
    assert_null(count_on("front"));
    assert_ok(pthread_join(thread, &result));
    assert_null(result);
}

RUN_TESTS(STAGED(events_need_a_subscription_and_a_timeout_ends_the_wait),
          STAGED(each_type_of_event_arrives), STAGED(frames_go_on_with_a_new_daemon),
          STAGED(a_key_from_anyone_but_the_daemon_is_ignored),
          STAGED(a_held_key_is_released_and_events_go_on_whatever_restarts),
          STAGED(the_first_call_after_a_restart_of_the_bus_is_done),
          STAGED(a_look_for_events_never_waits_for_a_frozen_daemon_or_bus),
          STAGED(a_subscriber_is_told_when_it_loses_access),
          STAGED(an_idle_child_causes_no_spin_and_keeps_no_bound_layer),
          STAGED(a_child_may_use_or_free_the_handle_without_harm_to_its_parent),
          STAGED(a_child_has_events_and_a_bound_layer_of_its_own),
          STAGED(only_the_key_that_is_still_held_is_released_when_the_daemon_dies),
          STAGED(a_signal_ends_a_wait),
          STAGED(a_subscriber_to_the_list_hears_only_of_reloads_and_restarts),
          STAGED(a_subscriber_may_wait_for_a_daemon_and_hears_when_it_comes_or_the_bus_goes),
          STAGED(two_handles_work_in_two_threads))
