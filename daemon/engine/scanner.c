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

static void stay_awake(struct scanner *scanner, uint64_t now_ns)
{
    scanner->rest_ns = now_ns + REST_AFTER_NS;
}

/* A sample has the time of the first change that it reports. */
static void note_change(struct scanner *scanner, uint64_t now_ns)
{
    if (!scanner->sample_has_changed)
        scanner->sample.usec = now_ns / NSEC_PER_USEC;
    scanner->sample_has_changed = true;
}

uint64_t scanner_scan_due_ns(const struct scanner *scanner)
{
    if (!scanner->plan.keys && !scanner->plan.switches)
        return NEVER;
    return scanner->scanned_ns +
           (is_resting(scanner) ? RESTING_SCAN_INTERVAL_NS : scanner->plan.interval_ns);
}

uint64_t scanner_encoders_due_ns(const struct scanner *scanner)
{
    if (!scanner->plan.encoders)
        return NEVER;
    return scanner->encoders_read_ns +
           (is_resting(scanner) ? RESTING_ENCODER_INTERVAL_NS : ENCODER_INTERVAL_NS);
}

/* A reading is accepted when two consecutive scans agree. */
static bool debounce(struct debouncer *debouncer, uint64_t reading)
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

static void count_steps(struct scanner *scanner, uint32_t pins, uint64_t now_ns)
{
    FOR_EACH_BIT (i, scanner->plan.encoders) {
        const struct encoder_pins *encoder = &scanner->plan.encoder_pins[i];
        unsigned moved = (encoder_phase(encoder, pins) - encoder_phase(encoder, scanner->pins)) % 4;

        if ((BIT(encoder->pin_a) | BIT(encoder->pin_b)) & ~scanner->known_pins)
            continue;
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
        if (detents != 0)
            note_change(scanner, now_ns);
    }
}

void scanner_take_pins(struct scanner *scanner, uint32_t mask, uint32_t pins, uint64_t now_ns)
{
    pins = (scanner->pins & ~mask) | (pins & mask);
    if (pins != scanner->pins || mask & ~scanner->known_pins)
        stay_awake(scanner, now_ns);
    count_steps(scanner, pins, now_ns);
    scanner->pins = pins;
    scanner->known_pins |= mask;
}

void scanner_take_keys(struct scanner *scanner, uint64_t mask, uint64_t keys, uint64_t now_ns)
{
    uint64_t first_read = mask & ~scanner->known_keys;

    keys = (scanner->closed_keys & ~mask) | (keys & mask);
    if (keys || scanner->closed_keys || first_read)
        stay_awake(scanner, now_ns);
    /* A key that is already held at its first reading is marked until its release is reported. */
    scanner->sample.unintended |= keys & first_read;
    scanner->closed_keys = keys;
    scanner->known_keys |= mask;
}

static void scan_keys(struct scanner *scanner, uint64_t now_ns)
{
    struct input_sample *sample = &scanner->sample;

    if (!scanner->sample_has_changed)
        sample->unintended &= scanner->closed_keys | sample->keys;
    if (debounce(&scanner->keys, scanner->closed_keys) && scanner->closed_keys != sample->keys) {
        sample->keys = scanner->closed_keys;
        note_change(scanner, now_ns);
    }
}

/* A switch that cannot be read keeps its last position. */
static uint32_t switch_readings(const struct scanner *scanner)
{
    uint32_t known = scanner->known_pins & scanner->plan.switches;

    return (scanner->pins & known) | (scanner->sample.switches & ~known);
}

static void scan_switches(struct scanner *scanner, uint64_t now_ns)
{
    struct input_sample *sample = &scanner->sample;
    uint32_t switches = switch_readings(scanner);
    uint32_t first_read = scanner->known_pins & scanner->plan.switches & ~sample->known_switches;

    /*
     * The first reading sets the initial switch positions, so that a change just after it is an
     * event.
     */
    if (!debounce(&scanner->switches, switches))
        switches = sample->switches | (switches & first_read);
    if (first_read || switches != sample->switches)
        note_change(scanner, now_ns);
    sample->switches = switches;
    sample->known_switches |= first_read;
}

void scanner_scan(struct scanner *scanner, uint64_t now_ns)
{
    scanner->scanned_ns = now_ns;
    scan_switches(scanner, now_ns);
    scan_keys(scanner, now_ns);
}

static bool has_agreed_on(const struct debouncer *debouncer, uint64_t reading, uint64_t accepted)
{
    return debouncer->has_candidate && debouncer->candidate == reading && accepted == reading;
}

bool scanner_has_settled(const struct scanner *scanner)
{
    const struct input_sample *sample = &scanner->sample;

    return has_agreed_on(&scanner->keys, scanner->closed_keys, sample->keys) &&
           has_agreed_on(&scanner->switches, switch_readings(scanner), sample->switches) &&
           !(scanner->known_pins & scanner->plan.switches & ~sample->known_switches) &&
           !(sample->unintended & ~sample->keys);
}

/*
 * If all inputs drop to 0 at once, the chip may have lost power. Its inputs are reconfigured, so
 * that the next reading is correct either way.
 */
static int restore_inputs_if_silent(struct chip_link *link, uint64_t before, uint64_t now)
{
    const struct chip_driver *driver = link->chip->driver;

    return before && !now && driver->restore_inputs ? driver->restore_inputs(link) : 0;
}

/* Encoders cannot wait for the next scan, so a change is confirmed by reading again at once. */
static int read_pins(struct scanner *scanner, struct chip_link *link, uint64_t now_ns)
{
    uint32_t pins, again = 0;
    int r = link->chip->driver->read_switches(link, &pins);

    if (r < 0 || (scanner->known_pins && pins == scanner->pins))
        return r;
    stay_awake(scanner, now_ns);
    r = restore_inputs_if_silent(link, scanner->pins, pins)
            ?: link->chip->driver->read_switches(link, &again);
    if (r >= 0 && again == pins)
        scanner_take_pins(scanner, UINT32_MAX, pins, now_ns);
    return r;
}

static int read_keys(struct scanner *scanner, struct chip_link *link, uint64_t now_ns)
{
    uint32_t keys;
    int r = link->chip->driver->read_keys(link, &keys);

    if (r < 0) {
        scanner->keys.has_candidate = false;
        return r == -EAGAIN ? 0 : r;
    }
    scanner_take_keys(scanner, scanner->plan.keys, keys, now_ns);
    scan_keys(scanner, now_ns);
    return restore_inputs_if_silent(link, scanner->sample.keys, scanner->closed_keys);
}

int scanner_run(struct scanner *scanner, struct chip_link *link, uint64_t now_ns)
{
    const struct scan_plan *plan = &scanner->plan;
    bool scan = now_ns >= scanner_scan_due_ns(scanner);
    int r = 0;

    if (scan)
        scanner->scanned_ns = now_ns;
    if ((scan && plan->switches) || now_ns >= scanner_encoders_due_ns(scanner)) {
        scanner->encoders_read_ns = now_ns;
        r = read_pins(scanner, link, now_ns);
    }
    if (r < 0 || !scan)
        return r;
    if (scanner->known_pins)
        scan_switches(scanner, now_ns);
    return plan->keys ? read_keys(scanner, link, now_ns) : 0;
}

uint64_t scanner_due_ns(const struct scanner *scanner)
{
    return MIN(scanner_scan_due_ns(scanner), scanner_encoders_due_ns(scanner));
}

void scanner_forget(struct scanner *scanner, uint64_t keys, uint32_t pins, uint64_t now_ns)
{
    if (scanner->sample.keys & keys)
        note_change(scanner, now_ns);
    scanner->sample.unintended |= scanner->sample.keys & keys;
    scanner->sample.keys &= ~keys;
    scanner->closed_keys &= ~keys;
    scanner->known_keys &= ~keys;
    scanner->known_pins &= ~pins;
    scanner->keys.has_candidate = scanner->switches.has_candidate = false;
    FOR_EACH_BIT (i, scanner->plan.encoders)
        if (pins & BIT(scanner->plan.encoder_pins[i].pin_a))
            scanner->steps[i] = 0;
}

void scanner_release_all(struct scanner *scanner, uint64_t now_ns)
{
    scanner_forget(scanner, UINT64_MAX, UINT32_MAX, now_ns);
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
