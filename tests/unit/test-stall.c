// SPDX-License-Identifier: MIT
/* The check for a stalled bus, against a peer that reads only when the test lets it. */
#include <pthread.h>
#include <sys/socket.h>

#include "dbus/stall.h"
#include "display.h"

static sd_bus *open_end(int fd, bool is_server)
{
    sd_bus *bus;

    assert_true(sd_bus_new(&bus) >= 0);
    sd_bus_set_fd(bus, fd, fd);
    sd_bus_set_server(bus, is_server, SD_ID128_NULL);
    sd_bus_set_anonymous(bus, true);
    assert_true(sd_bus_start(bus) >= 0);
    return bus;
}

static void open_pair(sd_bus **ours, sd_bus **peer)
{
    int ends[2];

    assert_int_equal(socketpair(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK, 0, ends), 0);
    *ours = open_end(ends[0], false);
    *peer = open_end(ends[1], true);
    while (sd_bus_is_ready(*ours) <= 0 || sd_bus_is_ready(*peer) <= 0)
        assert_true(sd_bus_process(*ours, NULL) >= 0 && sd_bus_process(*peer, NULL) >= 0);
}

static void send_traffic(struct stall *stall)
{
    assert_true(sd_bus_emit_signal(stall->bus, "/", "a.b", "C", "") >= 0);
    stall_note_traffic(stall);
}

static void note_stall(void *userdata)
{
    *(bool *)userdata = true;
}

static void a_stall_just_after_an_answer_is_noticed(void **state)
{
    _cleanup_(sd_event_unrefp) sd_event *loop = NULL;
    _cleanup_(sd_bus_close_unrefp) sd_bus *ours = NULL, *peer = NULL;
    bool has_stalled = false;
    struct stall stall;

    assert_true(sd_event_default(&loop) >= 0);
    open_pair(&ours, &peer);
    sd_bus_attach_event(ours, loop, 0);
    stall_init(&stall, note_stall, &has_stalled);
    stall_watch(&stall, ours);

    send_traffic(&stall);
    assert_true(sd_event_run(loop, 30 * USEC_PER_SEC) > 0); /* the check, which asks the peer */
    while (sd_bus_process(peer, NULL) > 0)
        ;
    send_traffic(&stall);
    while (!has_stalled)
        assert_true(sd_event_run(loop, 30 * USEC_PER_SEC) > 0);
    stall_done(&stall);
}

static void *read_until_closed(void *peer)
{
    for (int r; (r = sd_bus_process(peer, NULL)) >= 0;)
        if (r == 0)
            sd_bus_wait(peer, NEVER);
    return NULL;
}

static METHOD(count_signal)
{
    *(unsigned *)userdata += sd_bus_message_is_signal(message, "a.b", "C") > 0;
    return 0;
}

static void what_is_queued_at_the_end_reaches_a_bus_that_reads(void **state)
{
    _cleanup_(sd_bus_close_unrefp) sd_bus *ours = NULL, *peer = NULL;
    unsigned n_sent = 0, n_received = 0;
    pthread_t reader;

    open_pair(&ours, &peer);
    assert_true(sd_bus_add_filter(peer, NULL, count_signal, &n_received) >= 0);
    setsockopt(sd_bus_get_fd(ours), SOL_SOCKET, SO_SNDBUF, &(int){1}, sizeof(int));
    for (uint64_t n_queued = 0; n_queued == 0; n_sent++) {
        assert_true(sd_bus_emit_signal(ours, "/", "a.b", "C", "") >= 0);
        sd_bus_get_n_queued_write(ours, &n_queued);
    }
    assert_int_equal(pthread_create(&reader, NULL, read_until_closed, peer), 0);
    bus_flush_unless_stalled(ours);
    sd_bus_close(ours);
    pthread_join(reader, NULL);
    assert_int_equal(n_received, n_sent);
}

RUN_TESTS(T(a_stall_just_after_an_answer_is_noticed),
          T(what_is_queued_at_the_end_reaches_a_bus_that_reads))
