// SPDX-License-Identifier: MIT
/* ledpanel-mqtt, between the daemon and a mosquitto on the loopback interface. */
#include <arpa/inet.h>
#include <mosquitto.h>
#include <signal.h>
#include <sys/prctl.h>
#include <sys/wait.h>

#include "bench.h"
#include "ledpanel.h"

#define PANEL "ledpanel/bench/p0"
#define SAMPLES 301
#define KEEPALIVE_SECONDS 30
#define REST_SECONDS 65
#define FLOOD 10000
#define N_FLOODS 3
#define PATIENCE_MS 20000

static struct mosquitto *client;
static char awaited_topic[64], awaited_payload[64];
static double arrival_ms;

static void on_message(struct mosquitto *unused, void *userdata,
                       const struct mosquitto_message *message)
{
    if (streq(message->topic, awaited_topic) && strstr(message->payload ?: "", awaited_payload))
        arrival_ms = now_ms();
}

/* Returns the time at which a message arrives. */
static double await(const char *topic, const char *payload)
{
    double end_ms = now_ms() + PATIENCE_MS;

    COPY_STRING(awaited_topic, topic);
    COPY_STRING(awaited_payload, payload);
    for (arrival_ms = 0; arrival_ms == 0;)
        stage_must(now_ms() < end_ms ? -mosquitto_loop(client, 1000, 1) : -ETIMEDOUT, topic);
    return arrival_ms;
}

static void publish_number(unsigned number, char text[16])
{
    snprintf(text, 16, "%04u", number);
    MUST(-mosquitto_publish(client, NULL, PANEL "/text/set", 4, text, 0, false));
}

static int find_free_port(void)
{
    _cleanup_close_ int fd = socket(AF_INET, SOCK_STREAM, 0);
    struct sockaddr_in address = {.sin_family = AF_INET, .sin_addr = {htonl(INADDR_LOOPBACK)}};

    MUST(bind(fd, (struct sockaddr *)&address, sizeof(address)));
    MUST(getsockname(fd, (struct sockaddr *)&address, &(socklen_t){sizeof(address)}));
    return ntohs(address.sin_port);
}

/* The program gets its configuration as its standard input. */
static pid_t start(const char *const *argv, const char *config)
{
    _cleanup_(fclosep) FILE *file = check_alloc(tmpfile());

    fputs(config, file);
    fflush(file);

    pid_t pid = MUST(fork());
    if (pid == 0) {
        prctl(PR_SET_PDEATHSIG, SIGKILL);
        dup2(fileno(file), STDIN_FILENO);
        if (freopen("/dev/null", "w", stderr))
            execvp(argv[0], (char **)argv);
        _exit(EXIT_FAILURE);
    }
    return pid;
}

static void stop(pid_t pid)
{
    kill(pid, SIGTERM);
    waitpid(pid, NULL, 0);
}

/* The state is published only after the frame has been sent, so this is an upper bound. */
static void bench_text(sd_bus *bus)
{
    double samples[SAMPLES];
    unsigned n_wrong = 0;

    for (unsigned i = 0; i < SAMPLES; i++) {
        unsigned number = i % 2 ? 1234 : 5678;
        char text[16];

        usleep(30000);

        double start_ms = now_ms();
        publish_number(number, text);
        samples[i] = await(PANEL "/text", text) - start_ms;
        n_wrong += !stage_shows(bus, 0, number);
    }

    double ms = percentile(samples, SAMPLES, 95);
    report("MQTT: a publish to the frame and its state", "5 ms at the 95th percentile",
           ms < 5 && n_wrong == 0, "%.2f ms (median %.2f ms)", ms,
           percentile(samples, SAMPLES, 50));
}

/* The event's time is that of the scan, which is before the signal, so this is a bound too. */
static void bench_key(void)
{
    struct ledpanel *panel = check_alloc(ledpanel_new(LEDPANEL_BUS_USER, NULL));
    const struct ledpanel_event *event;
    double samples[SAMPLES];

    MUST(ledpanel_subscribe(panel, LEDPANEL_WANT_INPUT));
    for (unsigned i = 0; i < SAMPLES; i++) {
        MUST(ledpanel_sim_set_key(panel, "a", i % 2 == 0));
        samples[i] = await(PANEL "/key/a", i % 2 ? "release" : "press");
        MUST(ledpanel_next_event(panel, &event, PATIENCE_MS) - 1);
        samples[i] -= (double)event->usec / 1000;
        usleep(30000);
    }
    MUST(ledpanel_sim_set_key(panel, "a", false));
    ledpanel_free(panel);

    double ms = percentile(samples, SAMPLES, 95);
    report("MQTT: a key's scan to its message", "5 ms at the 95th percentile", ms < 5,
           "%.2f ms (median %.2f ms)", ms, percentile(samples, SAMPLES, 50));
}

static void bench_flood(sd_bus *bus, pid_t bridge)
{
    unsigned before_kib = usage_of(bridge).anonymous_kib, n_shown = 0;
    double slowest_ms = 0;
    char text[16];

    for (unsigned flood = 0; flood < N_FLOODS; flood++) {
        double start_ms = now_ms();

        for (unsigned i = 0; i < FLOOD; i++)
            publish_number(i, text);

        double end_ms = await(PANEL "/text", text);
        slowest_ms = MAX(slowest_ms, end_ms - start_ms);
        n_shown += stage_shows(bus, 0, FLOOD - 1);
        publish_number(1, text);
        await(PANEL "/text", text);
    }

    unsigned after_kib = usage_of(bridge).anonymous_kib;
    report("MQTT: three floods of 10,000 texts", "The last is shown; memory does not grow",
           n_shown == N_FLOODS && after_kib <= before_kib,
           "Shown %u times, within %.0f ms; %u KiB before and %u KiB after", n_shown, slowest_ms,
           before_kib, after_kib);
    report("MQTT: anonymous memory without TLS", "1536 KiB", after_kib <= 1536, "%u KiB",
           after_kib);
}

static void bench_rest(pid_t bridge)
{
    sleep(1);

    unsigned long before = usage_of(bridge).wake_ups;
    sleep(REST_SECONDS);

    unsigned long count = usage_of(bridge).wake_ups - before;
    report("MQTT: wake-ups in 65 s at rest, with a clock",
           "Only the keepalive: two pings and their answers",
           count <= 2UL * (REST_SECONDS / KEEPALIVE_SECONDS), "%lu", count);
}

void bench_mqtt(void)
{
    int port = find_free_port();
    _cleanup_free_ char *broker_config =
        xasprintf("listener %d 127.0.0.1\nallow_anonymous true\nset_tcp_nodelay true\n", port);
    _cleanup_free_ char *config = xasprintf("broker = 127.0.0.1:%d\nnode = bench\n", port);
    pid_t broker = start((const char *[]){"mosquitto", "-c", "/dev/stdin", NULL}, broker_config);

    start_one_panel("key.a = k1/ks1\nidle = clock %M%S");
    mosquitto_lib_init();
    client = check_alloc(mosquitto_new(NULL, true, NULL));
    mosquitto_int_option(client, MOSQ_OPT_TCP_NODELAY, true);
    mosquitto_message_callback_set(client, on_message);
    for (unsigned i = 0; mosquitto_connect(client, "127.0.0.1", port, 600) != 0; i++)
        stage_must(i < 100 ? usleep(100000) : -ETIMEDOUT, "mosquitto");
    mosquitto_subscribe_multiple(client, NULL, 3,
                                 (char *[]){"ledpanel/bench/status", PANEL "/text", PANEL "/key/a"},
                                 0, 0, NULL);

    _cleanup_(sd_bus_flush_close_unrefp) sd_bus *bus = stage_connect();
    pid_t bridge =
        start((const char *[]){LEDPANEL_MQTT, "--user", "-c", "/dev/stdin", NULL}, config);
    await("ledpanel/bench/status", "online");
    bench_rest(bridge);
    bench_text(bus);
    bench_key();
    bench_flood(bus, bridge);

    stop(bridge);
    mosquitto_destroy(client);
    mosquitto_lib_cleanup();
    stop(broker);
    stage_stop();
}
