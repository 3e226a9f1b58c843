// SPDX-License-Identifier: MIT
/* Finds contradictions between the answers, and the questions that the user should repeat. */
#include "identify/identify.h"

/* Only a decimal point can share its LED. A colon or an icon that shares it replaces the point. */
static const struct part *find_clash(const struct wiring *wiring, const struct part *part,
                                     bool is_in_a_digit)
{
    for (unsigned i = 0; i < wiring->n_digits * SEGMENTS; i++) {
        const struct part *other = &wiring->segments[i / SEGMENTS][i % SEGMENTS];

        if (other != part && i % SEGMENTS < (is_in_a_digit ? SEGMENT_COLON : SEGMENT_POINT) &&
            parts_overlap(part, other))
            return other;
    }
    return NULL;
}

static char *questions_of(const unsigned questions[AXES][32], const struct part *part)
{
    char *numbers = NULL;

    for (unsigned axis = 0; axis < AXES; axis++)
        FOR_EACH_BIT (pin, part->pins[axis])
            append_string(&numbers, ", ", "%u", questions[axis][pin]);
    return numbers;
}

static enum verdict check_part(const struct wiring *wiring, const unsigned numbers[AXES][32],
                               const struct part *part, bool is_in_a_digit, bool is_expected)
{
    const struct part *other = find_clash(wiring, part, is_in_a_digit);
    _cleanup_free_ char *questions = questions_of(numbers, part);

    if (other) {
        fprintf(stderr, "According to your answers to %s, %s is the same LED as %s.\n", questions,
                part->name, other->name);
        return VERDICT_WRONG;
    }
    if (is_expected && questions && !part_is_found(part)) {
        fprintf(stderr,
                "%s is in your answer to %s, but every LED is lit in two questions, and no other "
                "answer includes it.\n",
                part->name, questions);
        return VERDICT_INCOMPLETE;
    }
    return VERDICT_OK;
}

/*
 * Each column and each row must have its own pins, and columns and rows must use different kinds of
 * pin.
 */
static enum verdict check_matrix(const struct wiring *wiring, const unsigned questions[AXES][32])
{
    unsigned column_axis = !wiring->columns[MAX(wiring->n_columns, 1) - 1][0];
    enum verdict verdict = VERDICT_OK;

    if (wiring->n_columns == 0 || wiring->n_rows == 0 || wiring->n_digits > 0) {
        fputs("A matrix must have both rows and columns, and no digits.\n", stderr);
        return VERDICT_WRONG;
    }
    for (unsigned i = 0; i < wiring->n_columns + wiring->n_rows; i++) {
        bool is_column = i < wiring->n_columns;
        unsigned index = is_column ? i : i - wiring->n_columns, axis = column_axis ^ !is_column;
        const uint32_t *pins = is_column ? wiring->columns[index] : wiring->rows[index];

        if (pins[axis] && !pins[!axis])
            continue;
        verdict = VERDICT_WRONG;
        fprintf(stderr, "%s %u ", is_column ? "Column" : "Row", index + 1);
        if (pins[!axis])
            fprintf(stderr, "in answer %u contradicts your other answers.\n",
                    questions[!axis][lowest_bit(pins[!axis])]);
        else
            fputs("is in none of your answers.\n", stderr);
    }
    return verdict;
}

enum verdict wiring_check(const struct wiring *wiring, const unsigned questions[AXES][32])
{
    bool found_any = wiring->n_columns > 0 || wiring->n_rows > 0;
    enum verdict worst = found_any ? check_matrix(wiring, questions) : VERDICT_OK;

    for (unsigned i = 0; i < wiring->n_digits * SEGMENTS + wiring->n_icons; i++) {
        bool is_icon = i >= wiring->n_digits * SEGMENTS;
        unsigned segment = is_icon ? SEGMENT_COLON : i % SEGMENTS;
        const struct part *part = is_icon ? &wiring->icons[i - wiring->n_digits * SEGMENTS]
                                          : &wiring->segments[i / SEGMENTS][segment];
        bool is_expected =
            segment == SEGMENT_COLON || (segment != SEGMENT_POINT && is_in_digit(wiring, segment));
        enum verdict verdict =
            check_part(wiring, questions, part, segment != SEGMENT_COLON, is_expected);

        found_any |= part_is_found(part);
        worst = MAX(worst, verdict);
    }
    if (!found_any)
        fputs("No LED was found. Check the chip type, the GPIO lines and the power supply.\n",
              stderr);
    return found_any ? worst : VERDICT_WRONG;
}
