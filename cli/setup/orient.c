// SPDX-License-Identifier: MIT
/*
 * A matrix can be rotated and mirrored in eight ways. The edges at which its first column and first
 * row appear identify the orientation. The settings `columns` and `rows` are then reversed or
 * swapped to match. A chain is tested as one long row, whatever its real arrangement is.
 */
#include "setup/setup.h"
#include "watch/watch.h"

#define CHAIN_ROWS_MAX 4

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

enum pattern {
    FIRST_COLUMN,
    FIRST_ROW,
    NEAREST_CHIP, /* It is fully lit, and the others show their first column. */
};

/* Shows a pattern on the `n_chips` chips that are nearest to the host. */
static enum outcome show(struct trial *trial, struct matrix *matrix, enum pattern pattern,
                         unsigned n_chips)
{
    unsigned count = matrix->width * matrix->n_chips;

    for (unsigned x = 0; x < count; x++) {
        unsigned from_host = matrix->n_chips - 1 - x / matrix->width;
        uint32_t column = pattern == FIRST_ROW;

        if ((pattern == NEAREST_CHIP && from_host == 0) ||
            (pattern != FIRST_ROW && x % matrix->width == 0))
            column = BITS(0, matrix->height - 1);
        matrix->columns[x] = from_host < n_chips ? column : 0;
    }
    if (report(trial->panel,
               ledpanel_show_segments(trial->panel, matrix->columns, count, trial->on_top)))
        return SETUP_STOPPED;
    draw_if_simulated(trial->panel);
    return SETUP_DONE;
}

/* Parses an answer such as "4 right" or "4x2 bottom right". */
static bool parse_chain(char *answer, struct chain *ret)
{
    size_t length = strspn(answer, "0123456789xX ");
    _cleanup_free_ char *size = check_alloc(strndup(answer, length));
    uint32_t edges = 0;
    char *rest;

    for (char *word = strtok_r(answer + length, " ,-", &rest); word;
         word = strtok_r(NULL, " ,-", &rest)) {
        int edge = find_edge(word);

        if (edge < 0)
            return false;
        edges |= BIT(edge);
    }
    *ret =
        (struct chain){.enters_left = edges & BIT(EDGE_LEFT), .enters_top = edges & BIT(EDGE_TOP)};
    return parse_size(size, CHIPS_MAX, &ret->width, &ret->height) &&
           ret->height <= CHAIN_ROWS_MAX &&
           (ret->width == 1 || count_bits(edges & BITS(EDGE_LEFT, EDGE_RIGHT)) == 1) &&
           (ret->height == 1 || count_bits(edges & BITS(EDGE_TOP, EDGE_BOTTOM)) == 1);
}

static enum outcome ask_for_chain(struct chain *ret)
{
    for (;;) {
        char buffer[ANSWER_SIZE];
        char *answer = ask(buffer, "One matrix is fully lit, and any others show a line. How many "
                                   "matrices are there, and where is the full one? Answer as in '4 "
                                   "right' for one row, '4x2 bottom right' for two rows of four, "
                                   "'1', or '0' if nothing is lit.");
        struct chain chain;

        if (!answer)
            return SETUP_STOPPED;
        if (streq(answer, "0"))
            return SETUP_TRY_ANOTHER;
        if (parse_chain(answer, &chain)) {
            *ret = chain;
            return SETUP_DONE;
        }
        fprintf(stderr,
                "Please give a number, and left or right. For up to %d rows, give the width x the "
                "height, and also top or bottom. The limit is %d matrices in total.\n",
                CHAIN_ROWS_MAX, CHIPS_MAX);
    }
}

static enum outcome ask_for_path(struct chain *chain)
{
    int is_same = ask_yes_no("Every matrix now has a line. Is it on the same side in every row?");

    chain->is_snake = is_same == 0;
    return is_same < 0 ? SETUP_STOPPED : SETUP_DONE;
}

/* `other` is the edge of the first column, if known. The first row must be perpendicular to it. */
static enum outcome ask_for_edge(const enum edge *other, enum edge *ret)
{
    for (;;) {
        char buffer[ANSWER_SIZE];
        const char *answer =
            !other ? ask(buffer, "In one row, each matrix has one edge lit. Type left, right, "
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
    struct matrix matrix = {.height = info->rows, .n_chips = MAX(probe->chain.width, 1)};
    enum outcome outcome = SETUP_DONE;
    enum edge column, row;

    matrix.width = info->digits / matrix.n_chips;
    if (chains)
        outcome = show(trial, &matrix, NEAREST_CHIP, CHIPS_MAX) ?: ask_for_chain(&plan->chain);

    /* The other rows may be upside down, so the edges are those of the first row of the chain. */
    unsigned n_chips = plan->chain.height > 1 ? plan->chain.width : CHIPS_MAX;
    if (outcome == SETUP_DONE)
        outcome = show(trial, &matrix, FIRST_COLUMN, n_chips) ?: ask_for_edge(NULL, &column);
    if (outcome == SETUP_DONE)
        outcome = show(trial, &matrix, FIRST_ROW, n_chips) ?: ask_for_edge(&column, &row);
    if (outcome == SETUP_DONE && plan->chain.height > 1)
        outcome = show(trial, &matrix, FIRST_ROW, CHIPS_MAX) ?: ask_for_path(&plan->chain);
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
        probe.chain = (struct chain){lengths[i], 1};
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
    if (chip_find(plan->chip)->chains)
        probe.chain = (struct chain){find_longest_chain(trial, probe), 1};

    enum outcome outcome = attempt_start_online(trial, &probe) ?: ask_all(trial, plan, &probe);
    section_done(outcome == SETUP_DONE ? &plan->wiring : &probe.wiring);
    if (outcome == SETUP_DONE)
        plan->wiring = probe.wiring;
    return outcome;
}
