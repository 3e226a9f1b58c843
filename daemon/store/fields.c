// SPDX-License-Identifier: MIT
#include "store/fields.h"

#include <ctype.h>
#include <inttypes.h>

#include "common/alloc.h"
#include "common/hash.h"
#include "common/parse.h"
#include "common/utf8.h"
#include "content/masks.h"

#define SUM_FORMAT " sum=%016" PRIx64
#define SUM_LENGTH 21
#define FIELD_TEXT_SIZE (FRAMES_MAX * sizeof("4294967295"))

void record_begin(struct record *record, const char *type)
{
    record->stream = check_alloc(open_memstream(&record->text, &record->size));
    fputs(type, record->stream);
}

void record_add_string(struct record *record, const char *name, const char *value)
{
    fputc_unlocked(' ', record->stream);
    fputs_unlocked(name, record->stream);
    fputc_unlocked('=', record->stream);
    for (const unsigned char *byte = (const unsigned char *)value; *byte; byte++) {
        if (*byte > ' ' && *byte <= '~' && *byte != '%')
            fputc_unlocked(*byte, record->stream);
        else
            fprintf(record->stream, "%%%02X", *byte);
    }
}

void record_add_masks(struct record *record, const char *name, const uint32_t *masks, size_t count)
{
    fprintf(record->stream, " %s=", name);
    for (size_t i = 0; i < count; i++)
        fprintf(record->stream, "%s%" PRIx32, i ? "," : "", masks[i]);
}

static void format_digits(const struct digit_set *set, char buffer[FIELD_TEXT_SIZE])
{
    char *end = buffer;

    *end = '\0';
    for (unsigned i = 0; i < DIGIT_LIST_MAX; i++)
        if (digit_set_has(set, i))
            end += sprintf(end, "%s%u", end > buffer ? "," : "", i + 1);
}

static void format_times(const struct frame_times *times, char buffer[FIELD_TEXT_SIZE])
{
    *buffer = '\0';
    for (unsigned i = 0; i < times->count; i++)
        buffer += sprintf(buffer, "%s%u", i ? "," : "", times->ms[i]);
}

/* Returns the value as text, which is in `buffer` unless the structure or the table has it. */
static const char *format_field(const struct field *field, const void *structure,
                                char buffer[FIELD_TEXT_SIZE])
{
    const void *value = (const char *)structure + field->offset;

    switch (field->type) {
    case FIELD_STRING:
        return value;
    case FIELD_FLAG:
        return *(const bool *)value ? "1" : "0";
    case FIELD_CHOICE:
        return field->choices[*(const unsigned *)value];
    case FIELD_DIGITS:
    case FIELD_DIGIT_MASK:
        format_digits(value, buffer);
        break;
    case FIELD_TIMES:
        format_times(value, buffer);
        break;
    case FIELD_INT:
        snprintf(buffer, FIELD_TEXT_SIZE, "%d", *(const int *)value);
        break;
    case FIELD_UNSIGNED:
        snprintf(buffer, FIELD_TEXT_SIZE, "%u", *(const unsigned *)value);
        break;
    case FIELD_U64:
        snprintf(buffer, FIELD_TEXT_SIZE, "%" PRIu64, *(const uint64_t *)value);
        break;
    case FIELD_DOUBLE:
        snprintf(buffer, FIELD_TEXT_SIZE, "%.17g", *(const double *)value);
    }
    return buffer;
}

static bool has_default(const struct field *field, const void *structure, const void *defaults)
{
    const char *value = (const char *)structure + field->offset;
    const char *usual = (const char *)defaults + field->offset;

    if (field->type == FIELD_STRING)
        return streq(value, usual);
    return memcmp(value, usual, field->type == FIELD_CHOICE ? sizeof(unsigned) : field->size) == 0;
}

void record_add_fields(struct record *record, const struct field *fields, const void *structure,
                       const void *defaults)
{
    char buffer[FIELD_TEXT_SIZE];

    for (const struct field *field = fields; field->name; field++)
        if (field->type != FIELD_DIGIT_MASK && !has_default(field, structure, defaults))
            record_add_string(record, field->name, format_field(field, structure, buffer));
}

void record_end(struct record *record, FILE *out)
{
    fclose(record->stream);
    fprintf(out, "%s" SUM_FORMAT "\n", record->text,
            hash_bytes(HASH_START, record->text, record->size));
    free(record->text);
}

bool record_verify(char *line)
{
    size_t length = strlen(line) - MIN(strlen(line), SUM_LENGTH);
    char sum[SUM_LENGTH + 1];

    snprintf(sum, sizeof(sum), SUM_FORMAT, hash_bytes(HASH_START, line, length));
    if (!streq(line + length, sum))
        return false;
    line[length] = '\0';
    return true;
}

bool record_is(const char *line, const char *type)
{
    const char *rest = startswith(line, type);

    return rest && (*rest == ' ' || !*rest);
}

/* Returns the decoded value of a field, which the caller frees, or NULL if the line lacks it. */
static char *find_value(const char *line, const char *name)
{
    _cleanup_free_ char *start = xasprintf(" %s=", name);
    const char *in = strstr(line, start);

    if (!in)
        return NULL;
    in += strlen(start);

    char *value = NEW(char, strcspn(in, " ") + 1);
    for (char *out = value; *in && *in != ' '; in++) {
        if (*in == '%' && isxdigit((unsigned char)in[1]) && isxdigit((unsigned char)in[2])) {
            *out++ = (char)strtoul((char[]){in[1], in[2], '\0'}, NULL, 16);
            in += 2;
        } else {
            *out++ = *in;
        }
    }
    return value;
}

static bool parse_field(const struct field *field, const char *text, void *value)
{
    struct reason unused;
    long long number;
    char *end;

    switch (field->type) {
    case FIELD_STRING:
        copy_string(value, field->size, text);
        return strlen(text) < field->size && utf8_is_valid(text);
    case FIELD_FLAG:
        *(bool *)value = streq(text, "1");
        return streq(text, "0") || streq(text, "1");
    case FIELD_CHOICE:
        *(int *)value = parse_choice(text, field->choices, field->size, &unused);
        return *(int *)value >= 0;
    case FIELD_DIGITS:
        return parse_digit_list(text, value);
    case FIELD_TIMES:
        return frame_times_parse(text, value);
    case FIELD_DIGIT_MASK: /* Its row comes before the row of the list. */
    case FIELD_UNSIGNED:
        return parse_unsigned(text, UINT32_MAX, value) == 0;
    case FIELD_INT:
        number = strtoll(text, &end, 10);
        *(int *)value = (int)number;
        return *text && !*end && *(int *)value == number;
    case FIELD_U64:
        *(uint64_t *)value = strtoull(text, &end, 10);
        return isdigit((unsigned char)*text) && !*end;
    case FIELD_DOUBLE:
        *(double *)value = strtod(text, &end);
        return *text && !*end;
    }
    abort();
}

bool record_read_fields(const char *line, const struct field *fields, void *structure)
{
    for (const struct field *field = fields; field->name; field++) {
        _cleanup_free_ char *text = find_value(line, field->name);

        if (text && !parse_field(field, text, (char *)structure + field->offset))
            return false;
    }
    return true;
}

int record_read_masks(const char *line, const char *name, uint32_t *masks, size_t most)
{
    _cleanup_free_ char *text = find_value(line, name);
    size_t count = 0;

    for (char *word, *end, *rest = text && *text ? text : NULL; (word = strsep(&rest, ","));) {
        unsigned long long mask = strtoull(word, &end, 16);

        if (end == word || *end || mask > UINT32_MAX || count == most)
            return -EINVAL;
        masks[count++] = (uint32_t)mask;
    }
    return (int)count;
}
