// SPDX-License-Identifier: MIT
/*
 * A matrix can be rotated and mirrored in eight ways. The edges at which its first column and first
 * row appear identify the orientation. The settings `columns` and `rows` are then reversed or
 * swapped to match.
 */
#include "setup/setup.h"
#include "watch/watch.h"

enum edge {
    EDGE_LEFT,
    EDGE_RIGHT,
    EDGE_TOP,
    EDGE_BOTTOM,
    EDGES,
};

static const char *const edge_names[EDGES] = {"left", "right", "top", "bottom"};

struct matrix {
    unsigned width, height, n_chips; /* width and height are per chip */
    uint32_t columns[CHIPS_MAX * DIGITS_MAX];
};

static bool is_upright(enum edge edge)
{
    return edge < EDGE_TOP;
}

/* Accepts a whole name or its first letter. */
static int find_edge(const char *word)
{
    for (int edge = 0; edge < EDGES; edge++)
        if (*word && startswith_no_case(edge_names[edge], word))
            return edge;
    return -EINVAL;
}

/*
 * Every chip shows its first column or its first row. With `nearest`, the nearest chip is fully
 * lit.
 */
static bool show(struct trial *trial, struct matrix *matrix, bool first_row, bool nearest)
{
    unsigned count = matrix->width * matrix->n_chips;
    uint32_t full = BITS(0, matrix->height - 1);

    for (unsigned x = 0; x < count; x++) {
        bool is_full =
            (nearest && x >= count - matrix->width) || (!first_row && x % matrix->width == 0);

        matrix->columns[x] = is_full ? full : first_row;
    }
    if (report(trial->panel,
               ledpanel_show_segments(trial->panel, matrix->columns, count, trial->on_top)))
        return false;
    draw_if_simulated(trial->panel);
    return true;
}

static enum outcome ask_for_chain(struct plan *plan)
{
    for (;;) {
        char buffer[ANSWER_SIZE];
        char *answer = ask(buffer, "One matrix is fully lit, and any others show a line. How many "
                                   "matrices are there, and at which end is the full one? Answer "
                                   "as in '4 right', or '1', or '0' if nothing is lit.");

        if (!answer)
            return SETUP_STOPPED;

        const char *number = strsep(&answer, " ,");
        int end = find_edge(answer ? answer + strspn(answer, " ,") : "");
        unsigned count;
        if (parse_unsigned(number, CHIPS_MAX, &count) < 0 ||
            (count > 1 && end != EDGE_LEFT && end != EDGE_RIGHT)) {
            fprintf(stderr, "Please give a number up to %d, and left or right.\n", CHIPS_MAX);
            continue;
        }
        plan->chain = count;
        plan->is_chained_from_left = end == EDGE_LEFT;
        return count > 0 ? SETUP_DONE : SETUP_TRY_ANOTHER;
    }
}

/* `other` is the edge of the first column, if known. The first row must be perpendicular to it. */
static enum outcome ask_for_edge(const enum edge *other, enum edge *ret)
{
    for (;;) {
        char buffer[ANSWER_SIZE];
        const char *answer = !other
                                 ? ask(buffer, "One edge of each matrix is lit. Type left, right, "
                                               "top or bottom, or 'n' if you see no such line.")
                                 : ask(buffer, "Is the line now at the %s?",
                                       is_upright(*other) ? "top or bottom" : "left or right");

        if (!answer)
            return SETUP_STOPPED;
        if (is_no(answer))
            return SETUP_TRY_ANOTHER;

        int edge = find_edge(answer);
        if (edge >= 0 && !(other && is_upright(*other) == is_upright((enum edge)edge))) {
            *ret = (enum edge)edge;
            return SETUP_DONE;
        }
        fputs("That is not one of the possible answers.\n", stderr);
    }
}

/* Adds a list of pins whose first one shows at `edge`. "seg8 seg1..seg7" reversed is "seg7..seg1
 * seg8". */
static void add_pins(struct section *settings, const char *pins, enum edge edge)
{
    _cleanup_free_ char *copy = xstrdup(pins), *reversed = xstrdup("");
    char *rest;

    for (char *run = strtok_r(copy, " ,", &rest); run; run = strtok_r(NULL, " ,", &rest)) {
        _cleanup_free_ char *later = reversed;
        const char *dots = strstr(run, "..");

        reversed = dots ? xasprintf("%s..%.*s %s", dots + 2, (int)(dots - run), run, later)
                        : xasprintf("%s %s", run, later);
    }
    section_add(settings, is_upright(edge) ? "columns" : "rows",
                edge == EDGE_RIGHT || edge == EDGE_BOTTOM ? trim(reversed) : pins);
}

static enum outcome ask_all(struct trial *trial, struct plan *plan, struct plan *probe)
{
    bool chains = chip_find(plan->chip)->chains;
    const struct ledpanel_info *info = trial->info;
    struct matrix matrix = {.height = info->rows, .n_chips = MAX(probe->chain, 1)};
    enum outcome outcome = SETUP_DONE;
    enum edge column, row;

    matrix.width = info->digits / matrix.n_chips;
    if (chains)
        outcome = show(trial, &matrix, false, true) ? ask_for_chain(plan) : SETUP_STOPPED;
    if (outcome == SETUP_DONE)
        outcome = show(trial, &matrix, false, false) ? ask_for_edge(NULL, &column) : SETUP_STOPPED;
    if (outcome == SETUP_DONE)
        outcome = show(trial, &matrix, true, false) ? ask_for_edge(&column, &row) : SETUP_STOPPED;
    if (outcome == SETUP_DONE) {
        add_pins(&probe->wiring, find_item(&info->settings, "columns")->text, column);
        add_pins(&probe->wiring, find_item(&info->settings, "rows")->text, row);
    }
    return outcome;
}

/*
 * Words for chips that do not exist fall off the far end, so the longest chain suits any sign. The
 * shorter lengths are the limits of Amlogic's SPI controllers.
 */
static unsigned find_longest_chain(struct trial *trial, struct plan probe)
{
    static const unsigned lengths[] = {CHIPS_MAX, 8, 7};

    for (size_t i = 0; i < ELEMENTSOF(lengths) && *probe.bus; i++) {
        probe.chain = lengths[i];
        if (attempt_start(trial, &probe) >= 0 && !*trial->info->problem)
            return lengths[i];
    }
    return CHIPS_MAX;
}

enum outcome find_orientation(struct trial *trial, struct plan *plan)
{
    struct plan probe = *plan;

    /* A matrix can only come from a module, so the plan's own settings can be omitted. */
    probe.wiring = (struct section){0};
    if (find_item(&trial->info->settings, "rotate"))
        section_add(&probe.wiring, "rotate", "0");
    probe.chain = chip_find(plan->chip)->chains ? find_longest_chain(trial, probe) : 0;
    probe.is_chained_from_left = false;

    enum outcome outcome = attempt_start_online(trial, &probe) ?: ask_all(trial, plan, &probe);
    section_done(outcome == SETUP_DONE ? &plan->wiring : &probe.wiring);
    if (outcome == SETUP_DONE)
        plan->wiring = probe.wiring;
    return outcome;
}
