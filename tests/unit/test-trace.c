// SPDX-License-Identifier: MIT
/* The VCD file of --trace. The edges come as a wire thread would report them. */
#include "common/alloc.h"
#include "common/parse.h"
#include "sim/trace.h"
#include "unit.h"

static struct sim_device devices[2];
static struct trace *trace;
static struct reason why;
static char path[64];

/* Two panels, a and b, of which only the clock and the data pin are wired. */
static void open_at(const char *file)
{
    assert_int_equal(trace_open(file, &trace, &why), 0);
    for (unsigned i = 0; i < ELEMENTSOF(devices); i++) {
        COPY_STRING(devices[i].lines[MODEL_CLK].chip, "gpiochip0");
        COPY_STRING(devices[i].lines[MODEL_DIO].chip, "gpiochip0");
        trace_add_device(trace, &devices[i], i ? "b" : "a");
    }
}

static FILE *open_temporary(void)
{
    FILE *file = tmpfile();

    assert_non_null(file);
    snprintf(path, sizeof(path), "/proc/self/fd/%d", fileno(file));
    open_at(path);
    return file;
}

static void edge(unsigned device, enum model_pin_id pin, bool level, uint64_t ns)
{
    const struct model *model = &devices[device].model;

    model->trace(model->trace_userdata, pin, level, ns);
}

/* The start of the file, with spaces for its line ends. */
static const char *contents(FILE *file)
{
    static char text[1024];

    text[fread(text, 1, sizeof(text) - 1, file)] = '\0';
    assert_int_equal(fclose(file), 0);
    for (char *end; (end = strchr(text, '\n'));)
        *end = ' ';
    return text;
}

TEST(the_edges_of_two_wires_are_merged_by_their_time)
{
    FILE *file = open_temporary();

    edge(0, MODEL_CLK, false, 1000);
    edge(0, MODEL_CLK, true, 3000);
    edge(1, MODEL_DIO, false, 2000);
    edge(1, MODEL_CLK, false, 2000);
    edge(1, MODEL_STB, false, 2500);
    assert_int_equal(trace_finish(trace, &why), 0);

    const char *text = contents(file);
    assert_contains(text, "$timescale 10 ns $end");
    assert_contains(text, " s0 a_clk $end");
    assert_contains(text, " s4 b_clk $end $var wire 1 s5 b_dio $end");
    assert_null(strstr(text, "stb"));
    assert_contains(text, " #100 0s0 #200 0s5 0s4 #300 1s0 #");
}

TEST(a_pause_is_cut_to_half_a_millisecond)
{
    FILE *file = open_temporary();

    edge(0, MODEL_CLK, false, 1000);
    edge(0, MODEL_CLK, true, 1000000000);
    edge(0, MODEL_CLK, false, 1000001000);
    assert_int_equal(trace_finish(trace, &why), 0);
    assert_contains(contents(file), " #100 0s0 #50100 1s0 #50200 0s0 #100200 ");
}

TEST(a_trace_that_overflows_keeps_its_start_and_says_so)
{
    FILE *file = open_temporary();

    for (uint64_t i = 0; i <= 2000000; i++)
        edge(0, MODEL_CLK, i % 2, 1000 + i / 2 * 10);
    assert_true(trace_finish(trace, &why) < 0);
    assert_string_equal(why.text, "the trace holds only the first 2000000 edges");
    assert_contains(contents(file), " #100 0s0 1s0 #101 0s0 1s0 ");
}

TEST(a_full_disk_is_reported)
{
    open_at("/dev/full");
    assert_true(trace_finish(trace, &why) < 0);
    assert_string_equal(why.text, "cannot write the trace file: No space left on device");
}

RUN_TESTS(T(the_edges_of_two_wires_are_merged_by_their_time),
          T(a_pause_is_cut_to_half_a_millisecond),
          T(a_trace_that_overflows_keeps_its_start_and_says_so), T(a_full_disk_is_reported))
