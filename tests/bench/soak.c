// SPDX-License-Identifier: MIT
/*
 * Ten clients update a panel each, press its key and break its wires. Outside a fault, the model is
 * read after every update, and must show exactly that update.
 */
#include <pthread.h>
#include <stdatomic.h>

#include "ledpanel.h"
#include "stage.h"

#define CLIENTS 10
#define UPDATES_A_FAULT 500
#define REFRESH_MS 100
#define PATIENCE_MS 10000
/* The heap's high-water mark moves by a few pages with the order in which calls arrive. */
#define MEMORY_NOISE_KIB 64

static const struct {
    const char *chip, *key;
} kinds[] = {{"aip1637", "key.a = k1/ks1"},
             {"gn1637", "key.a = k2/ks8"},
             {"aip1640", ""},
             {"aip1623", "key.a = k3/ks4"},
             {"aip1721", "key.a = key2/ks5"}};

static const char *const faults[] = {"power-cycle", "unplug", "stuck-low",  "stuck-high",
                                     "busy",        "vanish", "flip-write", "flip-read",
                                     "noise",       "stall",  "suspend"};

struct client {
    pthread_t thread;
    unsigned index, n_updates, seed, number;
    struct ledpanel *panel;
    sd_bus *bus;
    bool key_is_down, awaits_event;
    double key_deadline_ms;
};

static atomic_uint n_updates, n_faults, n_presses, n_wrong_frames, n_lost_keys, n_spurious_keys;

static int update(struct client *client)
{
    char text[8];

    client->number = rand_r(&client->seed) % 10000;
    snprintf(text, sizeof(text), "%04u", client->number);
    n_updates++;
    return ledpanel_show_text(client->panel, text, NULL);
}

static void take_events(struct client *client, int timeout_ms)
{
    const struct ledpanel_event *event;

    while (
        MUST(ledpanel_next_event(client->panel, &event, client->awaits_event ? timeout_ms : 0))) {
        if (client->awaits_event && streq(event->action, client->key_is_down ? "press" : "release"))
            client->awaits_event = false;
        else
            n_spurious_keys++;
    }
    if (client->awaits_event && now_ms() >= client->key_deadline_ms) {
        client->awaits_event = false;
        n_lost_keys++;
    }
}

static void move_key(struct client *client)
{
    if (!*kinds[client->index % ELEMENTSOF(kinds)].key)
        return;
    client->key_is_down = !client->key_is_down;
    client->awaits_event = true;
    client->key_deadline_ms = now_ms() + PATIENCE_MS;
    n_presses += client->key_is_down;
    MUST(ledpanel_sim_set_key(client->panel, "a", client->key_is_down));
}

static void let_go_of_key(struct client *client)
{
    take_events(client, PATIENCE_MS);
    if (client->key_is_down)
        move_key(client);
    take_events(client, PATIENCE_MS);
}

static void go_through_fault(struct client *client)
{
    const char *fault = faults[rand_r(&client->seed) % ELEMENTSOF(faults)];

    MUST(ledpanel_sim_inject(client->panel, fault, 1 + rand_r(&client->seed) % 40));
    for (unsigned i = 0; i < 5; i++) {
        int r = update(client);
        MUST(r == -EHOSTDOWN ? 0 : r);
    }
    usleep(25000);
    MUST(ledpanel_sim_inject(client->panel, "mend", 0));
    n_faults++;

    /* Without a further call, the last update must reappear automatically. */
    usleep(2 * REFRESH_MS * 1000);
    for (double deadline_ms = now_ms() + PATIENCE_MS; now_ms() < deadline_ms; usleep(10000))
        if (stage_shows(client->bus, client->index, client->number))
            return;
    n_wrong_frames++;
}

static void *run_client(void *userdata)
{
    struct client *client = userdata;
    _cleanup_free_ char *name = xasprintf("p%u", client->index);

    client->panel = check_alloc(ledpanel_new(LEDPANEL_BUS_USER, name));
    client->bus = stage_connect();
    MUST(ledpanel_subscribe(client->panel, LEDPANEL_WANT_INPUT));
    for (unsigned i = 1; i <= client->n_updates; i++) {
        MUST(update(client));
        n_wrong_frames += !stage_shows(client->bus, client->index, client->number);
        take_events(client, 0);
        if (i % UPDATES_A_FAULT == 0) {
            let_go_of_key(client);
            go_through_fault(client);
            take_events(client, 0);
        } else if (!client->awaits_event) {
            move_key(client);
        }
    }
    let_go_of_key(client);
    sd_bus_flush_close_unref(client->bus);
    ledpanel_free(client->panel);
    return NULL;
}

static struct usage run_clients(unsigned total, unsigned seed)
{
    struct client clients[CLIENTS];

    for (unsigned i = 0; i < CLIENTS; i++) {
        clients[i] = (struct client){.index = i, .n_updates = total / CLIENTS, .seed = seed + i};
        MUST(-pthread_create(&clients[i].thread, NULL, run_client, &clients[i]));
    }
    for (unsigned i = 0; i < CLIENTS; i++)
        pthread_join(clients[i].thread, NULL);
    sleep(1); /* until the state is saved, and the daemon has seen the clients leave */
    return stage_usage();
}

int main(int argc, char **argv)
{
    unsigned total = argc > 1 ? strtoul(argv[1], NULL, 10) : 1000000;
    unsigned warm_up = MIN(total / 2, 100000);
    _cleanup_free_ char *config = NULL;
    double start_ms = now_ms();

    for (unsigned i = 0; i < CLIENTS; i++) {
        stage_add_panel(&config, i, kinds[i % ELEMENTSOF(kinds)].chip,
                        kinds[i % ELEMENTSOF(kinds)].key);
        append_string(&config, "\n", "refresh = %dms\nlong-press = off\nrepeat = off", REFRESH_MS);
    }
    stage_start(config);
    struct usage early = run_clients(warm_up, 0), late = run_clients(total - warm_up, CLIENTS);
    stage_stop();

    printf("%u updates, %u faults and %u key presses in %.0f s\n"
           "%u wrong frames, %u lost key events, %u spurious key events\n"
           "After %u updates and at the end: %u and %u KiB, %u and %u descriptors\n",
           n_updates, n_faults, n_presses, (now_ms() - start_ms) / 1000, n_wrong_frames,
           n_lost_keys, n_spurious_keys, warm_up, early.anonymous_kib, late.anonymous_kib,
           early.n_descriptors, late.n_descriptors);
    return n_wrong_frames || n_lost_keys || n_spurious_keys ||
           late.anonymous_kib > early.anonymous_kib + MEMORY_NOISE_KIB ||
           late.n_descriptors > early.n_descriptors;
}
