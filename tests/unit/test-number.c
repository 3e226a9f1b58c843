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

RUN_TESTS(T(numbers_are_right_aligned_and_rounded), T(zeros_go_after_the_sign),
          T(decimals_go_where_no_point_is_wired), T(what_does_not_fit_is_dashes_and_an_error),
          T(digits_that_a_double_cannot_hold_do_not_show), T(a_number_on_a_matrix_never_scrolls),
          T(whatever_shows_is_within_half_of_its_last_place))
