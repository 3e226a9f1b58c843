// SPDX-License-Identifier: MIT
#include <stdarg.h>

#include "bench.h"

static unsigned n_missed;

void report(const char *work, const char *target, bool met, const char *format, ...)
{
    va_list arguments;

    printf("| %s | %s | %s", work, target, met ? "" : "**Missed:** ");
    va_start(arguments, format);
    vprintf(format, arguments);
    va_end(arguments);
    puts(" |");
    fflush(stdout);
    n_missed += !met;
}

static int compare(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

double percentile(double *samples, size_t n_samples, unsigned percent)
{
    qsort(samples, n_samples, sizeof(*samples), compare);
    return samples[howmany(n_samples * percent, 100) - 1];
}

static bool is_wanted(char **argv, const char *part)
{
    for (char **word = argv + 1; *word; word++)
        if (streq(*word, part))
            return true;
    return !argv[1];
}

int main(int argc, char **argv)
{
    puts("| Work | Target | Measured |\n|---|---|---|");
    bench_round_trip(bench_wire());
    if (is_wanted(argv, "keys"))
        bench_key_latency();
    if (is_wanted(argv, "idle"))
        bench_idle();
    if (is_wanted(argv, "parts"))
        bench_parts();
    if (is_wanted(argv, "processes"))
        bench_processes();
    if (is_wanted(argv, "load"))
        bench_load();
    if (is_wanted(argv, "layers"))
        bench_layers();
    if (is_wanted(argv, "sign"))
        bench_sign();
    if (is_wanted(argv, "mqtt"))
        bench_mqtt();
    print_estimates();
    return n_missed > 0;
}
