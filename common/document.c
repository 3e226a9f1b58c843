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
    /* This collects the settings under an invalid header, so that they cause no further errors. */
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

int setting_tokenize(const char *name, const char *written, struct tokens *ret, struct reason *why)
{
    enum value_syntax syntax = SYNTAX_WORDS;

    if (startswith(name, "page.") || streq(name, "idle") || streq(name, "on-stop"))
        syntax = SYNTAX_TEXT;
    /* In a command, quotes and comments are left for the shell. */
    if (startswith(name, "action.") && startswith_no_case(written, "run "))
        syntax = SYNTAX_VERBATIM;
    return tokens_init(ret, written, syntax, why);
}

bool setting_takes_free_text(const char *name)
{
    return startswith(name, "value.") || startswith(name, "condition.") ||
           startswith(name, "font.");
}

const char *setting_value_of(const char *name, const struct tokens *tokens)
{
    _cleanup_(tokens_done) struct tokens again = {0};
    struct reason unused;

    if (setting_takes_free_text(name) &&
        (tokens->has_inner_quotes || setting_tokenize(name, tokens->text, &again, &unused) < 0 ||
         again.has_inner_quotes || !streq(again.written, tokens->text)))
        return tokens->written;
    return tokens->text;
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

    _cleanup_(tokens_done) struct tokens tokens = {0};
    if (setting_tokenize(name, value + strspn(value, " "), &tokens, why) < 0)
        return -EINVAL;
    if (!utf8_is_valid(name) || !utf8_is_valid(tokens.text))
        return FAIL(why, -EILSEQ, "this line is not UTF-8" REMEDY "save the file as UTF-8");

    struct setting *setting = section_add(parser->section, name, setting_value_of(name, &tokens));
    setting->written = TAKE_PTR(tokens.written);
    setting->place = parser->place;
    return 0;
}

static int parse_header(struct parser *parser, char *line, struct reason *why)
{
    struct document *document = parser->document;
    char *end = strchr(line, ']');

    if (!document)
        return parser->section->n_settings
                   ? FAIL(why, -EINVAL,
                          "a module describes one panel, so it must not have a section header")
                   : 0;
    section_done(&parser->rejected);
    parser->section = &parser->rejected;
    if (!end || !strchr("#;", *trim(end + 1)))
        return FAIL(why, -EINVAL, "expected [panel NAME] alone on the line");
    *end = '\0';

    char *inside = trim(line + 1);
    if (!startswith_no_case(inside, "panel "))
        return FAIL(why, -EINVAL, "expected [panel NAME], not [%.40s]", inside);

    _cleanup_(tokens_done) struct tokens tokens = {0};
    if (tokens_init(&tokens, inside + strlen("panel "), SYNTAX_TEXT, why) < 0 ||
        check_name("panel", tokens.text, why) < 0)
        return -EINVAL;

    const char *name = tokens.text;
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
