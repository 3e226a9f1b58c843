// SPDX-License-Identifier: MIT
/* Where the answers contradict each other, in terms of the questions that the user can go back to.
 */
#include "identify/wiring.h"

static bool overlap(const struct part *a, const struct part *b)
{
    for (unsigned grid = 0; grid < 32; grid++)
        if (a->segs_of_grid[grid] & b->segs_of_grid[grid])
            return true;
    return false;
}

/* Only a point can share its LED, and only with a colon or an icon, which then takes it. */
static const struct part *find_clash(const struct wiring *wiring, const struct part *part,
                                     bool is_in_a_digit)
{
    for (unsigned i = 0; i < wiring->n_digits * SEGMENTS; i++) {
        const struct part *other = &wiring->segments[i / SEGMENTS][i % SEGMENTS];

        if (other != part && i % SEGMENTS < (is_in_a_digit ? SEGMENT_COLON : SEGMENT_POINT) &&
            overlap(part, other))
            return other;
    }
    return NULL;
}

static char *questions_of(const struct wiring *wiring, const struct part *part)
{
    char *numbers = NULL;

    for (unsigned axis = 0; axis < AXES; axis++)
        FOR_EACH_BIT (pin, part->pins[axis])
            append_string(&numbers, ", ", "%u", wiring->questions[axis][pin]);
    return numbers;
}

static enum verdict check_part(const struct wiring *wiring, const struct part *part,
                               bool is_in_a_digit, bool is_expected)
{
    const struct part *other = find_clash(wiring, part, is_in_a_digit);
    _cleanup_free_ char *questions = questions_of(wiring, part);

    if (other) {
        fprintf(stderr, "By your answers to %s, %s is the same LED as %s.\n", questions, part->name,
                other->name);
        return VERDICT_WRONG;
    }
    if (is_expected && questions && !part_is_found(part)) {
        fprintf(stderr, "%s is in your answer to %s, but not in the other one that lights it.\n",
                part->name, questions);
        return VERDICT_INCOMPLETE;
    }
    return VERDICT_SOUND;
}

enum verdict wiring_check(const struct wiring *wiring)
{
    enum verdict worst = VERDICT_SOUND;
    bool found_any = false;

    for (unsigned i = 0; i < wiring->n_digits * SEGMENTS + wiring->n_icons; i++) {
        bool is_icon = i >= wiring->n_digits * SEGMENTS;
        unsigned segment = is_icon ? SEGMENT_COLON : i % SEGMENTS;
        const struct part *part = is_icon ? &wiring->icons[i - wiring->n_digits * SEGMENTS]
                                          : &wiring->segments[i / SEGMENTS][segment];
        bool is_expected =
            segment == SEGMENT_COLON || (segment != SEGMENT_POINT && is_in_digit(wiring, segment));
        enum verdict verdict = check_part(wiring, part, segment != SEGMENT_COLON, is_expected);

        found_any |= part_is_found(part);
        worst = MAX(worst, verdict);
    }
    if (!found_any)
        fputs("No LED was found. Check the chip's type, the lines and the supply.\n", stderr);
    return found_any ? worst : VERDICT_WRONG;
}
