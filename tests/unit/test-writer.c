// SPDX-License-Identifier: MIT
/* The command line's writer against the daemon's parser, on seeded hostile strings. */
#include "base/writer.h"
#include "common/alloc.h"
#include "common/document.h"
#include "common/files.h"
#include "display.h"

#define ROUNDS 20000

/* A piece of a string, and what the daemon must read in its place. */
static const char *const pieces[][2] = {
    {"a", "a"},
    {"run ", "run "},
    {" ", " "},
    {"  ", "  "},
    {"#", "#"},
    {" ;", " ;"},
    {"=", "="},
    {"%s", "%s"},
    {"\\", "\\"},
    {"°", "°"},
    {"\"", "\""},
    {"'", "'"},
    {"“", "“"},
    {"”", "”"},
    {"‘", "‘"},
    {"’", "’"},
    {"„", "„"},
    {"]", "]"},
    {"\n", "?"},
    {"\r", "?"},
    {"\t", "?"},
    {"\x1A", "?"},
    {"\xFF", "?"},
    {"\u2028", "?"},
    {"\u00A0", " "},
    {"\u3000", " "},
    {"\uFEFF", ""},
    {"\u200B", ""},
    {"\naction.a = run b\n", "?action.a = run b?"},
    {"[panel b]", "[panel b]"},
};

static void make_string(unsigned *seed, char **hostile, char **wanted)
{
    *hostile = xstrdup("");
    *wanted = xstrdup("");
    for (int n = rand_r(seed) % 12; n > 0; n--) {
        const char *const *piece = pieces[(size_t)rand_r(seed) % ELEMENTSOF(pieces)];

        append_string(hostile, "", "%s", piece[0]);
        append_string(wanted, "", "%s", piece[1]);
    }
}

/* Returns the number of errors. */
static size_t read_back(const char *text, struct document *ret)
{
    _cleanup_(config_errors_done) struct config_errors errors = {0};
    _cleanup_free_ char *decoded = NULL;
    struct reason why;

    assert_int_equal(text_decode((const uint8_t *)text, strlen(text), &decoded, &why), 0);
    document_parse(ret, "file", decoded, &errors);
    return errors.count;
}

static void a_value_reads_back_as_itself_and_a_comment_as_nothing(void **state)
{
    static const char *const names[] = {"bus", "idle", "page.a", "action.k1/ks1.2s"};

    for (unsigned round = 0; round < ROUNDS; round++) {
        _cleanup_(document_done) struct document document = {0};
        _cleanup_free_ char *hostile, *wanted, *text = NULL;
        const char *name = names[round % ELEMENTSOF(names)];
        unsigned seed = round;

        make_string(&seed, &hostile, &wanted);
        write_comment(&text, "%*s", (int)round % 200, hostile);
        write_header(&text, "a");
        write_commented_out(&text, hostile);
        write_setting(&text, name, "%s", hostile);

        _cleanup_free_ char *bare = xasprintf("\n%s = %s\n", name, wanted);
        bool has_all_marks = strchr(wanted, '\'') && strstr(wanted, "”") && strstr(wanted, "’") &&
                             strstr(wanted, "“");
        /* Only a value that needs quotes, and has every kind of them, may lose any. */
        bool is_bare = strstr(text, bare);
        for (char *quote; has_all_marks && !is_bare && (quote = strchr(wanted, '"'));)
            *quote = '?';
        if (read_back(text, &document) > 0 || document.n_sections != 1 ||
            document.sections->n_settings != 1 || !streq(document.sections->settings->name, name) ||
            !streq(document.sections->settings->value, wanted))
            fail_msg("round %u wrote: %s", round, text);
    }
}

static void a_name_cannot_bring_a_section_or_a_value_of_its_own(void **state)
{
    for (unsigned round = 0; round < ROUNDS; round++) {
        _cleanup_(document_done) struct document by_setting = {0}, by_header = {0};
        _cleanup_free_ char *hostile, *unused, *setting = NULL, *header = NULL;
        unsigned seed = round;

        make_string(&seed, &hostile, &unused);
        write_header(&setting, "a");
        write_setting(&setting, hostile, "1");
        write_header(&header, hostile);
        if (read_back(setting, &by_setting) > 0 || by_setting.n_sections != 1 ||
            by_setting.sections->n_settings != 1 ||
            !streq(by_setting.sections->settings->value, "1"))
            fail_msg("round %u wrote: %s", round, setting);
        if (read_back(header, &by_header) == 0 &&
            (by_header.n_sections != 1 || !streq(by_header.sections->name, hostile)))
            fail_msg("round %u wrote: %s", round, header);
    }
}

static void each_line_becomes_a_comment(void **state)
{
    _cleanup_free_ char *text = NULL;

    write_commented_out(&text, "digits = 4\nkey.a = k1/ks1\nidle = clock\n");
    assert_string_equal(text, "#digits = 4\n#key.a = k1/ks1\n#idle = clock\n");
}

TEST(a_long_comment_breaks_between_words)
{
    _cleanup_free_ char *text = NULL, *first = xasprintf("# %070d\n", 1);

    write_comment(&text, "%070d %070d", 1, 2);
    assert_memory_equal(text, first, strlen(first));
    assert_int_equal(strlen(text), 2 * strlen(first));
}

RUN_TESTS(T(a_value_reads_back_as_itself_and_a_comment_as_nothing),
          T(a_name_cannot_bring_a_section_or_a_value_of_its_own), T(each_line_becomes_a_comment),
          T(a_long_comment_breaks_between_words))
