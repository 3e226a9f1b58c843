// SPDX-License-Identifier: MIT
#include "common/finding.h"

#include "common/alloc.h"
#include "common/parse.h"
#include "common/utf8.h"

const char *const finding_level_names[FINDING_LEVELS] = {"ok", "note", "warning", "fault"};

void findings_take(struct findings *findings, enum finding_level level, const char *check,
                   const char *panel, const char *message, const char *remedy)
{
    _cleanup_free_ char *text = utf8_make_printable(xstrdup(message));
    _cleanup_free_ char *ending = xasprintf("; %s", remedy);
    char *tail = text + strlen(text) - MIN(strlen(text), strlen(ending));

    if (streq(tail, ending))
        *tail = '\0';
    for (size_t i = 0; i < findings->count; i++)
        if (streq(findings->items[i].text, text) && streq(findings->items[i].panel, panel))
            return;
    *APPEND(findings->items, findings->count) =
        (struct finding){level, xstrdup(check), xstrdup(panel), TAKE_PTR(text), xstrdup(remedy)};
}

void findings_add(struct findings *findings, enum finding_level level, const char *check,
                  const char *panel, const char *format, ...)
{
    struct reason why;
    va_list arguments;

    va_start(arguments, format);
    reason_vset(&why, format, arguments);
    va_end(arguments);
    findings_take(findings, level, check, panel, why.text, why.remedy);
}

void findings_warn(struct findings *findings, const char *name, const char *panel,
                   const char *message, const char *remedy)
{
    _cleanup_free_ char *named = xasprintf("%s: %s", name, message);

    findings_take(findings, startswith(name, "action.") ? FINDING_FAULT : FINDING_WARNING, name,
                  panel, strchr(name, '.') ? named : message, remedy);
}

void findings_write(const struct findings *findings, FILE *out)
{
    for (size_t i = 0; i < findings->count; i++) {
        const struct finding *item = &findings->items[i];

        fprintf(out, "%s\t%s\t%s\t%s\t%s\n", finding_level_names[item->level], item->check,
                item->panel, item->text, item->remedy);
    }
}

void findings_read(struct findings *findings, char *text)
{
    struct reason unused;

    for (char *line; (line = strsep(&text, "\n"));) {
        int level = parse_choice(strsep(&line, "\t"), finding_level_names, FINDING_LEVELS, &unused);
        const char *check = strsep(&line, "\t"), *panel = strsep(&line, "\t");
        const char *message = strsep(&line, "\t");

        if (level >= 0 && line)
            findings_take(findings, (enum finding_level)level, check, panel, message, line);
    }
}

size_t findings_count(const struct findings *findings, enum finding_level level)
{
    size_t count = 0;

    for (size_t i = 0; i < findings->count; i++)
        count += findings->items[i].level == level;
    return count;
}

void findings_done(struct findings *findings)
{
    for (size_t i = 0; i < findings->count; i++) {
        free(findings->items[i].check);
        free(findings->items[i].panel);
        free(findings->items[i].text);
        free(findings->items[i].remedy);
    }
    free(findings->items);
    *findings = (struct findings){0};
}
