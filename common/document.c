// SPDX-License-Identifier: MIT
#include "common/document.h"

#include <ctype.h>

#include "common/alloc.h"
#include "common/files.h"
#include "common/line-names.h"
#include "common/utf8.h"

struct parser {
    struct document *document; /* NULL in a module */
    struct section *section;
    /* It collects the settings under a bad header, so that each does not cause another error. */
    struct section rejected;
    struct place place;
};

int document_read(const struct document *document, const char *path, char **ret, struct reason *why)
{
    return (document->check ? document->check(path, why) : 0) ?: text_file_read(path, ret, why);
}

const char *document_add_file(struct document *document, const char *file)
{
    return *APPEND(document->files, document->n_files) = xstrdup(file);
}

void document_done(struct document *document)
{
    for (size_t i = 0; i < document->n_sections; i++)
        section_done(&document->sections[i]);
    for (size_t i = 0; i < document->n_files; i++)
        free(document->files[i]);
    free(document->sections);
    free(document->files);
    *document = (struct document){0};
}

/* If a quotation starts at *cursor, steps into it and returns the mark that ends it. */
static const char *open_quote(char **cursor)
{
    static const char *const marks[][2] = {
        {"\"", "\""}, {"'", "'"}, {"“", "”"}, {"‘", "’"}, {"„", "“"}};

    for (size_t i = 0; i < ELEMENTSOF(marks); i++) {
        if (startswith(*cursor, marks[i][0])) {
            *cursor += strlen(marks[i][0]);
            return marks[i][1];
        }
    }
    return NULL;
}

/*
 * Removes quotes and a comment, in place. In text to be shown, only a # after a space starts a
 * comment. Runs of spaces before the first `n_laid_out` words only align the file, so they shrink
 * to one. Later ones belong to the text.
 */
static int unquote(char *value, bool is_text, unsigned n_laid_out, struct reason *why)
{
    char *in = value, *out = value, *end = value;
    unsigned n_words = 0;

    for (bool word_start = true; *in;) {
        const char *mark = word_start ? open_quote(&in) : NULL;

        n_words += word_start && (mark || *in != ' ');
        if (mark) {
            const char *closing = strstr(in, mark);

            if (!closing)
                return FAIL(why, -EINVAL, "the closing quote (%s) is missing", mark);
            while (in < closing)
                *out++ = *in++;
            in += strlen(mark);
            end = out;
            word_start = false;
        } else if (is_text ? *in == '#' && word_start : *in == '#' || (*in == ';' && word_start)) {
            break;
        } else if (*in == ' ' && word_start && n_words < n_laid_out) {
            in++;
        } else {
            word_start = *in == ' ';
            *out++ = *in++;
            end = word_start ? end : out;
        }
    }
    *end = '\0';
    return 0;
}

/* Counts a page's words up to the first of its content, which follows "text" or "clock". */
static unsigned count_page_words(const char *value)
{
    unsigned count = 1;

    for (const char *word = value; *(word += strspn(word, " ")); word += strcspn(word, " ")) {
        count++;
        if (startswith_no_case(word, "text ") || startswith_no_case(word, "clock "))
            return count;
    }
    return 3;
}

static int clean_value(const char *name, char **value, struct reason *why)
{
    bool is_action = startswith(name, "action."), is_page = startswith(name, "page.");

    /* A command is the rest of its line, as written: its quotes and comments are the shell's. */
    if (is_action && startswith_no_case(trim(*value), "run ")) {
        *value = trim(*value);
        return 0;
    }
    return unquote(*value, is_page || streq(name, "idle") || streq(name, "on-stop"),
                   is_page     ? count_page_words(*value)
                   : is_action ? 3
                               : 2,
                   why);
}

static int parse_setting(struct parser *parser, char *line, struct reason *why)
{
    char *value = line + strcspn(line, "=#");

    if (*value != '=' || value == line)
        return FAIL(why, -EINVAL, "expected 'name = value' or '[panel NAME]', not '%.40s'", line);
    *value++ = '\0';
    for (char *c = line; *c; c++)
        *c = (char)tolower((unsigned char)*c);

    const char *name = trim(line);
    if (!parser->section) {
        parser->section = &parser->rejected;
        return FAIL(why, -EINVAL,
                    "'%.40s' comes before any section" REMEDY
                    "start with a line such as [panel front]",
                    name);
    }

    const struct line_alias *alias = line_alias_find(name);
    if (alias && alias->is_accepted)
        name = alias->setting;

    const struct setting *earlier = section_find(parser->section, name);
    if (earlier)
        return FAIL(why, -EINVAL, "'%.40s' is already set on line %u", name, earlier->place.line);
    if (parser->section->n_settings == SETTINGS_MAX)
        return FAIL(why, -E2BIG, "a panel has at most %d settings", SETTINGS_MAX);
    if (clean_value(name, &value, why) < 0)
        return -EINVAL;
    if (!utf8_is_valid(name) || !utf8_is_valid(value))
        return FAIL(why, -EILSEQ, "this line is not UTF-8" REMEDY "save the file as UTF-8");
    section_add(parser->section, name, value, parser->place);
    return 0;
}

static int parse_header(struct parser *parser, char *line, struct reason *why)
{
    struct document *document = parser->document;
    char *end = strchr(line, ']');

    if (!document)
        return parser->section->n_settings
                   ? FAIL(why, -EINVAL, "a module describes one panel, and needs no section")
                   : 0;
    section_done(&parser->rejected);
    parser->section = &parser->rejected;
    if (!end || !strchr("#;", *trim(end + 1)))
        return FAIL(why, -EINVAL, "expected [panel NAME] alone on the line");
    *end = '\0';

    char *inside = trim(line + 1);
    if (!startswith_no_case(inside, "panel "))
        return FAIL(why, -EINVAL, "expected [panel NAME], not [%.40s]", inside);

    char *name = inside + strlen("panel ");
    if (unquote(name, true, 2, why) < 0 || check_name("panel", name, why) < 0)
        return -EINVAL;
    for (const struct section *other = document->sections;
         other && other < document->sections + document->n_sections; other++)
        if (strcaseeq(other->name, name))
            return FAIL(why, -EINVAL, "panel '%s' is already defined at %s:%u", name,
                        other->place.file, other->place.line);
    if (document->n_sections == PANELS_MAX)
        return FAIL(why, -E2BIG, "there can be at most %d panels", PANELS_MAX);

    parser->section = APPEND(document->sections, document->n_sections);
    parser->section->place = parser->place;
    COPY_STRING(parser->section->name, name);
    return 0;
}

static void parse(struct parser *parser, char *text, struct config_errors *errors)
{
    for (char *line; (line = strsep(&text, "\n"));) {
        struct reason why;

        parser->place.line++;
        line = trim(line);
        if (!strchr("#;", *line) &&
            (*line == '[' ? parse_header : parse_setting)(parser, line, &why) < 0)
            config_refuse(errors, parser->place, NULL, &why);
    }
    section_done(&parser->rejected);
}

void document_parse(struct document *document, const char *file, char *text,
                    struct config_errors *errors)
{
    parse(&(struct parser){.document = document, .place.file = document_add_file(document, file)},
          text, errors);
}

void section_parse(struct section *section, const char *file, char *text,
                   struct config_errors *errors)
{
    parse(&(struct parser){.section = section, .place.file = file}, text, errors);
}
