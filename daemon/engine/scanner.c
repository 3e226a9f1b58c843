// SPDX-License-Identifier: MIT
#include "engine/scanner.h"

#include "common/time.h"

/*
 * At 30 detents per second and four steps per detent, a step lasts 8 ms, and steps are very uneven.
 */
#define ENCODER_INTERVAL_NS (2 * NSEC_PER_MSEC)
/* This is still often enough to see the first step of a turn alone, which gives its direction. */
#define RESTING_ENCODER_INTERVAL_NS (4250 * NSEC_PER_USEC)

/*
 * The shortest press is 40 ms. It must cover one such interval to be seen, and 10 ms more to be
 * confirmed.
 */
#define RESTING_SCAN_INTERVAL_NS (26 * NSEC_PER_MSEC)
#define REST_AFTER_NS (4 * NSEC_PER_SEC)

static bool is_resting(const struct scanner *scanner)
{
    return scanner->plan.slows_when_idle &&
           MAX(scanner->scanned_ns, scanner->encoders_read_ns) >= scanner->rest_ns;
}

static void stay_awake(struct scanner *scanner)
{
    scanner->rest_ns = MAX(scanner->scanned_ns, scanner->encoders_read_ns) + REST_AFTER_NS;
}

static uint64_t scan_due_ns(const struct scanner *scanner)
{
    if (!scanner->plan.keys && !scanner->plan.switches)
        return NEVER;
    return scanner->scanned_ns +
           (is_resting(scanner) ? RESTING_SCAN_INTERVAL_NS : scanner->plan.interval_ns);
}

static uint64_t encoders_due_ns(const struct scanner *scanner)
{
    if (!scanner->plan.n_encoders)
        return NEVER;
    return scanner->encoders_read_ns +
           (is_resting(scanner) ? RESTING_ENCODER_INTERVAL_NS : ENCODER_INTERVAL_NS);
}

/* A reading is accepted when two consecutive scans agree. */
static bool debounce(struct debouncer *debouncer, uint32_t reading)
{
    bool agreed = debouncer->has_candidate && reading == debouncer->candidate;

    *debouncer = (struct debouncer){reading, true};
    return agreed;
}

/* Returns the position in the Gray code cycle 00, A, AB, B. */
static unsigned encoder_phase(const struct encoder_pins *encoder, uint32_t pins)
{
    unsigned a = pins >> encoder->pin_a & 1, b = pins >> encoder->pin_b & 1;

    return b << 1 | (a ^ b);
}

static void count_steps(struct scanner *scanner, uint32_t pins)
{
    for (unsigned i = 0; i < scanner->plan.n_encoders; i++) {
        const struct encoder_pins *encoder = &scanner->plan.encoders[i];
        unsigned moved = (encoder_phase(encoder, pins) - encoder_phase(encoder, scanner->pins)) % 4;

        if (moved % 2)
            scanner->direction[i] = moved == 1 ? 1 : -1;
        /*
         * If a step was missed, the two steps that are seen together do not give the direction. The
         * knob is assumed to have kept its direction.
         */
        if (moved)
            scanner->steps[i] += scanner->direction[i] * (moved == 2 ? 2 : 1);

        int detents = scanner->steps[i] / (int)encoder->steps;
        scanner->steps[i] %= (int)encoder->steps;
        scanner->sample.detents[i] += detents;
        scanner->sample_has_changed |= detents != 0;
    }
}

/*
 * If all inputs drop to 0 at once, the chip may have lost power. Its inputs are reconfigured, so
 * that the next reading is correct either way.
 */
static int restore_inputs_if_silent(struct chip_link *link, uint32_t before, uint32_t now)
{
    const struct chip_driver *driver = link->chip->driver;

    return before && !now && driver->restore_inputs ? driver->restore_inputs(link) : 0;
}

/* Encoders cannot wait for the next scan, so a change is confirmed by reading again at once. */
static int read_pins(struct scanner *scanner, struct chip_link *link)
{
    uint32_t pins, again = 0;
    int r = link->chip->driver->read_switches(link, &pins);

    if (r < 0 || (scanner->has_pins && pins == scanner->pins))
        return r;
    stay_awake(scanner);
    r = restore_inputs_if_silent(link, scanner->pins, pins)
            ?: link->chip->driver->read_switches(link, &again);
    if (r < 0 || again != pins)
        return r;
    if (scanner->has_pins)
        count_steps(scanner, pins);
    scanner->pins = pins;
    scanner->has_pins = true;
    return 0;
}

static int scan_keys(struct scanner *scanner, struct chip_link *link)
{
    uint32_t keys;
    int r = link->chip->driver->read_keys(link, &keys);

    if (r < 0) {
        scanner->keys.has_candidate = false;
        return r == -EAGAIN ? 0 : r;
    }
    keys &= scanner->plan.keys;
    if (keys || !scanner->has_read_keys)
        stay_awake(scanner);
    /* A key that is already held at the first scan is marked until its release is reported. */
    if (!scanner->has_read_keys)
        scanner->sample.unintended |= keys;
    else if (!scanner->sample_has_changed)
        scanner->sample.unintended &= keys | scanner->sample.keys;
    scanner->has_read_keys = true;

    if (debounce(&scanner->keys, keys) && keys != scanner->sample.keys) {
        scanner->sample.keys = keys;
        scanner->sample_has_changed = true;
    }
    return restore_inputs_if_silent(link, scanner->sample.keys, keys);
}

static void scan_switches(struct scanner *scanner)
{
    struct input_sample *sample = &scanner->sample;
    uint32_t switches = scanner->pins & scanner->plan.switches;
    bool is_steady = debounce(&scanner->switches, switches);

    /*
     * The first reading sets the initial switch positions, so that a change just after it is an
     * event.
     */
    if (!sample->has_switches || (is_steady && switches != sample->switches)) {
        sample->switches = switches;
        sample->has_switches = scanner->sample_has_changed = true;
    }
}

int scanner_run(struct scanner *scanner, struct chip_link *link, uint64_t now_ns)
{
    const struct scan_plan *plan = &scanner->plan;
    bool scan = now_ns >= scan_due_ns(scanner);
    int r = 0;

    if (!scanner->sample_has_changed)
        scanner->sample.usec = now_ns / NSEC_PER_USEC;
    if (scan)
        scanner->scanned_ns = now_ns;
    if ((scan && plan->switches) || now_ns >= encoders_due_ns(scanner)) {
        scanner->encoders_read_ns = now_ns;
        r = read_pins(scanner, link);
    }
    if (r < 0 || !scan)
        return r;
    if (plan->switches && scanner->has_pins)
        scan_switches(scanner);
    return plan->keys ? scan_keys(scanner, link) : 0;
}

uint64_t scanner_due_ns(const struct scanner *scanner)
{
    return MIN(scan_due_ns(scanner), encoders_due_ns(scanner));
}

void scanner_release_all(struct scanner *scanner, uint64_t now_ns)
{
    scanner->sample_has_changed |= scanner->sample.keys != 0;
    scanner->sample.unintended |= scanner->sample.keys;
    scanner->sample.keys = 0;
    scanner->has_read_keys = false;
    scanner->sample.usec = now_ns / NSEC_PER_USEC;
    scanner->keys.has_candidate = scanner->switches.has_candidate = scanner->has_pins = false;
    memset(scanner->steps, 0, sizeof(scanner->steps));
}

bool scanner_publish(struct scanner *scanner)
{
    if (!scanner->sample_has_changed || scanner->n_pushed - scanner->n_popped == SCANNER_QUEUE_SIZE)
        return false;
    scanner->queue[scanner->n_pushed % SCANNER_QUEUE_SIZE] = scanner->sample;
    scanner->n_pushed++;
    memset(scanner->sample.detents, 0, sizeof(scanner->sample.detents));
    scanner->sample_has_changed = false;
    return true;
}

bool scanner_pop(struct scanner *scanner, struct input_sample *ret)
{
    if (scanner->n_popped == scanner->n_pushed)
        return false;
    *ret = scanner->queue[scanner->n_popped % SCANNER_QUEUE_SIZE];
    scanner->n_popped++;
    return true;
}
