// SPDX-License-Identifier: MIT
#include "sim/trace.h"

#include <stdatomic.h>

#include "common/alloc.h"
#include "common/parse.h"

#define EDGES_MAX 2000000U
#define TICK_NS 10
/* Viewers expand a VCD file to one sample per tick, so long pauses would fill their memory. */
#define PAUSE_MAX_NS 500000U

struct edge {
    uint64_t ns;
    uint32_t order;
    uint16_t signal;
    bool level;
};

struct probe {
    struct probe *next;
    struct trace *trace;
    char name[NAME_SIZE];
    unsigned first_signal, wired_pins;
};

struct trace {
    FILE *file;
    struct probe *probes;
    unsigned n_signals;
    atomic_uint n_edges;
    struct edge edges[EDGES_MAX];
};

int trace_open(const char *path, struct trace **ret, struct reason *why)
{
    FILE *file = fopen(path, "we");

    if (!file)
        return FAIL(why, -EIO, "cannot create the trace file %s: %m", path);
    *ret = NEW(struct trace, 1);
    (*ret)->file = file;
    return 0;
}

/* Runs on the wire threads. */
static void record(void *userdata, enum model_pin_id pin, bool level, uint64_t now_ns)
{
    const struct probe *probe = userdata;
    struct trace *trace = probe->trace;

    if (!(probe->wired_pins & BIT(pin)) || trace->n_edges >= EDGES_MAX)
        return;

    unsigned index = atomic_fetch_add(&trace->n_edges, 1);
    if (index < EDGES_MAX)
        trace->edges[index] =
            (struct edge){now_ns, index, (uint16_t)(probe->first_signal + pin), level};
}

void trace_add_device(struct trace *trace, struct sim_device *device, const char *name)
{
    struct probe *probe = NEW(struct probe, 1);

    *probe =
        (struct probe){.next = trace->probes, .trace = trace, .first_signal = trace->n_signals};
    COPY_STRING(probe->name, name);
    for (unsigned pin = 0; pin < MODEL_PINS; pin++)
        probe->wired_pins |= *device->lines[pin].chip ? BIT(pin) : 0;
    trace->probes = probe;
    trace->n_signals += MODEL_PINS;
    device->model.trace = record;
    device->model.trace_userdata = probe;
}

static int compare_edges(const void *left, const void *right)
{
    const struct edge *a = left, *b = right;

    if (a->ns != b->ns)
        return a->ns < b->ns ? -1 : 1;
    return a->order < b->order ? -1 : 1;
}

static void write_header(const struct trace *trace)
{
    static const char *const pin_names[MODEL_PINS] = {"clk", "dio", "stb", "dout"};

    fprintf(trace->file,
            "$comment Pauses are cut to %u us $end\n$timescale %d ns $end\n$scope module ledpanel "
            "$end\n",
            PAUSE_MAX_NS / 1000, TICK_NS);
    LIST_FOR_EACH (probe, trace->probes)
        FOR_EACH_BIT (pin, probe->wired_pins)
            fprintf(trace->file, "$var wire 1 s%u %s_%s $end\n", probe->first_signal + pin,
                    probe->name, pin_names[pin]);
    fputs("$upscope $end\n$enddefinitions $end\n#0\n", trace->file);
    LIST_FOR_EACH (probe, trace->probes)
        FOR_EACH_BIT (pin, probe->wired_pins)
            fprintf(trace->file, "1s%u\n", probe->first_signal + pin);
}

int trace_finish(struct trace *trace, struct reason *why)
{
    unsigned n_edges = MIN((unsigned)trace->n_edges, EDGES_MAX);
    uintmax_t file_ns = 0, written_tick = 0, previous_ns = 0;

    write_header(trace);
    qsort(trace->edges, n_edges, sizeof(struct edge), compare_edges);
    for (const struct edge *edge = trace->edges; edge < trace->edges + n_edges; edge++) {
        file_ns += MIN(edge->ns - previous_ns, PAUSE_MAX_NS);
        previous_ns = edge->ns;
        if (file_ns / TICK_NS > written_tick) {
            written_tick = file_ns / TICK_NS;
            fprintf(trace->file, "#%ju\n", written_tick);
        }
        fprintf(trace->file, "%ds%u\n", edge->level, edge->signal);
    }
    fprintf(trace->file, "#%ju\n", (file_ns + PAUSE_MAX_NS) / TICK_NS);

    bool failed = ferror(trace->file);
    int r =
        fclose(trace->file) != 0 || failed ? FAIL(why, -EIO, "cannot write the trace file: %m") : 0;
    if (r == 0 && n_edges == EDGES_MAX)
        r = FAIL(why, -ENOBUFS, "the trace holds only the first %u edges", EDGES_MAX);
    for (struct probe *next; trace->probes; trace->probes = next) {
        next = trace->probes->next;
        free(trace->probes);
    }
    free(trace);
    return r;
}
