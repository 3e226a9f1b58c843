// SPDX-License-Identifier: MIT
/* A panel never shows a plausible but wrong value. */
#include <math.h>

#include "content/number.h"
#include "display.h"

#define AUTO DECIMALS_AUTO

static int result;

static const char *number(struct shape shape, double value, int decimals, bool zero_pad)
{
    struct content content = {.kind = CONTENT_NUMBER};
    struct reason why;

    result = number_format(
        &shape, &(struct number){.value = value, .decimals = decimals, .zero_pad = zero_pad},
        ALIGN_AUTO, content.text, &why);
    return render(shape, &content, (struct moment){0});
}

TEST(numbers_are_right_aligned_and_rounded)
{
    static const struct {
        double value;
        int decimals;
        const char *seen;
    } cases[] = {
        {0, AUTO, "___0"},       {100, AUTO, "_100"},        {99, AUTO, "__99"},
        {37.10, 2, "37.10"},     {37.10, AUTO, "_37.1"},     {99.996, AUTO, "100.0"},
        {2.675, 2, "_2.68"},     {-2.5, 0, "__-3"},          {-0.04, 1, "__0.0"},
        {-0.0, AUTO, "___0"},    {9999.4, AUTO, "9999"},     {-99.95, AUTO, "-100"},
        {1e-9, AUTO, "0.000"},   {0.1 + 0.2, AUTO, "0.300"}, {1.2346, 20, "1.235"},
        {1234.49, AUTO, "1234"},
    };

    for (size_t i = 0; i < ELEMENTSOF(cases); i++) {
        assert_string_equal(number(digits(4, POINTS), cases[i].value, cases[i].decimals, false),
                            cases[i].seen);
        assert_int_equal(result, 0);
    }
}

TEST(zeros_go_after_the_sign)
{
    assert_string_equal(number(digits(4, POINTS), -7, AUTO, true), "-007");
    assert_string_equal(number(digits(4, POINTS), 1.5, AUTO, true), "001.5");
}

TEST(decimals_go_where_no_point_is_wired)
{
    assert_string_equal(number(digits(4, COLON), 12.3, AUTO, false), "__12");
    assert_string_equal(number(digits(4, COLON), 12.56, 2, false), "__13");
}

TEST(what_does_not_fit_is_dashes_and_an_error)
{
    const double values[] = {-1000, 10000, 9999.5, -999.5, 1e300, NAN, INFINITY, -INFINITY};

    for (size_t i = 0; i < ELEMENTSOF(values); i++) {
        assert_string_equal(number(digits(4, POINTS), values[i], AUTO, false), "----");
        assert_int_equal(result, -ERANGE);
    }
}

TEST(digits_that_a_double_cannot_hold_do_not_show)
{
    assert_string_equal(number(digits(16, POINTS), 9007199254740991.0, AUTO, false),
                        "9007199254740991");
    assert_string_equal(number(digits(16, POINTS), 9876543210987653.0, AUTO, false),
                        "----------------");
    assert_string_equal(number(digits(16, POINTS), 98765432109876.53, 2, false),
                        "_98765432109876.5");
}

TEST(a_number_on_a_matrix_never_scrolls)
{
    number(matrix(8), 12.75, AUTO, false);
    assert_string_equal(shown.text, "13");
    number(matrix(8), 123, AUTO, false);
    assert_string_equal(shown.text, "--");
    assert_int_equal(result, -ERANGE);
}

TEST(whatever_shows_is_within_half_of_its_last_place)
{
    unsigned seed = 1;

    for (unsigned i = 0; i < 20000; i++) {
        double value = ldexp((int32_t)next_random(&seed), -(int)(8 + i % 30)), half = 0.5;
        const char *seen = number(digits(2 + i % 7, i % 3), value, AUTO, i % 2);

        if (result < 0) {
            assert_int_equal(strspn(seen, "-"), strlen(seen));
            continue;
        }
        for (const char *c = strchr(seen, '.'); c && c[1]; c++)
            half /= 10;
        if (fabs(strtod(seen + strspn(seen, "_"), NULL) - value) > half * 1.000001)
            fail_msg("%.17g shows as %s", value, seen);
    }
}

/* The product of two whole numbers is exact, so the test can round it by itself. */
TEST(a_scaled_value_with_a_unit_is_rounded_correctly_or_is_dashes)
{
    static const char *const units[] = {"", "h", "hh"};
    unsigned seed = 2, n_shown = 0;

    for (unsigned i = 0; i < 40000; i++) {
        int64_t raw = (int32_t)next_random(&seed) >> (8 + i % 22);
        int64_t factor = 1 + next_random(&seed) % (i % 5 ? 1 : 999), divisor = 1;
        struct shape shape = digits(3 + next_random(&seed) % 6, next_random(&seed) % 3);
        struct content content = {.kind = CONTENT_NUMBER};
        struct reason why;

        for (unsigned n_places = next_random(&seed) % 7; n_places > 0; n_places--)
            divisor *= 10;
        struct number value = {(double)raw, (double)factor / (double)divisor, 0, AUTO, i % 2, ""};
        COPY_STRING(value.unit, units[i % 3]);

        int r = number_format(&shape, &value, ALIGN_AUTO, content.text, &why);
        const char *seen = render(shape, &content, (struct moment){0});
        int64_t whole = (llabs(raw) * factor + divisor / 2) / divisor;
        bool fits = snprintf(NULL, 0, "%s%lld%s", raw < 0 && whole ? "-" : "", (long long)whole,
                             value.unit) <= (int)shape.n_cells;
        assert_int_equal(r, fits ? 0 : -ERANGE);
        if (!fits) {
            assert_int_equal(strspn(seen, "-"), strlen(seen));
            continue;
        }

        int64_t read = 0, places = 0;
        const char *c = seen + strspn(seen, "_-");
        for (; *c && *c != 'h'; c++) {
            read = *c == '.' ? read : 10 * read + (*c - '0');
            places = *c == '.' ? 1 : 10 * places;
        }
        assert_string_equal(c, value.unit);
        assert_int_equal(read, (llabs(raw) * factor * MAX(places, 1) + divisor / 2) / divisor);
        assert_int_equal(strchr(seen, '-') != NULL, raw < 0 && read > 0);
        n_shown++;
    }
    assert_true(n_shown > 20000);
}

TEST(a_number_that_cannot_show_on_any_display_has_a_reason_of_its_own)
{
    struct shape shape = digits(32, POINTS);
    char text[NUMBER_TEXT_SIZE];
    struct reason why;

    number_format(&shape, &(struct number){NAN}, ALIGN_AUTO, text, &why);
    assert_contains(why.text, "is not a number that can be shown");
    number_format(&shape, &(struct number){1e20}, ALIGN_AUTO, text, &why);
    assert_contains(why.text, "send it as text");
}

RUN_TESTS(T(a_scaled_value_with_a_unit_is_rounded_correctly_or_is_dashes),
          T(numbers_are_right_aligned_and_rounded), T(zeros_go_after_the_sign),
          T(decimals_go_where_no_point_is_wired), T(what_does_not_fit_is_dashes_and_an_error),
          T(digits_that_a_double_cannot_hold_do_not_show), T(a_number_on_a_matrix_never_scrolls),
          T(whatever_shows_is_within_half_of_its_last_place),
          T(a_number_that_cannot_show_on_any_display_has_a_reason_of_its_own))
