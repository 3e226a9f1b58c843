// SPDX-License-Identifier: MIT
/* The readers of times, numbers and text that all the programs share. */
#include "common/alloc.h"
#include "common/files.h"
#include "common/parse.h"
#include "common/utf8.h"
#include "unit.h"

static struct reason why;

TEST(a_time_may_have_spaces_but_no_sign_and_no_exponent)
{
    static const char *const wrong[] = {"-1s", "1e3s", "0x1s", "infs", "s", ""};
    uint64_t us;
    int64_t signed_us;

    assert_int_equal(parse_duration("1 h  30.5m", &us, &why), 0);
    assert_int_equal(us, 5430000000);
    for (size_t i = 0; i < ELEMENTSOF(wrong); i++) {
        assert_int_equal(parse_duration(wrong[i], &us, &why), -EINVAL);
        assert_contains(why.text, "is not a time such as");
    }
    assert_int_equal(parse_timer_duration(":30", &signed_us, &why), -EINVAL);
    assert_int_equal(parse_timer_duration("307445734561825861:00", &signed_us, &why), -EINVAL);
}

TEST(a_number_has_the_decimals_that_it_was_written_with)
{
    static const struct {
        const char *text;
        double value;
        int decimals;
    } cases[] = {{"1.50", 1.5, 2}, {"−2,5", -2.5, 1}, {"25e-2", 0.25, 2}, {"1.25e1", 12.5, 1}};

    for (size_t i = 0; i < ELEMENTSOF(cases); i++) {
        double value;
        int decimals;

        assert_int_equal(parse_decimal(cases[i].text, &value, &decimals), 0);
        assert_true(value == cases[i].value && decimals == cases[i].decimals);
    }
}

TEST(a_name_has_up_to_32_characters)
{
    assert_int_equal(check_name("key", "abcdefghijklmnopqrstuvwxyz-_0123", &why), 0);
    assert_int_equal(check_name("key", "abcdefghijklmnopqrstuvwxyz-_01234", &why), -EINVAL);
    assert_contains(why.text, "use 1 to 32 letters");
}

/* D-Bus would refuse the whole message for one of these. */
TEST(a_noncharacter_is_not_text)
{
    assert_true(utf8_is_valid("\xEF\xBF\xBD"));
    assert_false(utf8_is_valid("\xEF\xBF\xBE"));
    assert_false(utf8_is_valid("\xEF\xB7\x90"));
}

/* The ranges are those of the Unicode Standard's table of well-formed byte sequences. */
TEST(only_the_shortest_form_of_a_character_is_text)
{
    static const char *const right[] = {"\xC2\x80",     "\xE0\xA0\x80",     "\xED\x9F\xBF",
                                        "\xEE\x80\x80", "\xF0\x90\x80\x80", "\xF4\x8F\xBF\xBD"};
    static const char *const wrong[] = {"\xC1\xBF",     "\xE0\x9F\xBF",     "\xED\xA0\x80",
                                        "\xED\xBF\xBF", "\xF0\x8F\xBF\xBD", "\xF4\x90\x80\x80"};

    for (size_t i = 0; i < ELEMENTSOF(right); i++) {
        assert_true(utf8_is_valid(right[i]));
        assert_false(utf8_is_valid(wrong[i]));
    }
}

TEST(a_timers_face_has_two_digits_below_60_after_each_colon)
{
    static const char *const wrong[] = {"1:5", "1:60", "1:005", "1:00x", "1:00:00:00", "1x:00"};
    int64_t us;

    for (size_t i = 0; i < ELEMENTSOF(wrong); i++)
        assert_int_equal(parse_timer_duration(wrong[i], &us, &why), -EINVAL);
    assert_int_equal(parse_timer_duration("+1:59:59", &us, &why), 0);
    assert_int_equal(us, 7199000000);
}

TEST(each_kind_of_space_is_a_space_and_invisible_marks_go)
{
    static const char file[] = "a\u2000b\u200Ac\u202Fd\u3000e\u200Bf\u2010\x1A";
    _cleanup_free_ char *text = NULL;

    assert_int_equal(text_decode((const uint8_t *)file, strlen(file), &text, &why), 0);
    assert_string_equal(text, "a b c d ef\u2010");
}

TEST(a_reason_and_its_remedy_cannot_steer_a_terminal)
{
    reason_set(&why, "a%s" REMEDY "b%s", "\033", "\033");
    assert_string_equal(why.text, "a?; b?");
    assert_string_equal(why.remedy, "b?");
}

TEST(utf16_has_characters_of_two_units)
{
    _cleanup_free_ char *text = NULL;

    assert_int_equal(text_decode((const uint8_t *)"\xFF\xFE=\xD8\0\xDE!\0", 8, &text, &why), 0);
    assert_string_equal(text, "\U0001F600!");
}

TEST(a_missing_file_or_directory_is_told_from_one_that_cannot_be_read)
{
    struct paths paths = {0};
    char *text;

    assert_int_equal(text_file_read("/dev/nonesuch", &text, &why), -ENOENT);
    assert_int_equal(text_file_read("/", &text, &why), -EIO);
    assert_int_equal(directory_list("/dev/nonesuch", "*", &paths), -ENOENT);
}

RUN_TESTS(T(a_time_may_have_spaces_but_no_sign_and_no_exponent),
          T(a_number_has_the_decimals_that_it_was_written_with), T(a_name_has_up_to_32_characters),
          T(a_noncharacter_is_not_text), T(only_the_shortest_form_of_a_character_is_text),
          T(a_timers_face_has_two_digits_below_60_after_each_colon),
          T(each_kind_of_space_is_a_space_and_invisible_marks_go),
          T(a_reason_and_its_remedy_cannot_steer_a_terminal), T(utf16_has_characters_of_two_units),
          T(a_missing_file_or_directory_is_told_from_one_that_cannot_be_read))
